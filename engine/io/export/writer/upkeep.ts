import { append } from '../../../base/util/lists.ts';
import type { Instance, Lowered } from '../../../graph/lowering/instance.ts';
import { isSetUp } from './changes.ts';
import { isPlain, numberCode, tuple, type Code } from './code.ts';
import type { Writer } from './writer.ts';

/**
 * In a graph a measurement follows the state. In a script it is a number, which goes out of date, as does a function
 * that was built from it. So such a node's statements are repeated whenever it is needed again. But a system keeps the
 * functions that it was made with: a node that is kept holds each changing number in a constant, which is set again.
 */
export class Upkeep {
  /** The nodes whose statements are repeated. */
  readonly repeated = new Set<string>();
  /** The statements that bring each of the others up to date. */
  readonly refreshes = new Map<string, string[]>();
  readonly #writer: Writer;
  /** The repeated functions that each node is built from. */
  readonly #builtFrom = new Map<string, string[]>();
  readonly #once = new Set<string>();
  readonly #constants = new Map<string, Code>();

  constructor(writer: Writer) {
    this.#writer = writer;
  }

  #isKept(owner: string): boolean {
    return this.#writer.hints.has(owner, 'is kept');
  }

  /** Says that a node's statements can run only once. */
  keep(owner: string): void {
    this.#once.add(owner);
  }

  #keepWithSources(owner: string): void {
    if (!this.repeated.has(owner)) return;
    // A set visits what is added to it on the way.
    const kept = new Set([owner]);
    for (const next of kept) {
      this.#writer.hints.add(next, 'is kept');
      for (const source of this.#builtFrom.get(next) ?? []) kept.add(source);
    }
  }

  refresh(owner: string, lines: readonly string[]): void {
    for (const line of lines) append(this.refreshes, owner, line);
  }

  #changes(lowered: Lowered): boolean {
    return this.#writer.analysis.changes.dependencies(lowered).size > 0;
  }

  /** Notes the statements that an instance has come to. */
  written(instance: Instance, lines: readonly string[]): void {
    const { owner, definition, isInModel } = instance;
    const { analysis } = this.#writer;
    const measures = (one: Lowered): boolean =>
      one.instance === instance && one.output !== (definition?.reports && 'value') && this.#changes(one);
    if (definition?.measures && definition.lower && analysis.loweredIn(owner).some(measures)) {
      if (this.#isKept(owner)) this.refresh(owner, lines);
      else this.repeated.add(owner);
    }
    const hasVariables = (): boolean => analysis.setUpIn(owner).some(({ value }) => value?.kind !== 'indexSet');
    if (isInModel && (this.#once.has(owner) || hasVariables())) this.#keepWithSources(owner);
  }

  /** An output as `user` should have it. */
  handOver(source: Lowered, code: Code, user: Lowered): Code {
    const [from, { owner }] = [source.instance.owner, user.instance];
    if (isSetUp(user) || !this.#changes(source)) return code;
    if (isPlain(code) && this.#isKept(owner)) return this.#held(source, code, user.instance);
    const isRepeatedFunction = !isPlain(code) && from !== owner && this.repeated.has(from);
    if (isRepeatedFunction) append(this.#builtFrom, owner, from);
    if (isRepeatedFunction || isPlain(code)) this.repeated.add(owner);
    if (this.#isKept(owner)) this.keep(owner);
    return code;
  }

  #held({ instance, output }: Lowered, code: Code, user: Instance): Code {
    const { target, analysis, body } = this.#writer;
    const key = `${user.owner} ${code.text}`;
    const known = this.#constants.get(key);
    if (known) return known;
    // Working a number out may fail before the solve, so that waits unless the set-up needs it.
    const zero = tuple((code.items ?? [code]).map(({ type }) => numberCode(0, type)));
    const { made, setting } = target.changeable(analysis.setUpIn(user.owner).length > 0 ? code : zero);
    const word = instance.isInModel && instance.outputs.length === 1 ? instance.owner : output;
    const constant = { ...this.#writer.local(user, word, made), type: code.type };
    this.refresh(user.owner, body.collect(() => body.add(setting(constant.text, code.text)))); // oxfmt-ignore
    this.#constants.set(key, constant);
    return constant;
  }
}
