import { LimitExceeded } from '../core/budget.ts';
import { argumentValues } from '../core/invalidation.ts';
import { asIterator, dictOf } from '../core/items.ts';
import { listChanges, type Slots } from '../core/undo-log.ts';
import {
  Allocation,
  list,
  PyError,
  PyObject,
  tick,
  tuple,
  Unknown,
  type Arguments,
  type PyValue,
} from '../core/values.ts';
import type { Parameter, Statement } from '../syntax/tree.ts';
import { invalidateSlot, invalidateWith, withJumpTarget } from './branches.ts';
import { RESULT, type Frame } from './frame.ts';

const DEEPEST_CALL = 120;
/** Where a method finds its class and its object, for `super()`. */
export const OWNER = '<class>';
export const SELF = '<self>';

export class PyFunction extends PyObject {
  readonly typeName = 'function';
  override readonly isScripted = true;
  /** The class that it is a method of. */
  owner?: PyObject;
  readonly #home: Frame;
  readonly #name: string;
  readonly #attributes = new Map<string, PyValue>();
  readonly #parameters: readonly Parameter[];
  readonly #fallbacks: (PyValue | undefined)[];
  readonly #body: readonly Statement[];
  #hasEscaped = false;

  constructor(home: Frame, name: string, parameters: readonly Parameter[], body: readonly Statement[]) {
    super();
    this.#home = home;
    this.#name = name;
    this.#parameters = parameters;
    this.#fallbacks = parameters.map(({ fallback }) => fallback && home.evaluate(fallback));
    this.#body = body;
  }

  override attribute(name: string): PyValue | undefined {
    return name === '__name__' ? this.#name : this.#attributes.get(name);
  }

  override setAttribute(name: string, value: PyValue): void {
    this.#home.ctx.undoLog.set(this.#attributes, name, value);
  }

  #bind(names: Map<string, PyValue>, args: Arguments): void {
    const [positional, named] = [[...args.positional], new Map(args.named)];
    this.#parameters.forEach(({ name, gathers }, i) => {
      let value: PyValue | undefined;
      if (gathers === '**') value = dictOf(this.#home.ctx, named);
      else if (gathers) value = name ? tuple(positional.splice(0)) : null;
      else value = positional.length > 0 ? positional.shift() : named.has(name) ? named.get(name) : this.#fallbacks[i];
      if (value === undefined) throw new PyError('TypeError', `${this.#name}() is not given its argument ${name}`);
      if (gathers === '**') named.clear();
      named.delete(name);
      names.set(name, value);
    });
    if (positional.length + named.size > 0)
      throw new PyError('TypeError', `${this.#name}() is given an argument that it does not take`);
  }

  override changes(args: Arguments): PyValue[] {
    return [this, ...argumentValues(args)];
  }

  /** It may be called any number of times, with any arguments but those that are `known`. */
  override escapeTo(unknown: Unknown, known?: Arguments): void {
    if (this.#hasEscaped) return;
    const { positional = [], named = [] } = known ?? {};
    const given = this.#parameters
      .slice(positional.length)
      .filter(({ gathers }) => !gathers)
      .map(({ name }) => [name, unknown.derived()] as const);
    const call = (): undefined => void this.call({ positional, named: new Map<string, PyValue>([...given, ...named]) });
    this.#hasEscaped = true;
    try {
      this.#home.ctx.quietly(() => invalidateWith(this.#home.inner(), unknown, call));
    } finally {
      this.#hasEscaped = false;
    }
  }

  override call(args: Arguments): PyValue {
    const frame = this.#home.inner();
    const { ctx, scope, interpreter } = frame;
    const [{ at }, { meshes }, { mark }, began] = [ctx.diagnostics, ctx.scene, ctx.undoLog, tick()];
    ctx.budget.spend(10);
    this.#bind(scope.names, args);
    if (this.owner) scope.names.set(OWNER, this.owner).set(SELF, args.positional[0] ?? null);
    try {
      if (++ctx.flow.depth.call > DEEPEST_CALL)
        throw new LimitExceeded('it was stopped, because its functions call each other too deeply');
      withJumpTarget(frame, 'return', () => frame.execute(this.#body));
    } finally {
      ctx.flow.depth.call--;
      ctx.diagnostics.at = at;
      if (ctx.scene.meshes > meshes) interpreter.setUps.set(this, scope);
      else ctx.undoLog.release(scope.names);
    }
    if (!frame.yielded) return scope.names.get(RESULT) ?? null;
    // Its items are made at once, so what it changes on the way would be changed too early.
    const isOutside = (slots: Slots): boolean =>
      slots === scope.globals.names || (slots instanceof Allocation && slots.allocatedAt < began);
    const early = listChanges(ctx.undoLog.since(mark)).filter(([slots]) => isOutside(slots));
    const unknown = early.length > 0 && ctx.diagnostics.unknown('what a generator changes as it goes is not read');
    for (const [slots, key] of early) if (unknown) invalidateSlot(ctx, slots, key, unknown.derived());
    return asIterator(ctx, list(frame.yielded));
  }
}
