import { inRow, rowKeys, type Call, type Literal } from '../../../base/model/types.ts';
import { dependenciesFirst } from '../../../base/util/order.ts';
import type { Points } from '../../../compute/runtime/points.ts';
import { capabilitiesOf } from '../../../graph/nodes/catalogue.ts';
import type { Reason } from '../reasons.ts';

/** How a call is to be shown, if it is still there once the script has been read. */
export interface Presentation {
  /** What to call it, if it becomes a node that no top-level name holds. */
  hint?: string;
  /** What to call it if it gets no hint. */
  usualName?: string;
  /** For its node, if it has no comment in the script. */
  note?: string;
  /** It is a node of its own though no name holds it, as an entry of a dictionary is. */
  isKept?: boolean;
  /** It shows its sockets though a formula could say it, or is one formula however long it is. */
  form?: 'sockets' | 'formula';
}

/** What a call is to the reader. A `standIn` is small and known, and has its type and size. */
type Role =
  | { kind?: undefined }
  /** Something that can still change, such as a variable. `onEvaluate` is told where it is evaluated, inside `whole`. */
  | { kind: 'reference'; current(): Operand; onEvaluate?(where: Sym | Points, whole: Sym): void }
  /** One of the outputs of `node`. */
  | { kind: 'output'; node: Sym }
  /** A value with a call of its own, so that a name can hold it. */
  | { kind: 'constant'; isInt: boolean }
  /** A second name for a double. */
  | { kind: 'alias' }
  | { kind: 'toDouble' }
  /** `literal` is typed in its place where it would link to nothing. */
  | { kind: 'toInt'; literal?: Literal }
  /** A non-dimensional value, with the scaling that it was made under and its number then. */
  | { kind: 'scaled'; scaling: string; number: Literal }
  /**
   * Its `value` as it was at one moment, when that `follows` some variables and places. An array's has its `place`.
   * It is a result if a solve or a time loop has gone into it.
   */
  | { kind: 'reading'; moment: number; follows: ReadonlySet<Sym>; isResult: boolean; place?: Sym }
  /** Python's `not` and `min`, of numbers. */
  | { kind: 'negation' }
  | { kind: 'least' }
  /** A double that has been through a swarm variable only to be rounded. */
  | { kind: 'rounded' }
  /** Python's `int` of a number that is whole as it stands. */
  | { kind: 'whole' }
  | { kind: 'vector' }
  /** `size` is that of its vector, where that is known. */
  | { kind: 'component'; size?: number }
  /** A conditional where Python would have had some earlier value if no row holds. */
  | { kind: 'partial' }
  /** Whether a node of a mesh is in an index set. */
  | { kind: 'membership' }
  /** Something with no identity that scripts spell again at each use, such as a wall or a gradient. */
  | { kind: 'derived' }
  | { kind: 'variable'; isBlank: boolean }
  /** A mesh or a swarm as it was made. `name` tells it from the others while the script is being read. */
  | { kind: 'source'; name: string; standIn: Sym }
  | { kind: 'deformed'; standIn: Sym }
  | { kind: 'data'; standIn: Operand }
  /** What could not be read. It is inert if it belongs to solving or to output. */
  | { kind: 'unknown'; reason: Reason; isInert: boolean; standIn: Operand };

export type Traits = Presentation & Role & Pick<Call, 'settings' | 'rows'>;

/** A call that a script has made. It is live if it holds a reference. Which become nodes is decided at the end. */
export type Sym = Call & { inputs: Record<string, Operand>; isLive: boolean } & Presentation & Role;
export type Operand = Sym | Literal;
export type Inputs = Record<string, Operand | undefined>;
type Rows = readonly Record<string, Operand>[];
type Kind = NonNullable<Role['kind']>;

export const isSym = (term: Operand | undefined): term is Sym => typeof term === 'object';
export const symsIn = ({ inputs }: Sym): Sym[] => Object.values(inputs).filter(isSym);

export const isKind = <K extends Kind>(term: Operand | undefined, ...kinds: K[]): term is Sym & { kind: K } =>
  isSym(term) && kinds.includes(term.kind as K);

export const isPosition = (term: Operand): boolean => isSym(term) && Boolean(capabilitiesOf(term).givesPosition);

/** Whether it is a regular mesh, or a swarm that a layout fills. */
export const isGenerated = (call: Call): boolean => capabilitiesOf(call).resolution !== undefined;

/** Whether it branches by a test in each row, and not by one key. */
export function isConditional(call: Call | Operand | undefined): boolean {
  const test = typeof call === 'object' && capabilitiesOf(call).branches?.test;
  return Boolean(test) && (call as Call).inputs?.[test as string] === undefined;
}

export function sym(type: string, inputs: Inputs = {}, traits: Traits = {}): Sym {
  const given = Object.entries(inputs).filter((entry): entry is [string, Operand] => entry[1] !== undefined);
  const isLive = given.some(([, input]) => isSym(input) && input.isLive);
  return { type, inputs: Object.fromEntries(given), isLive, ...traits };
}

/** A call with a row for each of `rows`, which hold their sockets by name. */
export function withRows(type: string, rows: Rows, inputs: Inputs = {}, traits: Traits = {}): Sym {
  const keys = rowKeys(rows.length);
  const cells = rows.flatMap((row, i) => Object.entries(row).map(([socket, term]) => [inRow(socket, keys[i]), term]));
  return sym(type, { ...Object.fromEntries(cells), ...inputs }, { rows: keys, ...traits });
}

