import type { ReactNode } from 'react';
import { exportAs } from '../../files/export';
import { RunExports } from '../../runs/RunExports';
import { exportSource } from '../optics/files';
import type { FinishedSmo } from './smo-run';

export function SmoExports({
  finished: { clips, result, runs },
}: {
  readonly finished: FinishedSmo;
}): ReactNode {
  const [{ name, clip }] = clips;
  const first = { name, clip: { ...clip, process: result.process, mask: result.clips[0].mask } };
  const more = {
    'Process as JSON': () => exportAs('process-json', first),
    'Source as CSV': () => exportSource(result.source, 'csv'),
    'Source as PNG': () => exportSource(result.source, 'png'),
    [`Mask of ${name} as GDSII`]: () => exportAs('mask-gds', first),
  };
  return <RunExports label="Export results" runs={runs} more={more} />;
}
