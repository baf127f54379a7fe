import { UnstyledButton } from '@mantine/core';
import { IconAlertTriangle, IconDatabase } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { hasFailed, useSaveState } from './autosave';
import { SAVED_PROJECTS } from './commands';

const TEXTS = {
  untouched: 'No changes to save',
  saving: 'Saving…',
  saved: 'Saved in this browser',
  full: 'Not saved: storage is full',
  unavailable: 'Not saved: storage is unavailable',
};

export function SaveStatus(): ReactNode {
  const state = useSaveState();
  const Glyph = hasFailed(state) ? IconAlertTriangle : IconDatabase;
  return (
    <UnstyledButton
      className="row"
      fz={11}
      miw={130}
      c={hasFailed(state) ? 'var(--mantine-color-error)' : undefined}
      title="Show the saved projects"
      data-testid="save-status"
      onClick={SAVED_PROJECTS.run}
    >
      <Glyph size={13} /> {TEXTS[state.status]}
    </UnstyledButton>
  );
}
