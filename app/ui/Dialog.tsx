import { X } from 'lucide-react';
import { Dialog as Primitive } from 'radix-ui';
import { useState, type ReactNode } from 'react';
import { create } from 'zustand';
import { Boundary } from './Boundary.tsx';
import { IconButton } from './Button.tsx';
import { notifyError } from './Notices.tsx';

const useDialog = create<{ shown?: ReactNode }>(() => ({}));

let afterClosing: (() => void) | undefined;

/** Shows a `Dialog`, in place of any other. It may be a lazy component. */
export const showDialog = (shown: ReactNode): void => useDialog.setState({ shown });
export const closeDialog = (): void => showDialog(undefined);

/** True from the moment that a dialog is asked for, while its code may still be loading. */
export const isDialogShown = (): boolean => Boolean(useDialog.getState().shown);

/** Closes the dialog, and acts once the focus is back where it was. */
export function closeDialogThen(action: () => void): void {
  afterClosing = action;
  closeDialog();
}

function giveUp(error: unknown): void {
  closeDialog();
  notifyError(error);
}

export function DialogHost(): ReactNode {
  const shown = useDialog((dialog) => dialog.shown);
  return (
    shown && (
      <Boundary name="The dialog" onFailure={giveUp}>
        {shown}
      </Boundary>
    )
  );
}

interface DialogProps {
  title: string;
  width?: number;
  /** Buttons along the bottom. */
  actions?: ReactNode;
  /** Near the top of the screen, and with no heading or margin: for a search. */
  isBare?: boolean;
  children: ReactNode;
}

export function Dialog({ title, width = 480, actions, isBare, children }: DialogProps): ReactNode {
  const [opener] = useState(document.activeElement);

  function returnFocus(event: Event): void {
    event.preventDefault();
    if (opener instanceof HTMLElement && !isDialogShown()) opener.focus({ preventScroll: true });
    const action = afterClosing;
    afterClosing = undefined;
    action?.();
  }

  return (
    <Primitive.Root open onOpenChange={closeDialog}>
      <Primitive.Portal>
        <Primitive.Overlay className="dialog-backdrop" />
        <Primitive.Content
          className={isBare ? 'dialog bare' : 'dialog'}
          style={{ width }}
          aria-describedby={undefined}
          onCloseAutoFocus={returnFocus}
        >
          <Primitive.Title>{title}</Primitive.Title>
          <div className="dialog-body">{children}</div>
          {actions && <footer>{actions}</footer>}
          {/* Last, so that the focus starts on the dialog's first control. */}
          {!isBare && <IconButton icon={X} label="Close" onClick={closeDialog} />}
        </Primitive.Content>
      </Primitive.Portal>
    </Primitive.Root>
  );
}
