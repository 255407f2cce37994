import { ModelError } from '../../../base/model/problem.ts';
import type { Literal } from '../../../base/model/types.ts';
import type { NumberType } from '../../../base/syntax/literal.ts';
import { PRECEDENCE } from '../../../base/syntax/operators.ts';
import { bracketed } from '../../../base/syntax/printed.ts';
import type { Context } from '../../../graph/declaration/context.ts';
import {
  settingsOf,
  type SettingSpecs,
  type SettingValues,
  type TableSetting,
} from '../../../graph/declaration/settings.ts';
import type { Value } from '../../../graph/declaration/values.ts';
import { isNamed, type Instance, type Lowered } from '../../../graph/lowering/instance.ts';
import { NodeContext } from '../../../graph/lowering/node-context.ts';
import { converted, isPlain, measured, numberCode, toCode, tuple, type Code, type CodeLike } from './code.ts';
import { literalCode } from './literal.ts';
import type { Outputs, Writer } from './writer.ts';

/**
 * What a spelling sees of its node: its sockets as code, and where to put statements. Long lines are broken later.
 * Whatever a user typed must go through `literal`, `table` or the functions of `text.ts`.
 */
export class NodeWriter {
  readonly writer: Writer;
  readonly instance: Instance;
  /** The node as it was lowered, and what it was lowered to. */
  readonly node: Context;
  readonly value: Value;
  readonly lowered: Lowered;

  constructor(writer: Writer, lowered: Lowered) {
    this.writer = writer;
    this.instance = lowered.instance;
    this.lowered = lowered;
    this.value = lowered.value as Value;
    this.node = new NodeContext(writer.analysis.lowering, { ...lowered, reads: [], warnings: [], audits: [] });
  }

  /** The node's settings, with the types that its declaration gives them. */
  settings<Specs extends SettingSpecs>(definition: { settings?: Specs }): SettingValues<Specs> {
    return settingsOf(definition.settings, this.node.call);
  }

  /** Whether anything is wired from an output. */
  uses(output: string): boolean {
    return this.writer.analysis.isUsed(this.instance, output);
  }

  /** A socket in whichever form it has, to be an argument. */
  code(socket: string): Code {
    const { writer, instance } = this;
    return writer.bind(instance, socket, writer.stored(instance, writer.socket(instance, socket)));
  }

  /** A socket as an object, even if it is a plain number. */
  object(socket: string): string {
    return this.writer.target.asObject(this.code(socket)).text;
  }

  /** A socket that does not depend on position, as a plain number or a tuple of them. */
  numbers(socket: string, type: NumberType = 'double'): Code {
    const code = this.code(socket);
    const plain = isPlain(code) ? code : tuple(this.node.numbers(socket).map((value) => numberCode(value, code.type)));
    return converted(plain, type);
  }

  /** A socket that has no input, as the plain number that it is when the line runs. */
  now(socket: string, type?: NumberType): Code {
    const code = this.code(socket);
    const plain = isPlain(code) ? code : measured(this.writer.target.evaluated(code), 1, code.type);
    return type ? converted(plain, type) : plain;
  }

  /** Fills in `{socket}` as by `code`, `{socket}.method` as an object, and `{socket:double}` or `{socket:int}`. */
  fill(template: string): string {
    const slot = /\{([\w.]+)(?::(double|int))?\}(?=([.[])?)/g;
    return template.replace(slot, (_, socket: string, type?: NumberType, next?: string) => {
      const code = type ? this.numbers(socket, type) : this.code(socket);
      return next && !type ? bracketed(this.writer.target.asObject(code), PRECEDENCE.atom) : code.text;
    });
  }

  literal(literal: Literal): Code {
    return literalCode(literal, this.writer);
  }

  /** A table as a NumPy array, with its first `columns` only. */
  table(setting: TableSetting, columns?: number): Code {
    return this.writer.tables.array(setting, this.instance.owner, columns);
  }

  /** Assigns to the node's own name, so that statements can follow. */
  declare(value: CodeLike): Code {
    return this.writer.declare(this.instance, toCode(value));
  }

  /** Assigns to a new name that ends in `suffix`. */
  local(suffix: string, value: CodeLike): Code {
    return this.writer.local(this.instance, suffix, toCode(value));
  }

  /** Adds lines, before the node's own assignment unless `declare` has made that. */
  statement(...lines: string[]): void {
    this.writer.body.add(...lines);
  }

  /** Says where the script may fail or differ from the graph. */
  caution(message: string): void {
    this.writer.cautions.push([this.instance.owner, message]);
  }

  /** Leaves the node out, with a caution that says why. */
  refuse(message: string): never {
    return this.writer.refuse(this.instance, message);
  }

  /** Says that its objects are made once, and go on using the functions that they were made with. */
  keep(): void {
    this.writer.upkeep.keep(this.instance.owner);
  }

  /** Lines that fill the variable that it has made. They run again whenever that is needed and out of date. */
  fills(...lines: string[]): void {
    this.keep();
    if (!this.instance.isInModel) this.statement(...lines);
    if (this.instance.isInModel || this.changes()) this.writer.upkeep.refresh(this.instance.owner, lines);
  }

  /** Lines that do what the node does, wherever the script has it done. */
  acts(lines: readonly string[], variables: string[] = []): void {
    const { acts, body } = this.writer;
    acts.set(this.instance.identity, {
      lowered: this.lowered,
      lines: body.collect(() => body.add(...lines)),
      variables,
    });
  }

  /** Reads sockets for lines that run at each use, and so need no changing number to be held for them. */
  atEachUse<T>(read: () => T): T {
    const { writer } = this;
    const { user } = writer;
    if (this.instance.isInModel) writer.user = undefined;
    try {
      return read();
    } finally {
      writer.user = user;
    }
  }

  /** What the node reads through a socket, at a site where it reads it. */
  readsOf(read: (node: Context) => unknown): Lowered[] {
    const reads: Lowered[] = [];
    read(new NodeContext(this.writer.analysis.lowering, { ...this.lowered, reads, warnings: [], audits: [] }));
    return reads;
  }

  /** Whether solving or stepping changes what it reads, or else some of that. */
  changes(reads: readonly Lowered[] = [this.lowered]): boolean {
    return this.writer.analysis.changes.dependencies(...reads).size > 0;
  }
}

/** Writes a node by its entry in the target's table. */
export function spell(writer: Writer, lowered: Lowered): Outputs {
  const { instance, value } = lowered;
  const { definition, outputs, call } = instance;
  const spelling = writer.target.spellings[call.type];
  if (!spelling) throw new ModelError(`${writer.target.name} has nothing like ${definition?.title}`);
  if (typeof spelling === 'object') throw new ModelError(`it is not supported in ${writer.target.name}`);
  const py = new NodeWriter(writer, lowered);
  const result = typeof spelling === 'string' ? py.fill(spelling) : (spelling(py) ?? '');
  const isSplit = typeof result === 'object' && 'outputs' in result;
  const code = toCode(isSplit ? result.whole : result);
  const whole = writer.finish(instance, value?.kind === 'function' && !isSplit ? { ...code, type: value.type } : code);
  const parts = isSplit ? result.outputs : {};
  const wanted = isNamed(call) ? outputs : outputs.filter(({ name }) => name === lowered.output);
  return Object.fromEntries(wanted.map(({ name }) => [name, () => toCode(parts[name]?.(whole.text) ?? whole)]));
}
