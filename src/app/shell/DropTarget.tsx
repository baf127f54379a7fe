import { useWindowEvent } from '@mantine/hooks';
import { useState, type ReactNode } from 'react';
import { openFiles } from '../files/open';

const carriesFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;

/** Files may be dropped anywhere on the page. */
export function DropTarget(): ReactNode {
  const [over, setOver] = useState(false);
  useWindowEvent('dragover', (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    setOver(true);
  });
  useWindowEvent('dragleave', ({ relatedTarget }) => relatedTarget === null && setOver(false));
  useWindowEvent('drop', (event) => {
    setOver(false);
    // A panel that takes files itself has said so by preventing the default.
    if (event.defaultPrevented || !carriesFiles(event)) return;
    event.preventDefault();
    void openFiles([...(event.dataTransfer?.files ?? [])]);
  });
  return over && <div className="drop-veil">Drop to open</div>;
}
