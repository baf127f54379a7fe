import type { ReactNode } from 'react';
import type { Cutline } from '../../metrics/cutline';
import { NumberField } from './NumberField';

interface Props {
  readonly line: Cutline;
  readonly onChange: (line: Cutline) => void;
}

const ENDS = [
  ['from', 'A'],
  ['to', 'B'],
] as const;
const MAX_COORDINATE_NM = 1e12;

/** The four coordinates of a line from A to B. */
export function EndFields({ line, onChange }: Props): ReactNode {
  return ENDS.flatMap(([end, letter]) =>
    (['x', 'y'] as const).map((axis) => (
      <NumberField
        key={letter + axis}
        label={`${letter} ${axis}`}
        unit="nm"
        integer
        minimum={-MAX_COORDINATE_NM}
        maximum={MAX_COORDINATE_NM}
        value={line[end][axis]}
        onCommit={(value) => onChange({ ...line, [end]: { ...line[end], [axis]: value } })}
      />
    )),
  );
}
