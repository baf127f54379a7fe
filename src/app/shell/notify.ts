import { notifications } from '@mantine/notifications';
import { isInputError, messageOf } from '../../core/errors';

const closeButtonProps = { 'aria-label': 'Dismiss' };

/** The message is its own id, so that one fault seen from two places is shown once. */
export function reportError(
  error: unknown,
  title = isInputError(error) ? undefined : 'Something went wrong',
): void {
  // Work that was ended on purpose did not fail.
  if (error instanceof Error && error.name === 'AbortError') return;
  const message = messageOf(error);
  notifications.show({ id: message, title, message, color: 'red', autoClose: 15_000, closeButtonProps });
}

export function inform(message: string): void {
  notifications.show({ id: message, message, role: 'status', autoClose: 6000, closeButtonProps });
}
