import { inRow, rowKeys, type Call, type Literal } from '../../../base/model/types.ts';
import { dependenciesFirst } from '../../../base/util/order.ts';
import type { Points } from '../../../compute/runtime/points.ts';
import type { Reason } from '../reasons.ts';

/** A call that a script has made. Which of these become nodes is decided once the script has been read. */
export interface Sym extends Call {
  inputs: Record<string, Operand>;
  /** What to call it, if it becomes a node that no top-level name holds. */
  hint?: string;
  /** Tells one mesh or swarm from another while the script is being read. */
  name?: string;
  /** It stands for something that can still change, such as a variable, and this gives what that is now. */
  live?: () => Operand;
  /** Whether anything inside it is live. */
  isLive?: boolean;
  /** A Constant that Python holds as an int. */
  isWhole?: boolean;
  /** A Constant from a dictionary or an object, which stays a node though no name holds it. */
  isEntry?: boolean;
  /** It is a node that shows its sockets, though a formula could say it. */
  hasSockets?: boolean;
  /** For its node, if it has no comment in the script. */
  note?: string;
  /** For one of several outputs: the call that has them. */
  origin?: Sym;
  /** For a placeholder: it stands for something of solving or output. */
  isInert?: boolean;
  /** Why a placeholder's value is not known. */
  reason?: Reason;
  /** A cast that changes nothing, and is there only to give its input a second name. */
  isAlias?: boolean;
  /** For a component: the size of the vector that it is one of. */
  of?: number;
  /** Something small and known that has its type and size, for when it cannot be lowered itself. */
  standIn?: Operand;
  /** For a cast that marks what a solver would have changed: what it marks. */
  unsolved?: Operand;
  /** For a vector: it is a list of numbers, which reads best as one formula however long it is. */
  isList?: boolean;
  /** For a conditional: Python would have had some earlier value where no row holds. */
  isPartial?: boolean;
  /** For a variable: it holds nothing but zeros. */
  isBlank?: boolean;
  /** For a variable made only to round: what it rounds. */
  rounds?: Operand;
  /** For a cast to an int: its numbers, to type in its place where it would link to nothing. */
  cast?: Literal;
  /** For a function that notes where it is evaluated, as a part of `whole`. */
  watch?: (where: Sym | Points, whole: Sym) => void;
  /** For a non-dimensional value: the scaling that it was made under, and its number then. */
  scaled?: { scaling: string; value: Literal };
}

export type Operand = Sym | Literal;

export const isSym = (term: Operand | undefined): term is Sym => typeof term === 'object';
export const symsIn = ({ inputs }: Sym): Sym[] => Object.values(inputs).filter(isSym);

export function sym(type: string, inputs: Record<string, Operand | undefined> = {}, rest: Partial<Sym> = {}): Sym {
  const given = Object.entries(inputs).filter((entry): entry is [string, Operand] => entry[1] !== undefined);
  const isLive = given.some(([, input]) => isSym(input) && input.isLive);
  return { type, inputs: Object.fromEntries(given), isLive, ...rest };
}

export const liveSym = (live: () => Operand): Sym => ({ type: 'live', inputs: {}, isLive: true, live });

/** A call with a row for each of `rows`, which hold their sockets by name. */
export function withRows(
  type: string,
  rows: readonly Record<string, Operand>[],
  inputs: Record<string, Operand | undefined> = {},
  rest: Partial<Sym> = {},
): Sym {
  const keys = rowKeys(rows.length);
  const cells = rows.flatMap((row, i) => Object.entries(row).map(([socket, term]) => [inRow(socket, keys[i]), term]));
  return sym(type, { ...Object.fromEntries(cells), ...inputs }, { rows: keys, ...rest });
}

/** One output of a node that has several. Outputs with one `origin` and the same inputs are one node. */
export const outputOf = (node: Sym, output: string): Sym => ({ ...node, output, origin: node, hint: undefined });

export function componentsOf(value: Operand, size: number): Operand[] {
  if (isSym(value) && /^(placeholder|data)$/.test(value.type)) value.standIn = joined(Array<number>(size).fill(0));
  return size === 1
    ? [value]
    : Array.from({ length: size }, (_, index) => sym('component', { value, index }, { of: size }));
}

/** The vector of some scalars. The components of one vector, in order, are that vector. */
export function joined(parts: readonly Operand[]): Operand {
  const [first] = parts;
  if (parts.length === 1) return first;
  const whole = isSym(first) && first.inputs.value;
  const isInOrder = (part: Operand, i: number): boolean =>
    isSym(part) && part.of === parts.length && part.inputs.value === whole && part.inputs.index === i;
  if (parts.every(isInOrder)) return whole;
  if (!parts.some((part) => isSym(part) || typeof part === 'boolean') && hasUnitsThroughout(parts))
    return `(${parts.join(', ')})`;
  return withRows(
    'vector',
    parts.map((part) => ({ part })),
  );
}

