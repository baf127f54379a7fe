import { reportError } from '../shell/notify';

export const MENUS = ['File', 'Edit', 'Shapes', 'View', 'Run', 'Help'] as const;

/** One thing that the user can do. The menus, the palette, the keyboard and the help sheet all come from these. */
export interface Command {
  readonly label: string;
  /** Commands of the `Tools` group have no menu. */
  readonly group: (typeof MENUS)[number] | 'Tools';
  /** Such as `Mod+Shift+Z`, where Mod is Ctrl or ⌘. Menus show the first. */
  readonly keys?: readonly string[];
  /** Starts a new block in its menu. */
  readonly divided?: boolean;
  /** Reached by its keys alone. */
  readonly hidden?: boolean;
  /** Asked when a menu opens or a key is pressed. */
  enabled?(): boolean;
  run(): unknown;
}

export const isEnabled = (command: Command): boolean => command.enabled?.() ?? true;

/** Whatever the action throws or rejects with is shown to the user. */
export async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    reportError(error);
  }
}
