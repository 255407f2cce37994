import { wire } from '../../../base/model/build.ts';
import { unusedName } from '../../../base/model/names.ts';
import { tryOrUndefined } from '../../../base/model/problem.ts';
import { emptyModel, type Input, type ModelNode, type Term, type Wire } from '../../../base/model/types.ts';
import { parseLiteral } from '../../../base/syntax/literal.ts';
import { NAMED_NUMBERS } from '../../../base/syntax/parser.ts';
import { printFormula } from '../../../graph/formula/print.ts';
import { socketsOf } from '../../../graph/lowering/sockets.ts';
import { isVariable } from '../../../graph/nodes/catalogue.ts';
import { isKind, isSym, symsIn, type Operand, type Sym } from '../core/terms.ts';
import { nameNodes } from './naming.ts';
import { axisOf, partition, isDefaultInput } from './partition.ts';
import type { Root } from './roots.ts';
import { callsOf } from './simplify.ts';

type Body = Pick<ModelNode, 'type' | 'inputs' | 'settings' | 'rows'>;

/** Arithmetic on typed numbers alone, such as `2*pi/3`, fits in a Constant. */
const fitsInConstant = (text: string): boolean =>
  !/[a-z] *[-+*/]|"/i.test(text.replaceAll('pi', '1')) && tryOrUndefined(() => parseLiteral(text))?.type === 'double';

class NodeWriter {
  readonly #names: Map<Sym, string>;
  readonly #formulae: Set<Sym>;

  constructor(names: Map<Sym, string>, formulae: Set<Sym>) {
    this.#names = names;
    this.#formulae = formulae;
  }

  #wireTo(call: Sym): Wire | undefined {
    const name = this.#names.get(call);
    return name === undefined ? this.#outputWire(call) : wire(name);
  }

  #outputWire({ kind, inputs, output }: Sym): Wire | undefined {
    return kind === 'output' ? wire(this.#names.get(inputs.node as Sym) as string, output) : undefined;
  }

  /** The coordinate that a term is, unless it has a name of its own that is not that of its axis. */
  #axisOf(term: Sym): string | undefined {
    const axis = axisOf(term);
    return (this.#names.get(term) ?? axis) === axis ? axis : undefined;
  }

  #axesIn(call: Sym): string[] {
    return symsIn(call).flatMap((input) => this.#axisOf(input) ?? (this.#wireTo(input) ? [] : this.#axesIn(input)));
  }

  #formula(root: Sym): Body {
    const inputs: Record<string, Input> = {};
    const sockets = new Map<string, string>();
    const taken = new Set([...NAMED_NUMBERS.keys(), ...this.#axesIn(root)]);
    const socketFor = (source: Wire): Term => {
      const wanted = source.output ? `${source.from}_${source.output}` : source.from;
      const key = `${source.from}.${source.output}`;
      const socket = sockets.get(key) ?? unusedName(wanted, taken);
      sockets.set(key, socket);
      taken.add(socket);
      inputs[socket] = source;
      return wire(socket);
    };
    const termOf = (term: Operand): Term => {
      if (!isSym(term)) return term;
      const isRoot = term === root;
      const axis = isRoot ? axisOf(term) : this.#axisOf(term);
      if (axis) return wire(axis);
      const source = isRoot ? this.#outputWire(term) : this.#wireTo(term);
      if (source) return socketFor(source);
      if (term.kind === 'alias') return termOf(term.inputs.value);
      const operands = Object.entries(term.inputs).map(([socket, input]) => [socket, termOf(input)]);
      return { type: term.type, rows: term.rows, inputs: Object.fromEntries(operands) };
    };
    const text = printFormula(termOf(root));
    return sockets.size === 0 && fitsInConstant(text)
      ? { type: 'constant', inputs: { value: text }, settings: {} }
      : { type: 'formula', inputs, settings: { text } };
  }

  body(call: Sym): Body {
    if (this.#formulae.has(call)) return this.#formula(call);
    const defaults = new Map(socketsOf(call, emptyModel()).inputs.map((socket) => [socket.name, socket.default]));
    const isDefault = (socket: string, input: Operand): boolean =>
      isDefaultInput(call, input) || (isVariable(call) && socket === 'value' && input === defaults.get(socket));
    const inputs = Object.entries(call.inputs)
      .filter(([socket, input]) => !isDefault(socket, input))
      .map(([socket, input]) => [socket, isSym(input) ? this.#wireTo(input) : input]);
    const { type, settings, rows } = call;
    return { type, inputs: Object.fromEntries(inputs), settings: { ...settings }, ...(rows && { rows }) };
  }

  /** A second name for a node. */
  alias(call: Sym): Body | undefined {
    const name = this.#names.get(call) as string;
    const [output] = socketsOf(call.kind === 'output' ? { type: 'formula' } : call, emptyModel()).outputs;
    if (output.kind === 'figure') return undefined;
    const socket = NAMED_NUMBERS.has(name) ? 'value' : name;
    if (output.kind === 'function')
      return { type: 'formula', inputs: { [socket]: wire(name) }, settings: { text: socket } };
    // A copy of a source would be another mesh or swarm, with variables of its own.
    return isKind(call, 'source', 'unknown')
      ? { type: 'placeholder', inputs: { value: wire(name) }, settings: { kind: output.kind } }
      : this.body(call);
  }
}

/** The nodes for some roots, each after those that it is wired from. */
export function nodesOf(roots: readonly Root[]): ModelNode[] {
  const calls = callsOf(roots);
  const { nodes, formulae } = partition(roots, calls);
  const names = nameNodes(roots, calls, { nodes, formulae });
  const writer = new NodeWriter(names, formulae);
  const notes = new Map(roots.map(({ name, note }) => [name, note]));
  const node = (name: string, body: Body, note?: string): ModelNode => ({
    name,
    position: { x: 0, y: 0 },
    ...body,
    ...((notes.get(name) ?? note) && { note: notes.get(name) ?? note }),
  });
  const aliases = roots.flatMap(({ term, name }) => {
    const body = name && names.get(term) !== name ? writer.alias(term) : undefined;
    return name && body ? [node(name, body)] : [];
  });
  return [...[...nodes].map((call) => node(names.get(call) as string, writer.body(call), call.note)), ...aliases];
}
