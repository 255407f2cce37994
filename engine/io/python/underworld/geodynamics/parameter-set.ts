import { ModelError } from '../../../../base/model/problem.ts';
import type { SceneContext } from '../../core/context.ts';
import { memberOf, Native, nativeClass, type Members } from '../../core/natives.ts';
import { numOf, PyObject, Seq, Unknown, type Arguments, type PyValue } from '../../core/values.ts';
import { PintQuantity } from '../../library/quantity.ts';
import { powersOf } from '../../library/unit-powers.ts';
import { Fn } from '../function.ts';

/** Parameters in their order, each with its default. Text that starts with a number is a quantity. */
export type Parameters = Record<string, number | string | boolean | null>;

export function defaultsOf(ctx: SceneContext, parameters: Parameters): Map<string, PyValue> {
  const valueOf = (usual: Parameters[string]): PyValue => {
    if (typeof usual === 'number') return numOf(usual);
    const quantity = typeof usual === 'string' && /^(-?\d\S*) (.+)$/.exec(usual);
    return quantity ? new PintQuantity(ctx, numOf(Number(quantity[1])), powersOf(quantity[2])) : usual;
  };
  return new Map(Object.entries(parameters).map(([name, usual]) => [name, valueOf(usual)]));
}

/** Every parameter's value in a call. */
export function argumentsOf(
  ctx: SceneContext,
  parameters: Parameters,
  { positional, named }: Arguments,
): Map<string, PyValue> {
  const names = Object.keys(parameters);
  const extra =
    positional.length > names.length ? names.length + 1 : [...named.keys()].find((key) => !names.includes(key));
  if (extra) throw new ModelError(`the argument ${extra} is not read`);
  return new Map([
    ...defaultsOf(ctx, parameters),
    ...positional.map((value, i) => [names[i], value] as const),
    ...named,
  ]);
}

/** A function whose parameters have defaults. */
export const withDefaults = (
  ctx: SceneContext,
  parameters: Parameters,
  body: (given: Record<string, PyValue>) => PyValue | void,
): Native => new Native((args) => body(Object.fromEntries(argumentsOf(ctx, parameters, args))) ?? null);

/** What makes an object the one that it is, and no code is taken to change. */
const IDENTITY = /^(name|mesh|swarm|top|bottom|phase_changes|passive_tracers|solver)$/;

/** An object that only describes something, such as a flow law. Its attributes become graph when they are needed. */
export class ParameterSet extends PyObject {
  readonly typeName: string;
  /** The first name that it was assigned to. */
  hint?: string;
  protected readonly ctx: SceneContext;
  override readonly slots: Map<string, PyValue>;
  readonly #timeLoops: number;

  constructor(ctx: SceneContext, typeName: string, attributes: Map<string, PyValue>) {
    super();
    ctx.budget.spend(100);
    this.ctx = ctx;
    this.typeName = typeName;
    this.slots = attributes;
    this.#timeLoops = ctx.phase.timeLoops;
  }

  /** None, if it has no such attribute. */
  get(name: string): PyValue {
    return this.slots.get(name) ?? null;
  }

  set(name: string, value: PyValue): void {
    this.ctx.undoLog.set(this.slots, name, value);
  }

  /** Whether it is still in its initial state. If not, says that the statement is passed over. */
  admits(): boolean {
    return this.ctx.scene.admits(this.#timeLoops, 'changes the model');
  }

  protected members(): Members {
    return {};
  }

  override attribute(name: string): PyValue | undefined {
    const member = memberOf(this.members(), name);
    return member === undefined ? this.slots.get(name) : member;
  }

  override setAttribute(name: string, value: PyValue): void {
    if (this.admits()) this.set(name, value);
  }

  override suggestName(name: string): void {
    this.hint ??= name;
  }

  override contents(): PyValue[] {
    return [...this.slots.values()].filter((value) => value instanceof ParameterSet);
  }

  override escapeTo(unknown: Unknown): void {
    for (const [name, value] of this.slots)
      if (!IDENTITY.test(name) && !(value instanceof Fn || value instanceof Seq))
        this.setAttribute(name, unknown.derived());
  }

  protected attributes(): Map<string, PyValue> {
    return new Map(this.slots);
  }
}

export const parameterClass = (
  ctx: SceneContext,
  name: string,
  parameters: Parameters,
  make: (attributes: Map<string, PyValue>) => ParameterSet,
): Native => nativeClass(name, new Native((args) => make(argumentsOf(ctx, parameters, args))));
