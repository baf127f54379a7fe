import { Button, CloseButton, Progress, Tooltip } from '@mantine/core';
import { IconAlertTriangle } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { capitalised } from '../format';
import { restoreRun } from '../runs/run-actions';
import { methodTitle } from '../runs/run-settings';
import { scoreColumns, SCORES } from '../runs/score-columns';
import { useDocument } from '../state/document';
import { useRuns, type Run } from '../state/runs';
import { useSolverSettings } from '../state/solver-settings';
import type { Column } from '../table/columns';
import { DataTable, textColumn } from '../table/DataTable';
import { removeFromBatch, useBatch, type BatchClip, type BatchJob } from './batch';

/** A job, or a clip that has none yet. */
export interface BatchRow extends Partial<BatchJob> {
  readonly clip: BatchClip;
  /** Absent again once it is deleted from the runs. */
  readonly run?: Run;
}

export function useBatchRows(): BatchRow[] {
  const { clips, jobs } = useBatch();
  const runs = new Map(useRuns((state) => state.runs).map((run) => [run.id, run]));
  const tried = new Set(jobs.map(({ clip }) => clip));
  return [
    ...jobs.map((job) => ({
      ...job,
      run: job.state.status === 'done' ? runs.get(job.state.runId) : undefined,
    })),
    ...clips.filter((clip) => !tried.has(clip)).map((clip) => ({ clip })),
  ];
}

function Status({ row: { clip, method, state, run } }: { readonly row: BatchRow }): ReactNode {
  if (state?.status === 'failed')
    return (
      <p className="fault batch-fault" title={state.cause}>
        {state.cause}
      </p>
    );
  if (state?.status === 'running') {
    return (
      <Progress
        size="sm"
        w={90}
        transitionDuration={0}
        aria-label={`Progress of ${clip.file.name}`}
        value={100 * state.share}
      />
    );
  }
  if (state?.status !== 'done') return <span className="note">{capitalised(state?.status ?? 'listed')}</span>;
  if (!run) return <span className="note">No longer among the runs</span>;
  const notices = state.notices.join(' ');
  return (
    <div className="row">
      <Button
        size="compact-xs"
        variant="default"
        h={20}
        aria-label={`Open ${run.clipName}, ${method}`}
        onClick={() => restoreRun(run)}
      >
        Open
      </Button>
      {notices && (
        <Tooltip label={notices}>
          <IconAlertTriangle
            size={15}
            role="img"
            aria-label={notices}
            tabIndex={0}
            style={{ color: 'var(--caution)' }}
          />
        </Tooltip>
      )}
    </div>
  );
}

export function BatchTable({ rows }: { readonly rows: readonly BatchRow[] }): ReactNode {
  const methods = useSolverSettings((state) => state.methods);
  const running = useBatch(({ pool }) => pool !== undefined);
  const currentId = useDocument(({ document }) => document.runId);
  const columns: Column<BatchRow>[] = [
    textColumn('File', ({ clip }) => clip.file.name),
    textColumn('Method', ({ method = '' }) => methodTitle(method, methods)),
    {
      label: 'Status',
      value: ({ state }) => state?.status,
      cell: (row) => <Status row={row} />,
      covers: ({ state }) => (state?.status === 'failed' ? SCORES.length : 0),
    },
    ...scoreColumns<BatchRow>(({ run }) => run?.result),
    {
      label: 'Remove',
      header: false,
      numeric: true,
      cell: ({ clip }) => (
        <CloseButton
          size="sm"
          style={{ verticalAlign: 'middle' }}
          aria-label={`Remove ${clip.file.name}`}
          disabled={running}
          onClick={() => removeFromBatch((each) => each === clip)}
        />
      ),
    },
  ];
  return (
    <DataTable
      label="Batch"
      sortable
      columns={columns}
      rows={rows}
      keyOf={({ clip, method }) => `${clip.id} ${method}`}
      isCurrent={({ run }) => run !== undefined && run.id === currentId}
    />
  );
}
