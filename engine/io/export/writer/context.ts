import { ModelError } from '../../../base/model/problem.ts';
import type { Literal } from '../../../base/model/types.ts';
import { PRECEDENCE } from '../../../base/syntax/operators.ts';
import { bracketed } from '../../../base/syntax/printed.ts';
import type { IndexSet } from '../../../compute/mesh/index-set.ts';
import { isContinuous, sameNodes, type Mesh } from '../../../compute/mesh/mesh.ts';
import type { Swarm } from '../../../compute/swarm/swarm.ts';
import {
  settingsOf,
  type SettingSpecs,
  type SettingValues,
  type TableSetting,
} from '../../../graph/declaration/settings.ts';
import { meshOf, siteOf, type Place } from '../../../graph/declaration/values.ts';
import { isNamed, type Instance, type Lowered } from '../../../graph/lowering/instance.ts';
import { NodeContext } from '../../../graph/lowering/node-context.ts';
import { SPELLINGS } from '../underworld2/nodes/index.ts';
import * as codes from './code.ts';
import { asFunction, localRows } from './data.ts';
import type { Plotter } from './figure-units.ts';
import { figureInPython } from './figures.ts';
import { literalCode } from './literal.ts';
import type { Code, PythonContext, Spelt } from './spelling.ts';
import { comment } from './text.ts';
import type { Outputs, Writing } from './writing.ts';

/** The `PythonContext` of one node. */
class Speller implements Plotter {
  readonly node: NodeContext;
  readonly value: PythonContext['value'];
  readonly unitChoices: Plotter['unitChoices'];
  readonly maths = codes.maths;
  readonly choice = codes.choice;
  readonly tuple = codes.tuple;
  readonly measured = codes.measured;
  readonly toDouble = codes.toDouble;
  readonly converted = codes.converted;
  readonly #writer: Writing;
  readonly #instance: Instance;

  constructor(writer: Writing, lowered: Lowered) {
    this.#writer = writer;
    this.unitChoices = writer.unitChoices;
    this.#instance = lowered.instance;
    this.value = lowered.value as PythonContext['value'];
    this.node = new NodeContext(writer.survey.lowering, { ...lowered, reads: [], warnings: [], audits: [] });
  }

  get outputs(): string[] {
    return this.#instance.outputs.map(({ name }) => name);
  }

  settings<Specs extends SettingSpecs>(definition: { settings?: Specs }): SettingValues<Specs> {
    return settingsOf(definition.settings, this.node.call);
  }

  get inPlace(): boolean {
    return this.#writer.survey.shapes.changesInPlace(this.#instance);
  }

  get gathers(): boolean {
    return this.#writer.survey.sharing.gathers(this.#instance.call);
  }

  get holdsData(): boolean {
    return this.#writer.survey.holdsData(this.value as Swarm);
  }

  isUnpartitioned(place: Place): boolean {
    return this.#writer.survey.sharing.wholeFor(place) !== undefined;
  }

  get isIntegratedSparsely(): boolean {
    const { evaluations, sharing } = this.#writer.survey;
    const own = evaluations
      .flatMap(({ variables }) => variables)
      .filter(({ lowered }) => lowered.instance.call === this.node.call);
    return own.some((variable) => variable.lowered.site.integrates && sharing.seeksSparseParticles(variable));
  }

  operator(a: Code, symbol: string, b: Code): Code {
    // In a physical law, a bare 0 is a socket that was left alone, such as the height of the surface.
    const isIdle = ({ text }: Code): boolean => text === '0.0' && this.#instance.scope.isQuiet;
    if ((symbol === '+' || symbol === '-') && isIdle(b)) return a;
    if (symbol === '+' && isIdle(a)) return b;
    return symbol === '-' && isIdle(a) ? codes.maths('-', b) : codes.operator(a, symbol, b);
  }

  uses(output: string): boolean {
    return this.#writer.survey.isUsed(this.#instance, output);
  }

  code(socket: string): Code {
    const [writer, instance] = [this.#writer, this.#instance];
    return writer.bind(instance, socket, asFunction(writer, instance, writer.socket(instance, socket)));
  }

  object(socket: string): string {
    return codes.asObject(this.code(socket)).text;
  }

  #receiver(socket: string): string {
    return bracketed(codes.asObject(this.code(socket)), PRECEDENCE.atom);
  }

  numbers(socket: string): Code {
    const code = this.code(socket);
    if (codes.isPlain(code)) return code;
    return codes.tuple(this.node.numbers(socket).map((value) => codes.numberCode(value, code.type)));
  }

  floats(socket: string): Code {
    return codes.converted(this.numbers(socket), 'double');
  }

  ints(socket: string): Code {
    return codes.converted(this.numbers(socket), 'int');
  }

