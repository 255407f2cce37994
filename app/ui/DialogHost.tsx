// Apart from `Dialog`, so that asking for a dialog does not put its library in the first load.
import type { ReactNode } from 'react';
import { create } from 'zustand';
import { ErrorBoundary } from './ErrorBoundary.tsx';
import { notifyError } from './Notices.tsx';

const useDialog = create<{ shown?: ReactNode; afterClosing?: () => void }>(() => ({}));

/** Shows a `Dialog`, in place of any other. It may be a lazy component. */
export const showDialog = (shown: ReactNode): void => useDialog.setState({ shown });
export const closeDialog = (): void => showDialog(undefined);

/** True from the moment that a dialog is asked for, while its code may still be loading. */
export const isDialogShown = (): boolean => Boolean(useDialog.getState().shown);

export const useIsDialogShown = (): boolean => useDialog(({ shown }) => Boolean(shown));

/** Closes the dialog, and acts once the focus is back where it was. */
export const closeDialogThen = (afterClosing: () => void): void => useDialog.setState({ afterClosing }, true);

export function finishClosing(): void {
  const { afterClosing } = useDialog.getState();
  useDialog.setState({ afterClosing: undefined });
  afterClosing?.();
}

function giveUp(error: unknown): void {
  closeDialog();
  notifyError(error);
}

export function DialogHost(): ReactNode {
  const shown = useDialog((dialog) => dialog.shown);
  return (
    shown && (
      <ErrorBoundary name="The dialog" onFailure={giveUp}>
        {shown}
      </ErrorBoundary>
    )
  );
}
