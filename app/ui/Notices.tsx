import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import { useDocument } from '../store/document.ts';
import { Button, IconButton } from './Button.tsx';
import { asSentence } from './format.ts';

interface Notice {
  message: string;
  isError?: boolean;
  /** Until it is dismissed. */
  stays?: boolean;
  /** It is about the model as it is now, so the next edit takes it away. */
  untilEdit?: boolean;
  action?: { label: string; run(): void };
}

const useNotices = create<{ notices: Notice[] }>(() => ({ notices: [] }));

useDocument.subscribe(({ model }, before) => {
  const { notices } = useNotices.getState();
  if (model !== before.model && notices.some(({ untilEdit }) => untilEdit))
    useNotices.setState({ notices: notices.filter(({ untilEdit }) => !untilEdit) });
});

/** Takes back what was said. */
export const dismiss = (message: string): void =>
  useNotices.setState(({ notices }) => ({ notices: notices.filter((other) => other.message !== message) }));

/** Says something in passing. Errors and offers stay long enough to read twice. */
export function notify(message: string, options: Omit<Notice, 'message'> = {}): void {
  const notice = { message, ...options };
  useNotices.setState(({ notices }) => ({
    notices: [...notices.filter((other) => other.message !== message).slice(-2), notice],
  }));
  const expire = (): unknown => useNotices.getState().notices.includes(notice) && dismiss(message);
  if (!notice.stays) setTimeout(expire, notice.isError || notice.action ? 15_000 : 4000);
}

const sentenceOf = (error: unknown): string => asSentence(error instanceof Error ? error.message : String(error));

export const notifyError = (error: unknown): void => notify(sentenceOf(error), { isError: true });

/** Says why an edit was not made. */
export const notifyRefusal = (why: unknown): void => notify(sentenceOf(why), { isError: true, untilEdit: true });

export function Notices(): ReactNode {
  const notices = useNotices((state) => state.notices);
  return (
    <div className="notices" role="status">
      {notices.map((notice) => (
        <div
          key={notice.message}
          className={notice.isError ? 'popover notice error' : 'popover notice'}
          role={notice.isError ? 'alert' : undefined}
        >
          {notice.message}
          {notice.action && (
            <Button
              onClick={() => {
                dismiss(notice.message);
                notice.action?.run();
              }}
            >
              {notice.action.label}
            </Button>
          )}
          <IconButton icon={X} label="Dismiss" onClick={() => dismiss(notice.message)} />
        </div>
      ))}
    </div>
  );
}
