import { Button } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { boundingBox, polygonArea, type Box, type Ring } from '../../geometry/polygon';
import { attempt, isEnabled } from '../commands/command';
import { transformSelection } from '../commands/edit';
import { SELECTION_COMMANDS } from '../commands/shapes';
import { moveVertex, verticesOf } from '../editor/ring';
import { EDIT_LAYERS, picked, shapesOf, type EditLayer } from '../editor/shapes';
import { fitted, moved, rotated } from '../editor/transform';
import { counted, formatNumber } from '../format';
import { NumberField } from '../forms/NumberField';
import { Section } from '../forms/Section';
import { CommandButton } from '../shell/CommandButton';
import { combineSelection } from '../state/combine';
import { useDocument } from '../state/document';
import { useEditor } from '../state/editor';

const MAX_LISTED_VERTICES = 64;
const MAX_WEIGHT = 1000;
const MAX_BIAS_NM = 100_000;
const NM = { unit: 'nm', integer: true };

const ABOUT: Record<EditLayer, string> = {
  target: 'The target is what should print.',
  mask: 'The mask is what is exposed. Until there is one, editing starts from a copy of the target.',
  keepOut: 'The solver puts no assist features inside a keep-out fence.',
  keepIn: 'If there are keep-in fences, the solver puts assist features only inside them.',
  priority: 'The solver counts print error inside a priority region as many times as its weight.',
};

export function WeightField(props: {
  label: string;
  value?: number;
  onCommit: (weight: number) => void;
}): ReactNode {
  return (
    <NumberField
      {...props}
      unit="×"
      minimum={0}
      maximum={MAX_WEIGHT}
      help="How many times print error in the region counts"
    />
  );
}

function Placement({ box }: { readonly box: Box }): ReactNode {
  const { left, bottom, right, top } = box;
  const shift = (dx: number, dy: number): void => transformSelection((shapes) => moved(shapes, dx, dy));
  const stretch = (sides: Partial<Box>): void =>
    transformSelection((shapes) => fitted(shapes, { ...box, ...sides }));
  return (
    <div className="vertex-row" style={{ rowGap: 6 }}>
      <NumberField label="Left" {...NM} value={left} onCommit={(x) => shift(x - left, 0)} />
      <NumberField label="Bottom" {...NM} value={bottom} onCommit={(y) => shift(0, y - bottom)} />
      <NumberField
        label="Width"
        {...NM}
        minimum={1}
        value={right - left}
        onCommit={(nm) => stretch({ right: left + nm })}
      />
      <NumberField
        label="Height"
        {...NM}
        minimum={1}
        value={top - bottom}
        onCommit={(nm) => stretch({ top: bottom + nm })}
      />
    </div>
  );
}

interface AmountProps {
  readonly label: string;
  readonly unit: string;
  readonly integer?: boolean;
  readonly limit: number;
  readonly initial: number;
  readonly action: string;
  readonly onApply: (amount: number) => unknown;
}

function Amount({ limit, initial, action, onApply, ...field }: AmountProps): ReactNode {
  const [amount, setAmount] = useState(initial);
  return (
    <div className="vertex-row">
      <NumberField {...field} minimum={-limit} maximum={limit} value={amount} onCommit={setAmount} />
      <Button variant="default" h={26} onClick={() => attempt(() => onApply(amount))}>
        {action}
      </Button>
    </div>
  );
}

function Vertices({ outline }: { readonly outline: Ring }): ReactNode {
  const place = (index: number, x: number, y: number): void =>
    // Moving by nothing checks that the coordinates are in range.
    transformSelection(([shape]) =>
      moved([{ ...shape, outline: moveVertex(outline, index, { x, y }, false) }], 0, 0),
    );
  return (
    <Section title="Vertices">
      {verticesOf(outline).map(({ x, y }, i) => (
        <div key={i} className="vertex-row">
          <NumberField label={`x ${i + 1}`} {...NM} value={x} onCommit={(nm) => place(i, nm, y)} />
          <NumberField label={`y ${i + 1}`} {...NM} value={y} onCommit={(nm) => place(i, x, nm)} />
        </div>
      ))}
    </Section>
  );
}

export function ShapesPanel(): ReactNode {
  const { layer, selection } = useEditor();
  const shapes = shapesOf(
    useDocument(({ document }) => document),
    layer,
  );
  const chosen = picked(shapes, selection);
  const box = boundingBox(chosen);
  if (!box) {
    return (
      <Section
        title={EDIT_LAYERS[layer]}
        action={<span className="note">{counted(shapes.length, 'shape')}</span>}
      >
        <p>{ABOUT[layer]}</p>
        <p className="note">
          Select shapes on the canvas, or press N, to type their coordinates, transform them or combine them.
        </p>
      </Section>
    );
  }
  const [first] = chosen;
  const areaNm2 = chosen.reduce((sum, shape) => sum + polygonArea(shape), 0);
  return (
    <>
      <Section
        title="Selection"
        action={
          <span className="note" data-testid="selection">
            {counted(chosen.length, 'shape')}, {formatNumber(areaNm2)} nm²
          </span>
        }
      >
        <Placement box={box} />
        {layer === 'priority' && (
          <WeightField
            label="Weight"
            value={chosen.every(({ weight }) => weight === first.weight) ? first.weight : undefined}
            onCommit={(weight) => transformSelection((all) => all.map((shape) => ({ ...shape, weight })))}
          />
        )}
      </Section>
      <Section title="Transform">
        <div className="spread">
          {SELECTION_COMMANDS.map((command) => (
            <CommandButton
              key={command.label}
              command={command}
              icon={command.icon}
              variant="default"
              disabled={!isEnabled(command)}
            />
          ))}
        </div>
        <Amount
          label="Bias"
          {...NM}
          limit={MAX_BIAS_NM}
          initial={5}
          action="Bias every edge"
          onApply={(biasNm) => combineSelection({ kind: 'bias', biasNm })}
        />
        <Amount
          label="Angle"
          unit="°"
          limit={360}
          initial={45}
          action="Rotate by angle"
          onApply={(degrees) => transformSelection((all) => rotated(all, degrees))}
        />
      </Section>
      {chosen.length === 1 && first.outline.length <= 2 * MAX_LISTED_VERTICES && (
        <Vertices outline={first.outline} />
      )}
    </>
  );
}
