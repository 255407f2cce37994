import type { ReactNode } from 'react';
import type { Problem } from '../../../engine/web/model.ts';
import { Breakable, piecesOf } from '../Breakable.tsx';
import { FieldError } from './FieldError.tsx';
import { useEntry } from './use-entry.ts';

interface TextFieldProps {
  /** Its accessible name. */
  label: string;
  value: string;
  onChange(value: string): void;
  placeholder?: string;
}

export function TextField({ label, value, onChange, placeholder }: TextFieldProps): ReactNode {
  const { props } = useEntry({ text: value, apply: onChange });
  return (
    <span className="entry">
      <input className="field" aria-label={label} placeholder={placeholder} autoComplete="off" {...props} />
    </span>
  );
}

interface TextAreaProps extends TextFieldProps {
  /** One long line of code, which wraps. */
  isFormula?: boolean;
  /** The first that has a column is marked there. */
  problems?: readonly Problem[];
}

/** A textarea would break so long a run inside a name, so at rest the copy shows instead, and breaks after operators and brackets. */
const DENSE = /\S{31}/;

/** Grows with its text: an unseen copy sets the size, and carries the mark of a mistake. */
export function TextArea({ label, value, onChange, placeholder, isFormula, problems }: TextAreaProps): ReactNode {
  const apply = (text: string): void => onChange(isFormula ? text.replaceAll('\n', ' ') : text);
  const { props } = useEntry({ text: value, apply, hasLines: !isFormula });
  const text = `${props.value} `;
  const { column, severity } = problems?.find((problem) => problem.column) ?? {};
  const start = Math.min(column ?? Infinity, text.length) - 1;
  const marked = column ? (/^(\p{ID_Continue}+|.)/su.exec(text.slice(start))?.[0] ?? '') : '';
  const isDense = isFormula && DENSE.test(text);
  const copy = (part: string): ReactNode => (isDense ? <Breakable text={part} split={piecesOf} /> : part);
  return (
    <span className={`text-area${isFormula ? ' formula' : ''}${isDense ? ' dense' : ''}`}>
      <span className="text-copy" aria-hidden>
        {copy(text.slice(0, start))}
        {marked && <mark className={severity}>{marked}</mark>}
        {copy(text.slice(start + marked.length))}
      </span>
      <textarea
        rows={1}
        aria-label={label}
        placeholder={placeholder}
        spellCheck={!isFormula}
        {...props}
        aria-invalid={severity === 'error' || undefined}
      />
    </span>
  );
}

interface NameEntryProps extends Omit<TextFieldProps, 'placeholder'> {
  refusal(name: string): string | undefined;
  /** Given this, the field takes the focus, and calls it when the user has finished. */
  onDone?(): void;
}

function takeFocus(input: HTMLInputElement | null): void {
  input?.focus({ preventScroll: true });
  input?.select();
}

/** A Python name, applied on Enter or on leaving. Spaces become underscores. */
export function NameEntry({ label, value, onChange, refusal, onDone }: NameEntryProps): ReactNode {
  const tidy = (text: string): string => text.trim().replace(/\s+/g, '_');
  const { props, error } = useEntry({
    text: value,
    waits: true,
    refusal: (text) => refusal(tidy(text)),
    apply: (text) => onChange(tidy(text)),
  });
  return (
    <span className="entry">
      <input
        className="field name-field"
        aria-label={label}
        autoComplete="off"
        spellCheck={false}
        ref={onDone && takeFocus}
        {...props}
        onKeyDown={(event) => {
          // In place, a refused name stays to be mended.
          if (onDone && event.key === 'Enter' && error) return;
          props.onKeyDown(event);
          if (event.key === 'Enter' || event.key === 'Escape') onDone?.();
        }}
        onBlur={() => {
          props.onBlur();
          onDone?.();
        }}
      />
      <FieldError>{error}</FieldError>
    </span>
  );
}
