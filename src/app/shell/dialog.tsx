import { Button, Modal } from '@mantine/core';
import { Suspense, type ReactNode } from 'react';
import { create } from 'zustand';
import { Fallible } from './Fallible';

const useDialog = create<{ readonly dialog?: ReactNode; readonly opener?: Element | null }>(() => ({}));

/** Shows an element, which may be lazy and should render a `Dialog`, in place of any other. */
export function openDialog(dialog: ReactNode): void {
  useDialog.setState({ dialog, opener: document.activeElement });
}

export function closeDialog(): void {
  const { opener } = useDialog.getState();
  useDialog.setState({ dialog: undefined, opener: undefined });
  if (opener instanceof HTMLElement) opener.focus();
}

export function DialogHost(): ReactNode {
  const dialog = useDialog((state) => state.dialog);
  return (
    dialog && (
      <Fallible>
        <Suspense>{dialog}</Suspense>
      </Fallible>
    )
  );
}

interface Props {
  readonly title: string;
  readonly width?: number | string;
  /** Buttons, which follow a Cancel button. */
  readonly actions?: ReactNode;
  readonly children: ReactNode;
}

export function Dialog({ title, width = 400, actions, children }: Props): ReactNode {
  return (
    <Modal opened title={title} size={width} onClose={closeDialog} fz="xs">
      <div data-autofocus tabIndex={-1} style={{ outline: 'none' }}>
        {children}
      </div>
      {actions && (
        <div className="row" style={{ justifyContent: 'end', marginTop: 16 }}>
          <Button variant="default" onClick={closeDialog}>
            Cancel
          </Button>
          {actions}
        </div>
      )}
    </Modal>
  );
}
