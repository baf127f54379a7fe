import { ActionIcon, Tooltip, type ActionIconProps, type FloatingPosition } from '@mantine/core';
import type { Icon } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { attempt, type Command } from '../commands/command';
import { keysLabel } from '../commands/keys';

interface Props extends ActionIconProps {
  readonly command: Pick<Command, 'label' | 'keys' | 'run'>;
  readonly icon: Icon;
  readonly pressed?: boolean;
  readonly tipAt?: FloatingPosition;
}

/** An icon that is named, for the eye and for a screen reader, by its command. */
export function CommandButton({
  command: { label, keys, run },
  icon: Glyph,
  pressed,
  tipAt,
  ...rest
}: Props): ReactNode {
  return (
    <Tooltip label={keys ? `${label} (${keysLabel(keys[0])})` : label} position={tipAt}>
      <ActionIcon
        size={30}
        aria-label={label}
        aria-pressed={pressed}
        {...(pressed && { variant: 'filled', color: 'blue' })}
        {...rest}
        onClick={() => attempt(run)}
      >
        <Glyph size={18} stroke={1.6} />
      </ActionIcon>
    </Tooltip>
  );
}
