import type { KeyboardEvent, PointerEvent, ReactNode } from 'react';
import { withoutRoundOff } from '../../../engine/web/graph.ts';
import {
  asModelError,
  literalMeant,
  numberText,
  parseLiteral,
  splitUnit,
  type Literal,
} from '../../../engine/web/model.ts';
import { followEditingDrag } from '../follow-drag.ts';
import { notify } from '../Notices.tsx';
import { FieldError } from './FieldError.tsx';
import { stepText } from './step.ts';
import { useEntry } from './use-entry.ts';

const PIXELS_A_STEP = 5;

interface NumberFieldProps {
  /** Its accessible name. */
  label: string;
  value: Literal | undefined;
  onChange(value: Literal): void;
  /** Given this, the field may be left empty. */
  onClear?(): void;
  placeholder?: string;
  /** Set while nothing is typed, and the value is only a default. */
  implied?: { follows?: string };
  /** A further check of a value that reads well. */
  refusal?(value: Literal): string | undefined;
}

const textOf = (value: Literal | undefined): string =>
  typeof value === 'number' ? numberText(value) : String(value ?? '');

/** A plain number where that loses nothing of how it was typed. */
function literalOf(typed: string): Literal {
  const text = typed.trim();
  if (text === 'true' || text === 'false') return text === 'true';
  return Number.isFinite(Number(text)) && textOf(Number(text)) === text ? Number(text) : text;
}

function literalRefusal(text: string): string | undefined {
  try {
    parseLiteral(text);
    return undefined;
  } catch (error) {
    return asModelError(error).message;
  }
}

/** Which character of a field lies under the pointer, roughly. */
function characterAt(input: HTMLInputElement, clientX: number): number {
  const { left, right, width } = input.getBoundingClientRect();
  const { fontSize, textAlign } = getComputedStyle(input);
  const characters = (pixels: number): number =>
    ((pixels * input.offsetWidth) / width - 5) / (0.52 * parseFloat(fontSize));
  return textAlign === 'left' ? characters(clientX - left) : input.value.length - characters(right - clientX);
}

/** A number, a quantity or a vector, kept exactly as typed. Drag sideways to scrub it; the arrow keys step it. */
export function NumberField({
  label,
  value,
  onChange,
  onClear,
  placeholder,
  implied,
  refusal,
}: NumberFieldProps): ReactNode {
  const refuse = (text: string): string | undefined =>
    onClear && !text.trim() ? undefined : (literalRefusal(text) ?? refusal?.(literalOf(text)));
  const apply = (text: string): void => (text.trim() ? onChange(literalOf(text)) : onClear?.());
  const exact = textOf(value);
  const shown = withoutRoundOff(exact);
  const isImplied = implied !== undefined || shown !== exact;
  const entry = useEntry({ text: shown, refusal: refuse, apply, isImplied, onEntered });
  const hint = implied && `${implied.follows ? `Follows ${implied.follows}` : 'The default'}. Type a value to keep it.`;
  const meant = entry.refused && literalMeant(entry.refused);
  const fix = meant && !refuse(meant) ? { label: `Make it ${meant}`, run: () => entry.enter(meant) } : undefined;

  /** Only now is it known that a quantity stood here. */
  function onEntered(text: string, original: string): void {
    const { unit } = splitUnit(original);
    if (!unit || !text.trim() || parseLiteral(text).units || (Number(text) === 0 && !unit.includes('°C'))) return;
    const quantity = `${text.trim()} ${unit}`;
    const action = refuse(quantity) ? undefined : { label: `Make it ${quantity}`, run: () => onChange(quantity) };
    notify(`${text.trim()} has no unit, and takes the place of ${original}.`, { action, untilEdit: true });
  }

  function onKeyDown(event: KeyboardEvent<HTMLInputElement>): void {
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (!direction) return entry.props.onKeyDown(event);
    event.preventDefault();
    const input = event.currentTarget;
    const at = input.selectionStart ?? 0;
    const stepped = stepText(input.value || '0', {
      count: direction * (event.shiftKey ? 10 : 1),
      at,
      fine: event.altKey,
    });
    if (refuse(stepped)) return;
    // Set here, so that React finds nothing to change and the caret stays in its number.
    input.value = stepped;
    input.setSelectionRange(at, at);
    entry.type(stepped);
  }

  function onPointerDown(down: PointerEvent<HTMLInputElement>): void {
    const input = down.currentTarget;
    if (down.button !== 0 || down.pointerType === 'touch' || document.activeElement === input) return;
    down.preventDefault();
    const [start, at] = [input.value || '0', characterAt(input, down.clientX)];
    (document.activeElement as HTMLElement | null)?.blur();
    input.setPointerCapture(down.pointerId);
    followEditingDrag(
      down,
      ({ x }, { shiftKey, altKey }) => {
        const count = Math.trunc((x - down.clientX) / PIXELS_A_STEP) * (shiftKey ? 10 : 1);
        const stepped = stepText(start, { count, at, proportional: true, fine: altKey });
        if (!refuse(stepped)) apply(stepped);
      },
      () => {
        input.focus({ preventScroll: true });
        input.select();
      },
    );
  }

  return (
    <span className="entry">
      <input
        className={`field number-field${implied ? ' implied' : ''}${implied?.follows ? ' follows' : ''}`}
        aria-description={hint ?? (shown === exact ? undefined : `Exactly ${exact}`)}
        aria-label={label}
        placeholder={placeholder}
        autoComplete="off"
        spellCheck={false}
        {...entry.props}
        onKeyDown={onKeyDown}
        onPointerDown={onPointerDown}
        onMouseDown={(event) => document.activeElement !== event.currentTarget && event.preventDefault()}
      />
      <FieldError fix={fix}>{entry.error}</FieldError>
    </span>
  );
}
