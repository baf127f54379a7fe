import { SegmentedControl } from '@mantine/core';
import type { ReactNode } from 'react';
import { EFFORTS, type Effort } from '../../solvers/types';
import { capitalised } from '../format';

interface Props {
  readonly value: Effort;
  readonly onChange: (effort: Effort) => void;
}

export function EffortField({ value, onChange }: Props): ReactNode {
  return (
    <div className="field">
      <span>Effort</span>
      <SegmentedControl
        size="xs"
        aria-label="Effort"
        transitionDuration={0}
        value={value}
        data={EFFORTS.map((effort) => ({ value: effort, label: capitalised(effort) }))}
        onChange={onChange}
      />
    </div>
  );
}
