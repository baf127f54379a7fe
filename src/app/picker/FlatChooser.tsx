import { useCallback, useMemo, type ReactNode } from 'react';
import type { ImportOptions } from '../../catalogue/import-file';
import type { Box, Polygon } from '../../geometry/polygon';
import { adoptMask, clipNameOf } from '../files/import';
import type { FileRole } from '../files/open';
import { useDocument } from '../state/document';
import { openTarget } from '../state/open-clip';
import { ClipChooser } from './ClipChooser';
import { useAnswer } from './use-answer';
import { useLayoutWorker } from './use-layout-worker';

interface Props {
  readonly file: File;
  readonly role: FileRole;
  /** The file is read again whenever this is another object. */
  readonly options: ImportOptions;
  /** The controls that set the options. */
  readonly children: ReactNode;
}

/** The picker for a file with no hierarchy: an image or GLP. */
export function FlatChooser({ file, role, options, children }: Props): ReactNode {
  const worker = useLayoutWorker();
  const process = useDocument(({ document }) => document.process);
  const { value, error, pending } = useAnswer(
    useCallback(
      () => worker.call((layout) => layout.openFlat(file, process, options)),
      [worker, file, process, options],
    ),
  );
  const read = pending ? undefined : value;
  const subject = useMemo(() => read && { shapesNm: read.boxNm, frameNm: read.boxNm }, [read]);

  function open(polygons: Polygon[], box?: Box): void {
    if (role === 'mask') adoptMask(polygons);
    else openTarget(clipNameOf(file), polygons, box ? undefined : read?.windowOrigin);
  }

  return (
    <ClipChooser {...{ file, role, worker, subject }} fault={pending ? undefined : error} onChoose={open}>
      {children}
      {read?.notices.map((notice) => (
        <p key={notice} className="note" style={{ color: 'var(--caution)' }}>
          {notice}
        </p>
      ))}
    </ClipChooser>
  );
}
