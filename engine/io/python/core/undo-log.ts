/** Anything whose contents a script can change: a scope, a dictionary, a list, an array. */
export interface Slots {
  get(key: unknown): unknown;
  set(key: unknown, value: unknown): unknown;
  delete?(key: unknown): unknown;
}

/** The values that some slots have come to hold. `undefined` is an empty slot. */
export type Changes = Map<Slots, Map<unknown, unknown>>;

export type SlotValue = [slots: Slots, key: unknown, value: unknown];

export const listChanges = (changes: Changes): SlotValue[] =>
  [...changes].flatMap(([slots, values]) => [...values].map(([key, value]): SlotValue => [slots, key, value]));

function grouped(values: readonly SlotValue[]): Changes {
  const changes: Changes = new Map();
  for (const [slots, key, value] of values) changes.set(slots, (changes.get(slots) ?? new Map()).set(key, value));
  return changes;
}

function put(slots: Slots, key: unknown, value: unknown): void {
  if (value === undefined) slots.delete?.(key);
  else slots.set(key, value);
}

/** Every change goes through here, so that both sides of an `if` can be read, and a time loop taken back. */
export class UndoLog {
  /** Each slot that was set, with what it held before. */
  readonly #entries: SlotValue[] = [];

  get mark(): number {
    return this.#entries.length;
  }

  set(slots: Slots, key: unknown, value: unknown): void {
    this.#entries.push([slots, key, slots.get(key)]);
    put(slots, key, value);
  }

  setAll(values: readonly SlotValue[]): void {
    for (const [slots, key, value] of values) this.set(slots, key, value);
  }

  since(mark: number): Changes {
    return grouped(this.#entries.slice(mark).map(([slots, key]) => [slots, key, slots.get(key)]));
  }

  /** What the slots that have changed since `mark` held then. */
  before(mark: number): Changes {
    return grouped(this.#entries.slice(mark).toReversed());
  }

  /** Takes back what was done since `mark`, and gives it. */
  undo(mark: number): Changes {
    const changes = this.since(mark);
    for (const [slots, key, before] of this.#entries.splice(mark).toReversed()) put(slots, key, before);
    return changes;
  }

  /** Lets go of the latest changes to some slots that nothing will take back, such as a finished call's names. */
  release(slots: Slots): void {
    while (this.#entries.at(-1)?.[0] === slots) this.#entries.pop();
  }

  /** Lets go of the past, when nothing is left that might be taken back. */
  forget(): void {
    this.#entries.length = 0;
  }
}