  literal(literal: Literal): Code {
    return literalCode(literal, this.#writer.model);
  }

  fill(template: string): string {
    return template.replace(
      /\{([\w.]+)(?::(float|int))?\}(?=([.[])?)/g,
      (_, socket: string, type?: string, next?: string) => {
        if (type) return (type === 'int' ? this.ints(socket) : this.floats(socket)).text;
        return next ? this.#receiver(socket) : this.code(socket).text;
      },
    );
  }

  meshOf(socket: string): string {
    const place = this.node.get(socket, 'place');
    const { text, mesh } = this.code(socket);
    const isSubmesh = place.kind === 'mesh' && !isContinuous(place.element);
    return (
      mesh ??
      text + (isSubmesh ? '.generator.geometryMesh' : { mesh: '', swarm: '.mesh', indexSet: '.object' }[place.kind])
    );
  }

  /** Whether it reads a submesh at the nodes of a place, some of which a process only borrows. */
  #lacksBorrowedNodes(socket: string): boolean {
    const place = this.node.get(socket, 'place');
    const variables = this.#writer.survey.variablesReadBy(this.#instance);
    const readsSubmesh = variables.some(({ mesh, swarm }) => !swarm && !isContinuous(mesh.element));
    return place.kind !== 'swarm' && isContinuous(meshOf(place).element) && readsSubmesh;
  }

  pointsOf(socket: string): string {
    return this.fill(this.#lacksBorrowedNodes(socket) ? `own_nodes({${socket}})` : `{${socket}}`);
  }

  on(socket: string, placeSocket: string, place = this.object(placeSocket)): string {
    const isBrought = this.gathers && !codes.isPlain(this.code(socket));
    return isBrought ? `brought_to(${place}, ${this.object(socket)})` : this.object(socket);
  }

  integrand(socket: string, placeSocket: string): string {
    const { kind } = this.node.get(placeSocket, 'place');
    // On a wall Underworld multiplies it by a mask, which takes doubles.
    const code = kind === 'indexSet' ? codes.toDouble(this.code(socket)) : this.code(socket);
    if (!this.gathers || codes.isPlain(code)) return code.text;
    return `${kind === 'mesh' ? 'at_gauss_points' : 'brought_to'}(${this.meshOf(placeSocket)}, ${codes.asObject(code).text})`;
  }

  /** Whether a socket is a variable of another copy of a place's mesh, whose rows are for the same nodes. */
  #isVariableOfCopy(socket: string, place: Mesh | IndexSet): boolean {
    const own = this.node.fn(socket, siteOf(place)).nodal?.mesh;
    const mesh = meshOf(place);
    return own !== undefined && sameNodes(own, mesh) && !this.#writer.survey.shapes.areOneObject(own, mesh);
  }

  valuesOn(socket: string, placeSocket: string): string {
    const place = this.code(placeSocket);
    const raw = this.#writer.socket(this.#instance, socket);
    const where = this.node.get(placeSocket, 'place');
    if (raw.data && where.kind !== 'indexSet') return localRows(raw, where, place);
    if (codes.isPlain(raw)) return raw.text;
    if (where.kind !== 'swarm' && this.#isVariableOfCopy(socket, where))
      return `${this.#receiver(socket)}.data${where.kind === 'indexSet' ? `[${this.#receiver(placeSocket)}.data]` : ''}`;
    if (this.gathers) return `from_other_mesh(${this.object(socket)}, ${place.text})`;
    if (this.#lacksBorrowedNodes(placeSocket))
      return `at_nodes(${this.object(socket)}, ${place.text}, ${this.node.fn(socket, siteOf(where)).parts.length})`;
    return `${this.#receiver(socket)}.evaluate(${place.text})`;
  }

  table(setting: TableSetting, columns?: number): Code {
    return this.#writer.tables.array(setting, this.#instance.owner, columns);
  }

  lasting(text: string): string {
    return this.#instance.isInModel ? text : `keep_alive(${text})`;
  }

  declare(value: Spelt): Code {
    return this.#writer.declare(this.#instance, codes.toCode(value));
  }

  local(suffix: string, value: Spelt): Code {
    return this.#writer.local(this.#instance, suffix, codes.toCode(value));
  }

  statement(...lines: string[]): void {
    this.#writer.suite.add(...lines);
  }

  once(line: string): void {
    this.#writer.suite.addOnce(line);
  }

  comment(text: string): void {
    this.#writer.suite.append(comment(text));
  }
}

/** Writes a node by the spelling in its declaration. */
export function spell(writer: Writing, lowered: Lowered): Outputs {
  const { instance } = lowered;
  const { definition, outputs, call } = instance;
  const spelling = definition?.family === 'Figure' ? figureInPython : SPELLINGS[call.type];
  if (!spelling) throw new ModelError(`Underworld has nothing like ${definition?.title}`);
  const speller = new Speller(writer, lowered);
  const spelt = typeof spelling === 'string' ? speller.fill(spelling) : spelling(speller);
  const isSplit = typeof spelt === 'object' && 'outputs' in spelt;
  const code = codes.toCode(isSplit ? spelt.whole : spelt);
  const typed = lowered.value?.kind === 'function' && !isSplit ? { ...code, type: lowered.value.type } : code;
  const whole = writer.finish(instance, typed);
  const parts = isSplit ? spelt.outputs : {};
  const wanted = isNamed(call) ? outputs : outputs.filter(({ name }) => name === lowered.output);
  return Object.fromEntries(wanted.map(({ name }) => [name, () => codes.toCode(parts[name]?.(whole.text) ?? whole)]));
}
