// What a script's names hold once its time loop is over.
import type { SceneContext } from '../../core/context.ts';
import { passedOver } from '../../core/natives.ts';
import { currentCallsIn, hasResults, unknownIn } from '../../core/readings.ts';
import type { Operand, Sym } from '../../core/terms.ts';
import type { Run } from '../../core/timeline.ts';
import { listChanges, type Changes } from '../../core/undo-log.ts';
import { ArrayStore, Num, PyObject, Unknown } from '../../core/values.ts';
import type { CarriedSlot } from './carried.ts';
import type { Counters } from './counters.ts';

/** `registers` are the symbols that only a variable could keep. `changes` are those of a pass, which have been undone. */
export function leaveNames(
  { timeline, undoLog }: SceneContext,
  { scratch }: Run,
  { counters, registers }: { counters: Counters; registers: Set<Sym> },
  carried: readonly CarriedSlot[],
  changes: Changes,
): void {
  const actions = timeline.actions.filter(({ changes: [changed] }) => !scratch.has(changed));
  const used = new Set(actions.flatMap(({ node, dt }) => [node, dt ?? 0].flatMap(currentCallsIn)));
  // No variable is added to the Run for a diagnostic's sake.
  const stands = (term: Operand): boolean =>
    !unknownIn(term) && currentCallsIn(term).every((call) => used.has(call) || !registers.has(call));
  const lost = (): Unknown => passedOver('what the time loop works out');

  function finalValue({ slots, key, numbers, start, end }: CarriedSlot): unknown {
    if (slots instanceof ArrayStore || numbers.some(({ symbol }) => counters.of(symbol) || used.has(symbol)))
      return start;
    if (end instanceof Unknown || !numbers.every((number) => stands(number.end))) return lost();
    // A Constant stays as the systems see it, so that they and the figures share their functions.
    const followsClock =
      key !== 'value' && numbers.some((number) => hasResults(number.end) && !registers.has(number.symbol));
    return followsClock ? start : end;
  }
  for (const slot of carried) if (slot.end !== slot.start) undoLog.set(slot.slots, slot.key, finalValue(slot));

  function firstSet(value: unknown): unknown {
    if (!(value instanceof Num)) return value instanceof PyObject && !(value instanceof Unknown) ? value : lost();
    if (value.place || !stands(value.term)) return lost();
    return new Num(value.type, value.value, counters.aPassLater(value.term) ?? value.term);
  }
  for (const [slots, key, value] of listChanges(changes))
    if (slots instanceof Map && slots.get(key) === undefined) undoLog.set(slots, key, firstSet(value));
}