/** A typed vector has units on every part or on none, zeros apart. */
function hasUnitsThroughout(parts: readonly Operand[]): boolean {
  const nonZero = parts.filter((part) => part !== 0);
  return new Set(nonZero.map((part) => typeof part === 'string' && part.replace(/^\S+/, ''))).size <= 1;
}

/** Every call in a term, each after those that it uses. */
export const callsIn = (term: Operand): Sym[] => (isSym(term) ? dependenciesFirst([term], symsIn) : []);

/** Whether two terms were written alike. Only their last few steps are compared. */
export function sameTerm(a: Operand | undefined, b: Operand | undefined, depth = 8): boolean {
  if (a === b || !isSym(a) || !isSym(b) || depth === 0) return a === b;
  const sockets = Object.keys(a.inputs);
  const isAlike = a.type === b.type && a.output === b.output && a.settings === b.settings && a.type !== 'constant';
  return isAlike && !a.rows && sockets.every((socket) => sameTerm(a.inputs[socket], b.inputs[socket], depth - 1));
}

export const positionParts = (dimension: number): Operand[] => componentsOf(sym('input'), dimension);

export const placeholder = (reason: Reason, kind = 'function', hint?: string): Sym =>
  sym('placeholder', {}, { settings: { reason: reason.text, kind }, reason, hint });

/** Numbers as Underworld's ints. */
export function asInt(term: Operand, values: readonly (number | undefined)[]): Operand {
  const typed = values.includes(undefined) ? undefined : `int(${values.join(', ')})`;
  return isSym(term) || !typed ? sym('constant', { value: term }, { settings: { type: 'int' }, cast: typed }) : typed;
}

/** Makes a term anew from the bottom up. `change` gets each call with its inputs already changed. */
export function rewrite(
  root: Operand,
  change: (call: Sym) => Operand,
  enters: (call: Sym) => boolean = () => true,
): Operand {
  if (!isSym(root) || !enters(root)) return root;
  const done = new Map<Operand, Operand>();
  for (const call of dependenciesFirst([root], (next) => symsIn(next).filter(enters))) {
    const inputs = Object.entries(call.inputs).map(([socket, input]) => [socket, done.get(input) ?? input] as const);
    const isSame = inputs.every(([socket, input]) => input === call.inputs[socket]);
    done.set(call, change(isSame ? call : { ...call, inputs: Object.fromEntries(inputs) }));
  }
  return done.get(root) as Operand;
}

/** Binds live terms to what their variables hold now. Binding twice with nothing changed gives the very same call. */
export class Binder {
  readonly #last = new WeakMap<Sym, Sym[]>();
  readonly #spend: (steps: number) => void;
  /** What has been bound since nothing could change any more. */
  #final?: Map<Operand, Operand>;

  constructor(spend: (steps: number) => void) {
    this.#spend = spend;
  }

  /** Says that the script has ended, so that each term is bound once however many names lead to it. */
  finish(): void {
    this.#final = new Map();
  }

  /** `made`, or the equal call that was made for `owner` before. */
  reuse(owner: Sym, made: Sym): Sym {
    const known = this.#last.get(owner) ?? [];
    const sockets = Object.keys(made.inputs);
    const same = known.find(
      ({ type, inputs }) =>
        type === made.type &&
        Object.keys(inputs).length === sockets.length &&
        sockets.every((socket) => inputs[socket] === made.inputs[socket]),
    );
    if (!same) this.#last.set(owner, [made, ...known.slice(0, 3)]);
    return same ?? made;
  }

  bind(root: Operand): Operand {
    if (!isSym(root) || !root.isLive) return root;
    const bound = this.#final ?? new Map<Operand, Operand>();
    const isOpen = (call: Sym): boolean => Boolean(call.isLive) && !bound.has(call);
    for (const call of dependenciesFirst([root].filter(isOpen), (next) => symsIn(next).filter(isOpen))) {
      this.#spend(5);
      const inputs = Object.entries(call.inputs).map(([socket, input]) => [socket, bound.get(input) ?? input]);
      bound.set(
        call,
        call.live?.() ?? this.reuse(call, { ...call, inputs: Object.fromEntries(inputs), isLive: false }),
      );
    }
    return bound.get(root) as Operand;
  }
}