export const reference = (current: () => Operand, onEvaluate?: (where: Sym | Points, whole: Sym) => void): Sym => ({
  ...sym('reference', {}, { kind: 'reference', current, onEvaluate }),
  isLive: true,
});

export const constant = (value: Operand, shown: Presentation = {}, isInt = false): Sym =>
  sym('constant', { value }, { kind: 'constant', isInt, ...shown });

export const toDouble = (value: Operand, shown?: Presentation): Sym =>
  sym('double', { value }, { kind: 'toDouble', ...shown });

/** Numbers as Underworld's ints. */
export function toInt(value: Operand, numbers: readonly (number | undefined)[]): Operand {
  const literal = numbers.includes(undefined) ? undefined : `int(${numbers.join(', ')})`;
  if (literal && !isSym(value)) return literal;
  return sym('constant', { value }, { kind: 'toInt', literal, settings: { type: 'int' } });
}

export const placeholder = (reason: Reason, kind = 'function', hint?: string, isInert = false): Sym =>
  sym(
    'placeholder',
    {},
    { kind: 'unknown', reason, isInert, standIn: 0, settings: { reason: reason.text, kind }, hint },
  );

export function conditional(clauses: readonly Operand[][], otherwise?: Operand, traits?: Traits): Sym {
  const rows = clauses.map((clause) => Object.fromEntries(['when', 'then'].map((socket, i) => [socket, clause[i]])));
  return withRows('conditional', rows, { otherwise }, traits);
}

/** A conditional's tests, each with its value. */
export const clausesOf = ({ rows = [], inputs }: Sym): Operand[][] =>
  rows.map((row) => ['when', 'then'].map((socket) => inputs[inRow(socket, row)]));

/** One output of a node that has several. */
export const outputOf = (node: Sym, output: string): Sym => ({
  ...node,
  kind: 'output',
  node,
  output,
  hint: undefined,
});

export const component = (value: Operand, index: number, size?: number): Sym =>
  sym('component', { value, index }, { kind: 'component', size });

export const zeros = (size: number): Operand => joined(Array<number>(size).fill(0));

export function componentsOf(value: Operand, size: number): Operand[] {
  if (isKind(value, 'unknown')) value.standIn = zeros(size);
  return size === 1 ? [value] : Array.from({ length: size }, (_, index) => component(value, index, size));
}

export const positionParts = (dimension: number): Operand[] => componentsOf(sym('input'), dimension);

export function vector(parts: readonly Operand[], shown?: Presentation): Sym {
  const rows = parts.map((part) => ({ part }));
  return withRows('vector', rows, {}, { kind: 'vector', ...shown });
}

/** The vector of some scalars, typed if it can be. The components of one vector, in order, are that vector. */
export function joined(parts: readonly Operand[]): Operand {
  const [first] = parts;
  if (parts.length === 1) return first;
  const whole = isSym(first) && first.inputs.value;
  const isInOrder = (part: Operand, i: number): boolean =>
    isKind(part, 'component') && part.size === parts.length && part.inputs.value === whole && part.inputs.index === i;
  if (parts.every(isInOrder)) return whole;
  // A typed vector has units on every part or on none, zeros apart.
  const units = parts.filter((part) => part !== 0).map((part) => typeof part === 'string' && part.replace(/^\S+/, ''));
  const isTyped = !parts.some((part) => isSym(part) || typeof part === 'boolean') && new Set(units).size <= 1;
  return isTyped ? `(${parts.join(', ')})` : vector(parts);
}

/** Every call in a term, each after those that it uses. It looks inside only those that it `enters`. */
export const callsIn = (term: Operand, enters: (call: Sym) => boolean = () => true): Sym[] =>
  dependenciesFirst([term].filter(isSym), (call) => (enters(call) ? symsIn(call) : []));

/** The calls in a term that hold a reference, each after those that it uses. */
export const liveCallsIn = (term: Operand): Sym[] =>
  dependenciesFirst([term].filter(isSym), (call) => symsIn(call).filter(({ isLive }) => isLive));

/** Whether two terms were written alike. Only their last few steps are compared. */
export function sameTerm(a: Operand | undefined, b: Operand | undefined, depth = 8): boolean {
  if (a === b || !isSym(a) || !isSym(b) || depth === 0) return a === b;
  const sockets = Object.keys(a.inputs);
  const isAlike = a.type === b.type && a.output === b.output && a.settings === b.settings && !capabilitiesOf(a).literal;
  return isAlike && !a.rows && sockets.every((socket) => sameTerm(a.inputs[socket], b.inputs[socket], depth - 1));
}

/** A copy of a call, with those of its inputs that `replacements` has changed. */
export function withInputs(call: Sym, replacements: ReadonlyMap<Operand, Operand>): Sym {
  const inputs = Object.entries(call.inputs).map(([socket, input]) => [socket, replacements.get(input) ?? input]);
  return { ...call, inputs: Object.fromEntries(inputs) };
}

/** Hash-consing: a function that gives the first call that it was given of those written alike. */
export function interner(): (call: Sym) => Sym {
  const [calls, numbers] = [new Map<string, Sym>(), new Map<Sym, number>()];
  const numberOf = (input: Sym): unknown => numbers.get(input) ?? numbers.set(input, numbers.size).get(input);
  return (call) => {
    const inputs = Object.entries(call.inputs).map(([name, input]) => [name, isSym(input) ? [numberOf(input)] : input]);
    const key = JSON.stringify([call.type, call.output, call.settings, call.rows, inputs]);
    if (!calls.has(key)) calls.set(key, call);
    return calls.get(key) as Sym;
  };
}
