import type { ReactNode } from 'react';
import type { PhysicalOptics } from '../../optics/process';
import { SOURCE_PARAMETERS, type Source } from '../../optics/source';
import { attempt } from '../commands/command';
import { capitalised } from '../format';
import { ChoiceField } from '../forms/fields';
import { editProcess, reshapedSource } from '../state/edit-process';

const SHAPES = [...Object.keys(SOURCE_PARAMETERS), 'freeform'] as Source['shape'][];

interface Props {
  readonly label: string;
  readonly optics: PhysicalOptics;
}

export function SourceShapeField({ label, optics }: Props): ReactNode {
  return (
    <ChoiceField
      label={label}
      value={optics.source.shape}
      choices={SHAPES.map((shape) => ({ value: shape, label: capitalised(shape) }))}
      onChange={(shape) =>
        attempt(() => editProcess({ optics: { ...optics, source: reshapedSource(optics.source, shape) } }))
      }
    />
  );
}
