import { X } from 'lucide-react';
import { Dialog as Primitive } from 'radix-ui';
import { Suspense, type ReactNode } from 'react';
import { create } from 'zustand';
import { IconButton } from './Button.tsx';

const useDialog = create<{ shown?: ReactNode }>(() => ({}));

/** Shows a `Dialog`, in place of any other. It may be a lazy component. */
export const showDialog = (shown: ReactNode): void => useDialog.setState({ shown });
export const closeDialog = (): void => showDialog(undefined);

export function DialogHost(): ReactNode {
  return <Suspense>{useDialog(({ shown }) => shown)}</Suspense>;
}

interface DialogProps {
  title: string;
  width?: number;
  /** Buttons along the bottom. */
  actions?: ReactNode;
  children: ReactNode;
}

export function Dialog({ title, width = 480, actions, children }: DialogProps): ReactNode {
  return (
    <Primitive.Root open onOpenChange={closeDialog}>
      <Primitive.Portal>
        <Primitive.Overlay className="dialog-backdrop" />
        <Primitive.Content className="dialog" style={{ width }} aria-describedby={undefined}>
          <header>
            <Primitive.Title>{title}</Primitive.Title>
            <IconButton icon={X} label="Close" onClick={closeDialog} />
          </header>
          <div className="dialog-body">{children}</div>
          {actions && <footer>{actions}</footer>}
        </Primitive.Content>
      </Primitive.Portal>
    </Primitive.Root>
  );
}
