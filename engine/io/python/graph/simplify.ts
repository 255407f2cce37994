import { inRow, type Literal } from '../../../base/model/types.ts';
// Takes out what the reading needed and the graph does not: casts that change nothing, and Constants with no name.
import { parseLiteral, type NumberType } from '../../../base/syntax/literal.ts';
import { dependenciesFirst } from '../../../base/util/order.ts';
import { asInt, isSym, sym, symsIn, withRows, type Operand, type Sym } from '../core/terms.ts';
import type { Root } from './roots.ts';

const GIVES_BOOL =
  /^(less|greater|lessEqual|greaterEqual|equals|and|or|xor|not|polygon|layer|box|circle|halfSpace|inSet)$/;
const HANDS_ON = /^(component|safeMaths|customException|evaluate|minMax|count|constant)$/;
/** Sockets, as `type.socket`, that take an int as gladly as a double. */
const TAKES_ANY_TYPE =
  /^((less|greater)(Equal)?\.|equals\.|power\.b|map\.key|swarm\.|(mesh|swarm)Variable\.|mesh\.|sol[A-Z]|double\.|surface\.|points\.)/;

/** A variable of floats needs a cast as an int does. */
type Stored = NumberType | 'single';

const isCast = ({ type, settings }: Sym): boolean => type === 'constant' && settings?.type === 'int';
export const callsOf = (roots: readonly Root[]): Sym[] =>
  dependenciesFirst(
    roots.map(({ term }) => term),
    symsIn,
  );

/** Each call's users, with the socket by which they use it. */
export function usersOf(calls: readonly Sym[]): Map<Sym, { user: Sym; socket: string }[]> {
  const users = new Map(calls.map((call) => [call, [] as { user: Sym; socket: string }[]]));
  for (const user of calls)
    for (const [socket, input] of Object.entries(user.inputs))
      if (isSym(input)) users.get(input)?.push({ user, socket });
  return users;
}

function literalType(literal: Literal): NumberType {
  return typeof literal === 'boolean' ? 'bool' : String(literal).startsWith('int(') ? 'int' : 'double';
}

class Simplifier {
  readonly #named: Set<Sym>;
  readonly #scaling: string;
  readonly #types = new Map<Sym, Stored>();
  readonly #replacements = new Map<Operand, Operand>();

  constructor(roots: readonly Root[], scaling: string) {
    this.#named = new Set(roots.flatMap(({ term, name }) => (name ? [term] : [])));
    this.#scaling = scaling;
  }

  replacement(term: Operand): Operand {
    return this.#replacements.get(term) ?? term;
  }

  #typeOf(term: Operand | undefined): Stored {
    return isSym(term) ? (this.#types.get(term) ?? 'double') : literalType(term ?? 0);
  }

