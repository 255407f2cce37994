import { useRef, useState, type ChangeEvent, type KeyboardEvent } from 'react';
import { openStep, redo, undo, type OpenStep } from '../../store/document.ts';

type Field = HTMLInputElement | HTMLTextAreaElement;

interface EntryOptions {
  /** The text of the value in force. */
  text: string;
  /** Why a text makes no sense, if it does not. */
  refusal?(text: string): string | undefined;
  apply(text: string): void;
  /** Waits for Enter or for the focus to leave, instead of applying each keystroke. */
  waits?: boolean;
  /** Enter starts a new line. */
  hasLines?: boolean;
}

export interface Entry {
  /** What is wrong with the text being typed, or with the one just refused. */
  error?: string;
  /** Acts as if this had been typed. */
  type(text: string): void;
  props: {
    value: string;
    'aria-invalid': true | undefined;
    onChange(event: ChangeEvent<Field>): void;
    onKeyDown(event: KeyboardEvent<Field>): void;
    onBlur(): void;
  };
}

const ERROR_MS = 5000;

/** Typing in a field: every sound text applies at once, all as one undo step. Escape and nonsense restore the old value. */
export function useEntry({ text, refusal, apply, waits, hasLines }: EntryOptions): Entry {
  const [draft, setDraft] = useState<string>();
  const [refused, setRefused] = useState<string>();
  const typing = useRef<{ step: OpenStep; original: string }>(undefined);
  const mistake = draft === undefined ? undefined : refusal?.(draft);

  function type(typed: string): void {
    typing.current ??= { step: openStep(), original: text };
    setDraft(typed);
    setRefused(undefined);
    if (!waits && !refusal?.(typed)) typing.current.step.extend(() => apply(typed));
  }

  function finish(isWanted: boolean): void {
    if (!typing.current) return;
    const { step, original } = typing.current;
    typing.current = undefined;
    setDraft(undefined);
    if (isWanted && !mistake && draft !== original) {
      if (waits && draft !== undefined) apply(draft);
      return;
    }
    if (!step.cancel() && text !== original) apply(original);
    if (!isWanted || !mistake) return;
    const error = `${mistake}, so it stays ${original || 'empty'}`;
    setRefused(error);
    setTimeout(() => setRefused((latest) => (latest === error ? undefined : latest)), ERROR_MS);
  }

  function onKeyDown(event: KeyboardEvent<Field>): void {
    const key = event.key.toLowerCase();
    if (event.nativeEvent.isComposing) return;
    if (key === 'enter' && !hasLines) {
      event.preventDefault();
      finish(true);
      event.currentTarget.select();
    } else if (key === 'escape' && typing.current) {
      event.stopPropagation();
      finish(false);
    } else if ((event.ctrlKey || event.metaKey) && (key === 'z' || key === 'y') && !(waits && typing.current)) {
      // The browser's own history of a field knows nothing of the model's.
      event.preventDefault();
      event.stopPropagation();
      finish(!mistake);
      if (key === 'y' || event.shiftKey) redo();
      else if (!mistake) undo();
    }
  }

  return {
    error: mistake ?? refused,
    type,
    props: {
      value: draft ?? text,
      'aria-invalid': mistake ? true : undefined,
      onChange: (event) => type(event.target.value),
      onKeyDown,
      onBlur: () => finish(true),
    },
  };
}
