import { X } from 'lucide-react';
import { Dialog as Primitive } from 'radix-ui';
import { useState, type ReactNode } from 'react';
import { IconButton } from './Button.tsx';
import { closeDialog, finishClosing, isDialogShown } from './DialogHost.tsx';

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
    finishClosing();
  }

  return (
    <Primitive.Root open onOpenChange={closeDialog}>
      <Primitive.Portal>
        <Primitive.Overlay className="dialog-backdrop" />
        <Primitive.Content
          className={isBare ? 'popover dialog bare' : 'popover dialog'}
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