  #ownType(call: Sym): Stored {
    const { type, settings, inputs, output } = call;
    if (GIVES_BOOL.test(type)) return 'bool';
    if (isCast(call) || output === 'count' || type === 'materials') return 'int';
    if (type === 'swarmVariable' && settings?.type !== 'double') return settings?.type === 'float' ? 'single' : 'int';
    if (type === 'conditional') return this.#typeOf(inputs['then.r1']);
    return HANDS_ON.test(type) && !output ? this.#typeOf(inputs.value) : 'double';
  }

  /** A Python int is an int in the graph, unless it is only ever wanted as a double. */
  chooseType(call: Sym, users: readonly { user: Sym; socket: string }[]): void {
    if (!call.isWhole || !(this.#named.has(call) || call.isEntry)) return;
    const wantDouble = users.filter(
      ({ user, socket }) => !isCast(user) && (user.type === 'double' || !TAKES_ANY_TYPE.test(`${user.type}.${socket}`)),
    );
    if (wantDouble.length > 0 && !users.some(({ user }) => isCast(user))) return;
    call.settings = { type: 'int' };
    for (const { user, socket } of wantDouble)
      if (user.type !== 'double') user.inputs[socket] = sym('double', { value: call });
  }

  /** What a call with nothing to do comes down to. */
  #core(call: Sym): Operand | undefined {
    const { value } = call.inputs;
    if (call.type === 'double') return this.#typeOf(value) === 'double' ? value : undefined;
    if (call.type !== 'constant') return undefined;
    if (!isCast(call) || this.#typeOf(value) === 'int') return value;
    return isSym(value) && this.#named.has(value) ? undefined : call.cast;
  }

  simplify(call: Sym): void {
    for (const [socket, input] of Object.entries(call.inputs)) {
      const replaced = this.replacement(input);
      const isIdleCast =
        isSym(replaced) &&
        replaced.type === 'double' &&
        !this.#named.has(replaced) &&
        TAKES_ANY_TYPE.test(`${call.type}.${socket}`);
      call.inputs[socket] = isIdleCast ? replaced.inputs.value : replaced;
    }
    // It was made non-dimensional before the scaling was changed.
    if (call.scaled && call.scaled.scaling !== this.#scaling)
      Object.assign(call, { type: 'constant', inputs: { value: call.scaled.value } });
    const { value } = call.inputs;
    if (
      call.type === 'constant' &&
      typeof value === 'string' &&
      literalType(value) === 'int' &&
      this.#named.has(call)
    ) {
      const { values } = parseLiteral(value);
      Object.assign(call, {
        settings: { type: 'int' },
        inputs: { value: values.length === 1 ? values[0] : value.slice(3) },
      });
    }
    this.#types.set(call, this.#ownType(call));
    const core = this.#core(call);
    if (core === undefined) return;
    if (!this.#named.has(call) && !call.isEntry) {
      if (isSym(core) && !this.#named.has(core)) core.hint ??= call.hint;
      this.#replacements.set(call, core);
    } else if (isSym(core) && !this.#named.has(core) && !core.isEntry) {
      // The name passes to what it holds.
      if (this.#named.has(call)) this.#named.add(core);
      else Object.assign(core, { isEntry: true, hint: call.hint });
      this.#replacements.set(call, core);
    } else if (call.type === 'double') Object.assign(call, isSym(core) ? { isAlias: true } : { type: 'constant' });
  }
}

/** A choice among named ints that is stored as an int, such as a material index, is an int throughout. */
function keepIndicesWhole(calls: readonly Sym[]): void {
  const users = usersOf(calls);
  const isChoice = (term: Operand): term is Sym =>
    isSym(term) && term.type === 'conditional' && users.get(term)?.length === 1;
  const valueSockets = ({ inputs }: Sym): string[] =>
    Object.keys(inputs).filter((socket) => !socket.startsWith('when'));
  for (const { type, inputs } of calls) {
    if (type !== 'swarmVariable' || !isChoice(inputs.value)) continue;
    const choices = dependenciesFirst([inputs.value], (choice) =>
      valueSockets(choice)
        .map((socket) => choice.inputs[socket])
        .filter(isChoice),
    );
    const leaves = choices.flatMap((choice) =>
      valueSockets(choice)
        .filter((socket) => !isChoice(choice.inputs[socket]))
        .map((socket) => ({ choice, socket, term: choice.inputs[socket] })),
    );
    if (!leaves.every(({ term }) => isSym(term) && term.isWhole)) continue;
    for (const { choice, socket, term } of leaves)
      choice.inputs[socket] = asInt(term, [(term as Sym).inputs.value as number]);
  }
}

/** `a if p else (b if q else c)` is one conditional with two rows. */
function flattenConditionals(roots: readonly Root[]): void {
  const calls = callsOf(roots);
  const users = usersOf(calls);
  const kept = new Set(roots.map(({ term }) => term));
  const absorbed = new Set<Sym>();
  const isAbsorbable = (term: Operand | undefined): term is Sym =>
    isSym(term) && term.type === 'conditional' && !kept.has(term) && users.get(term)?.length === 1;
  for (const call of calls.toReversed()) {
    if (call.type !== 'conditional' || absorbed.has(call)) continue;
    const chain = [call];
    for (let next = call.inputs.otherwise; isAbsorbable(next); next = next.inputs.otherwise)
      absorbed.add(chain[chain.push(next) - 1]);
    const rows = chain.flatMap(({ inputs, rows: keys = [] }) =>
      keys.map((key) => Object.fromEntries(['when', 'then'].map((socket) => [socket, inputs[inRow(socket, key)]]))),
    );
    Object.assign(call, withRows('conditional', rows, { otherwise: chain[chain.length - 1].inputs.otherwise }));
  }
}

/** Changes the calls in place. After this, one of several outputs has its node as its only input. */
export function simplify(given: readonly Root[], scaling: string): Root[] {
  for (const call of callsOf(given))
    if (call.origin) Object.assign(call, { inputs: { node: call.origin }, isWhole: false });
  keepIndicesWhole(callsOf(given));
  const simplifier = new Simplifier(given, scaling);
  for (const [call, users] of usersOf(callsOf(given))) simplifier.chooseType(call, users);
  for (const call of callsOf(given)) simplifier.simplify(call);
  const roots = given.flatMap((root) => {
    const term = simplifier.replacement(root.term);
    return isSym(term) ? [{ ...root, term }] : [];
  });
  flattenConditionals(roots);
  return roots;
}
