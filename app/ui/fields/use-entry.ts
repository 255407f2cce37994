import { useRef, useState, type ChangeEvent, type KeyboardEvent } from 'react';
import { openStep, redo, undo, type OpenStep } from '../../store/document.ts';

type Field = HTMLInputElement | HTMLTextAreaElement;

interface EntryOptions {
  /** The text of the value in force. */
  text: string;
  /** Why a text makes no sense, if it does not. */
  refusal?(text: string): string | undefined;
  apply(text: string): void;
  /** The user has finished, and `text` has taken the place of `original`. */
  onEntered?(text: string, original: string): void;
  /** Waits for Enter or for the focus to leave, instead of applying each keystroke. */
  waits?: boolean;
  /** The text is only a default, so typing the same is a change: it stays whatever the default becomes. */
  isImplied?: boolean;
  /** Enter starts a new line. */
  hasLines?: boolean;
}

export interface Entry {
  /** What is wrong with the text being typed, or with the one just refused. */
  error?: string;
  /** The text that the error is about. */
  refused?: string;
  /** Takes this in place of whatever is being typed. */
  enter(text: string): void;
  /** Acts as if this had been typed. */
  type(text: string): void;
  props: {
    value: string;
    'aria-invalid': true | undefined;
    onChange(event: ChangeEvent<Field>): void;
    onInput(event: { currentTarget: Field }): void;
    onKeyDown(event: KeyboardEvent<Field>): void;
    onBlur(): void;
  };
}

const ERROR_MS = 8000;

/** Typing in a field: every sound text applies at once, all as one undo step. Escape and nonsense restore the old value. */
export function useEntry({ text, refusal, apply, isImplied, onEntered, waits, hasLines }: EntryOptions): Entry {
  const [draft, setDraft] = useState<string>();
  const [refused, setRefused] = useState<{ error: string; text?: string }>();
  const typing = useRef<{ step: OpenStep; original: string; isImplied?: boolean }>(undefined);
  const mistake = draft === undefined ? undefined : refusal?.(draft);

  function type(typed: string): void {
    typing.current ??= { step: openStep(), original: text, isImplied };
    setDraft(typed);
    setRefused(undefined);
    if (!waits && !refusal?.(typed)) typing.current.step.extend(() => apply(typed));
  }

  function finish(isWanted: boolean): void {
    if (!typing.current) return;
    const { step, original, isImplied: wasImplied } = typing.current;
    typing.current = undefined;
    setDraft(undefined);
    if (isWanted && !mistake && (draft !== original || wasImplied)) {
      if (waits && draft !== undefined) apply(draft);
      if (draft !== undefined) onEntered?.(draft, original);
      return;
    }
    if (!step.cancel() && text !== original) apply(original);
    if (!isWanted || !mistake) return;
    const error = `${mistake}, so it stays ${original || 'empty'}`;
    const refusedNow = { error, text: draft };
    setRefused(refusedNow);
    setTimeout(() => setRefused((latest) => (latest === refusedNow ? undefined : latest)), ERROR_MS);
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
    error: mistake ?? refused?.error,
    refused: mistake ? draft : refused?.text,
    enter(typed) {
      finish(false);
      setRefused(undefined);
      apply(typed);
    },
    type,
    props: {
      value: draft ?? text,
      'aria-invalid': mistake ? true : undefined,
      onChange: (event) => type(event.target.value),
      // React reports no change where a text is put in place of the same one.
      onInput: ({ currentTarget: { value } }) => value === (draft ?? text) && type(value),
      onKeyDown,
      onBlur: () => finish(true),
    },
  };
}
