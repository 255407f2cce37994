import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import { Button, IconButton } from './Button.tsx';
import { asSentence } from './format.ts';

interface Notice {
  message: string;
  isError?: boolean;
  /** Until it is dismissed. */
  stays?: boolean;
  action?: { label: string; run(): void };
}

const useNotices = create<{ notices: Notice[] }>(() => ({ notices: [] }));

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

export const notifyError = (error: unknown): void =>
  notify(asSentence(error instanceof Error ? error.message : String(error)), { isError: true });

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
