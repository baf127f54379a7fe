import { useId, useRef, type ReactNode } from 'react';
import { formatNumber } from '../../format';

interface Props {
  readonly label: string;
  readonly unit?: string;
  readonly range: readonly [low: number, high: number, step: number];
  readonly value: number;
  readonly onChange: (value: number) => void;
  /** After the last change of a drag or of a held key. */
  readonly onRelease?: () => void;
}

export function Slider({
  label,
  unit,
  range: [low, high, step],
  value,
  onChange,
  onRelease,
}: Props): ReactNode {
  const id = useId();
  const gesture = useRef({ held: false, changed: false });
  const text = `${formatNumber(value, `${step}`.split('.')[1]?.length ?? 0)} ${unit ?? ''}`.trim();
  const hold = (): void => void (gesture.current.held = true);

  function release(): void {
    const { changed } = gesture.current;
    gesture.current = { held: false, changed: false };
    if (changed) onRelease?.();
  }

  function change(next: number): void {
    onChange(next);
    gesture.current.changed = true;
    // A screen reader sets the value with neither pointer nor key.
    if (!gesture.current.held) release();
  }

  return (
    <div className="slider">
      <label htmlFor={id}>{label}</label>
      <input
        id={id}
        type="range"
        min={low}
        max={high}
        step={step}
        value={value}
        aria-valuetext={text}
        onChange={({ currentTarget }) => change(currentTarget.valueAsNumber)}
        onPointerDown={hold}
        onKeyDown={hold}
        onPointerUp={release}
        onPointerCancel={release}
        onKeyUp={release}
        onBlur={release}
      />
      <span aria-hidden>{text}</span>
    </div>
  );
}
