import { Input } from '@mantine/core';
import { useId, useState, type KeyboardEvent, type ReactNode } from 'react';
import { InputError, messageOf } from '../../core/errors';
import { parseDecimal } from '../../formats/text';
import { FieldLabel } from './FieldLabel';

interface Props {
  readonly label: string;
  readonly value?: number;
  readonly unit?: string;
  readonly help?: string;
  readonly integer?: boolean;
  readonly minimum?: number;
  readonly maximum?: number;
  /** Of an arrow key. By default 1, or 0.01 for a fraction with no unit. */
  readonly step?: number;
  readonly disabled?: boolean;
  /** May throw, and then the field shows the message and keeps the text. */
  readonly onCommit: (value: number) => void;
  /** Given, the field may be emptied, and then reads "auto". */
  readonly onClear?: () => void;
}

function parse(
  text: string,
  { label, integer, minimum = -Infinity, maximum = Infinity, unit }: Props,
): number {
  const value = parseDecimal(text);
  const limit = (bound: number): string => (unit ? `${bound} ${unit}` : `${bound}`);
  if (value === undefined) throw new InputError(`${label} must be a number.`);
  if (integer && !Number.isInteger(value)) throw new InputError(`${label} must be a whole number.`);
  if (value < minimum) throw new InputError(`${label} must be at least ${limit(minimum)}.`);
  if (value > maximum) throw new InputError(`${label} must be at most ${limit(maximum)}.`);
  return value;
}

/** A labelled row that commits on Enter or on leaving, takes a decimal comma, and steps with the arrow keys. */
export function NumberField(props: Props): ReactNode {
  const { label, value, unit, help, integer, disabled, onCommit, onClear } = props;
  const id = useId();
  // What was typed is forgotten once the value changes, whoever changed it.
  const [entry, setEntry] = useState<{ text: string; over?: number; error?: string }>();
  if (entry && entry.over !== value) setEntry(undefined);

  function commit(text: string): boolean {
    try {
      if (onClear && text.trim() === '') onClear();
      else if (parse(text, props) !== value) onCommit(parse(text, props));
      setEntry(undefined);
      return true;
    } catch (error) {
      setEntry({ text, over: value, error: messageOf(error) });
      return false;
    }
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Escape') setEntry(undefined);
    // The first Enter only commits, so that a form is not sent with the value from before.
    if (event.key === 'Enter' && entry) {
      event.preventDefault();
      commit(entry.text);
    }
    if (value === undefined || (event.key !== 'ArrowUp' && event.key !== 'ArrowDown')) return;
    event.preventDefault();
    const { step = integer || unit ? 1 : 0.01 } = props;
    const steps = (event.shiftKey ? 10 : 1) * (event.key === 'ArrowUp' ? 1 : -1);
    commit(String(Number((value + steps * step).toPrecision(12))));
  }

  return (
    <div className="field">
      <FieldLabel id={id} label={label} help={help} />
      <Input
        id={id}
        size="xs"
        inputMode="decimal"
        autoComplete="off"
        value={entry?.text ?? value ?? ''}
        placeholder={onClear && 'auto'}
        disabled={disabled}
        error={entry?.error !== undefined}
        aria-description={[help, unit && `in ${unit}`].filter(Boolean).join(', ') || undefined}
        rightSection={unit && <span className="note">{unit}</span>}
        rightSectionWidth={unit ? 14 + 7 * unit.length : undefined}
        onChange={({ currentTarget }) => setEntry({ text: currentTarget.value, over: value })}
        onBlur={() => entry && commit(entry.text)}
        onKeyDown={onKeyDown}
      />
      {entry?.error && (
        <p role="alert" className="fault">
          {entry.error}
        </p>
      )}
    </div>
  );
}
