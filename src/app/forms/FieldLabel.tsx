import { Tooltip } from '@mantine/core';
import type { ReactNode } from 'react';

interface Props {
  /** Of the control. */
  readonly id: string;
  readonly label: string;
  readonly help?: string;
}

export function FieldLabel({ id, label, help }: Props): ReactNode {
  return (
    <Tooltip label={help} disabled={!help} position="left">
      <label htmlFor={id}>{label}</label>
    </Tooltip>
  );
}
