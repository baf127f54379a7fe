import { NativeSelect, Switch } from '@mantine/core';
import { useId, type ReactNode } from 'react';
import { FieldLabel } from './FieldLabel';

interface Labelled {
  readonly label: string;
  readonly help?: string;
  readonly disabled?: boolean;
}

export interface Choice<Value extends string> {
  readonly value: Value;
  readonly label: string;
  readonly disabled?: boolean;
}

export function choicesOf<Value extends string>(labels: Readonly<Record<Value, string>>): Choice<Value>[] {
  return (Object.keys(labels) as Value[]).map((value) => ({ value, label: labels[value] }));
}

function Row({
  label,
  help,
  children,
}: Labelled & { readonly children: (id: string) => ReactNode }): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <FieldLabel id={id} label={label} help={help} />
      {children(id)}
    </div>
  );
}

interface ChoiceProps<Value extends string> extends Labelled {
  readonly value: Value;
  readonly choices: readonly Choice<Value>[];
  readonly onChange: (value: Value) => void;
}

export function ChoiceField<Value extends string>({
  value,
  choices,
  onChange,
  ...row
}: ChoiceProps<Value>): ReactNode {
  return (
    <Row {...row}>
      {(id) => (
        <NativeSelect
          id={id}
          size="xs"
          value={value}
          data={choices}
          disabled={row.disabled}
          onChange={({ currentTarget }) => onChange(currentTarget.value as Value)}
        />
      )}
    </Row>
  );
}

interface SwitchProps extends Labelled {
  readonly value: boolean;
  readonly onChange: (value: boolean) => void;
}

export function SwitchField({ label, help, disabled, value, onChange }: SwitchProps): ReactNode {
  const id = useId();
  return (
    <div className="spread switch-row">
      <FieldLabel id={id} label={label} help={help} />
      <Switch
        id={id}
        size="xs"
        checked={value}
        disabled={disabled}
        onChange={({ currentTarget }) => onChange(currentTarget.checked)}
      />
    </div>
  );
}
