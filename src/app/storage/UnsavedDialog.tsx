import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { closeDialog, Dialog } from '../shell/dialog';
import { saveProjectFile } from './projects';

export default function UnsavedDialog({ onDiscard }: { readonly onDiscard: () => unknown }): ReactNode {
  function goOn(): void {
    closeDialog();
    onDiscard();
  }

  return (
    <Dialog
      title="The open project is not saved"
      width={440}
      actions={
        <>
          <Button variant="default" onClick={goOn}>
            Discard the changes
          </Button>
          <Button onClick={async () => (await saveProjectFile()) && goOn()}>Save to a file first</Button>
        </>
      }
    >
      <p>The browser did not store its latest changes, so opening another project would lose them.</p>
    </Dialog>
  );
}
