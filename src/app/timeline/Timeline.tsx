import { ActionIcon } from '@mantine/core';
import { IconPlayerPauseFilled, IconPlayerPlayFilled } from '@tabler/icons-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { Run } from '../state/runs';
import { lastIterationOf, showFrame, useScrubbedIteration, useTimelineRun } from './timeline';
import './timeline.css';

const FRAME_MS = 180;

/** Its stops are the kept frames, and after them the finished mask. */
function Scrubber({ run }: { readonly run: Run }): ReactNode {
  const { frames } = run;
  const iteration = useScrubbedIteration();
  const found = frames.findIndex((frame) => frame.iteration === iteration);
  const stop = found < 0 ? frames.length : found;
  const [playing, setPlaying] = useState(false);
  if (playing && found < 0) setPlaying(false);

  useEffect(() => {
    if (!playing) return;
    const timer = setTimeout(() => showFrame(run, run.frames.at(stop + 1)), FRAME_MS);
    return () => clearTimeout(timer);
  }, [playing, run, stop]);

  function toggle(): void {
    if (found < 0) showFrame(run, frames[0]);
    setPlaying(!playing);
  }

  const place = found < 0 ? 'Finished mask' : `Iteration ${iteration} of ${lastIterationOf(run)}`;
  return (
    <div className="timeline">
      <ActionIcon size="sm" aria-label={playing ? 'Pause the replay' : 'Replay the run'} onClick={toggle}>
        {playing ? <IconPlayerPauseFilled size={13} /> : <IconPlayerPlayFilled size={13} />}
      </ActionIcon>
      <input
        type="range"
        aria-label="Timeline"
        aria-valuetext={place}
        max={frames.length}
        value={stop}
        onKeyDown={({ key }) => key === 'Escape' && showFrame(run)}
        onChange={({ currentTarget }) => {
          setPlaying(false);
          showFrame(run, frames.at(currentTarget.valueAsNumber));
        }}
      />
      <span className="note">{place}</span>
    </div>
  );
}

export function Timeline(): ReactNode {
  const run = useTimelineRun();
  return run && <Scrubber key={run.id} run={run} />;
}
