import { useState, type ReactNode } from 'react';
import type { GlpLevel } from '../../formats/glp';
import type { FileRole } from '../files/open';
import { counted } from '../format';
import { FlatChooser } from './FlatChooser';
import { RowList } from './RowList';

interface Props {
  readonly file: File;
  readonly role: FileRole;
  readonly levels: readonly GlpLevel[];
}

/** For a GLP file with shapes on several levels or in several cells. */
export default function GlpPicker({ file, role, levels }: Props): ReactNode {
  const [level, setLevel] = useState(levels[0]);
  const hasCells = levels.some(({ cell }) => cell !== levels[0].cell);
  return (
    <FlatChooser file={file} role={role} options={level}>
      <h3 className="caption">Levels</h3>
      <RowList label="Levels" role="listbox" rows={levels} chosen={levels.indexOf(level)} onChoose={setLevel}>
        {({ cell, layer, shapes }) => (
          <>
            <span className="row-name">{hasCells ? `${layer} in ${cell}` : layer}</span>
            <span className="note">{counted(shapes, 'shape')}</span>
          </>
        )}
      </RowList>
    </FlatChooser>
  );
}
