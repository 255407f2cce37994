import type { ReactNode } from 'react';
import { Button } from '../Button.tsx';
import { asSentence } from '../format.ts';
import './fields.css';

/** Below a field: why its entry was not taken, and perhaps what was meant. */
export function FieldError({ children, fix }: { children?: string; fix?: { label: string; run(): void } }): ReactNode {
  if (!children) return null;
  return (
    <span className="tooltip is-error field-error" role="alert">
      {asSentence(children)}
      {fix && (
        // The field keeps the focus, since leaving it would change the message under the pointer.
        <Button className="small" onMouseDown={(event) => event.preventDefault()} onClick={fix.run}>
          {fix.label}
        </Button>
      )}
    </span>
  );
}
