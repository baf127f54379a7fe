import { Button } from '@mantine/core';
import { IconPlayerPauseFilled, IconPlayerPlayFilled, IconPlayerStopFilled } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { attempt } from '../commands/command';
import { loadPlotly } from '../plots/Plot';
import { abandonRun, orderRun, startRun, useSolve } from '../state/solve';
import { useView } from '../state/view';

/** Plotly takes a core for a while as it loads, which is better done before the solver wants it. */
function prepareChart(): void {
  useView.setState({ chartExpected: true });
  void attempt(loadPlotly);
}

/** The first button stays the same element throughout, so that it keeps the keyboard's focus. */
export function RunControls(): ReactNode {
  const order = useSolve(({ active }) => active?.order);
  const overdue = useSolve(({ active }) => active?.overdue);
  const ending = order === 'stop' || order === 'cancel';
  const [label, Glyph, act] = !order
    ? (['Optimise', IconPlayerPlayFilled, () => startRun()] as const)
    : order === 'pause'
      ? (['Resume', IconPlayerPlayFilled, () => orderRun('run')] as const)
      : (['Pause', IconPlayerPauseFilled, () => orderRun('pause')] as const);
  return (
    <div className="row">
      <Button
        w={108}
        leftSection={<Glyph size={13} />}
        onClick={act}
        onPointerEnter={prepareChart}
        onFocus={prepareChart}
      >
        {label}
      </Button>
      <Button
        variant="default"
        leftSection={<IconPlayerStopFilled size={13} />}
        disabled={!order || (ending && !overdue)}
        onClick={overdue ? abandonRun : () => orderRun('stop')}
      >
        {overdue ? 'Abandon' : 'Stop'}
      </Button>
    </div>
  );
}
