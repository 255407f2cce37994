import type { ReactNode } from 'react';
import { asSentence } from '../format.ts';
import './fields.css';

/** Below a field: why its entry was not taken. */
export function FieldError({ children }: { children?: string }): ReactNode {
  if (!children) return null;
  return (
    <span className="tooltip is-error field-error" role="alert">
      {asSentence(children)}
    </span>
  );
}
