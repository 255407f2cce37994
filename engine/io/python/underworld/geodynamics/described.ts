import { ModelError } from '../../../../base/model/problem.ts';
import { memberOf, Native, nativeClass, type Members } from '../../core/natives.ts';
import type { Run } from '../../core/run.ts';
import { numOf, Opaque, PyObject, type Arguments, type Value } from '../../core/values.ts';
import { Quantity } from '../../library/quantity.ts';
import { powersOf } from '../../library/unit-powers.ts';

/** Parameters in their order, each with its default. Text that starts with a number is a quantity. */
export type Parameters = Record<string, number | string | boolean | null>;

export function defaultsOf(run: Run, parameters: Parameters): Map<string, Value> {
  const valueOf = (usual: Parameters[string]): Value => {
    if (typeof usual === 'number') return numOf(usual);
    const quantity = typeof usual === 'string' && /^(-?\d\S*) (.+)$/.exec(usual);
    return quantity ? new Quantity(run, numOf(Number(quantity[1])), powersOf(quantity[2])) : usual;
  };
  return new Map(Object.entries(parameters).map(([name, usual]) => [name, valueOf(usual)]));
}

/** Every parameter's value in a call. */
export function argumentsOf(run: Run, parameters: Parameters, { positional, named }: Arguments): Map<string, Value> {
  const names = Object.keys(parameters);
  const extra =
    positional.length > names.length ? names.length + 1 : [...named.keys()].find((key) => !names.includes(key));
  if (extra) throw new ModelError(`the argument ${extra} is not read`);
  return new Map([
    ...defaultsOf(run, parameters),
    ...positional.map((value, i) => [names[i], value] as const),
    ...named,
  ]);
}

/** A function whose parameters have defaults. */
export const withDefaults = (
  run: Run,
  parameters: Parameters,
  body: (given: Record<string, Value>) => Value | void,
): Native => new Native((args) => body(Object.fromEntries(argumentsOf(run, parameters, args))) ?? null);

/** An object that only describes something, such as a flow law. Its attributes become graph when they are needed. */
export class Described extends PyObject {
  readonly typeName: string;
  /** The first name that it was assigned to. */
  hint?: string;
  protected readonly run: Run;
  readonly #attributes: Map<string, Value>;
  readonly #era: number;

  constructor(run: Run, typeName: string, attributes: Map<string, Value>) {
    super();
    run.spend(100);
    this.run = run;
    this.typeName = typeName;
    this.#attributes = attributes;
    this.#era = run.timeLoops;
  }

  /** None, if it has no such attribute. */
  get(name: string): Value {
    return this.#attributes.get(name) ?? null;
  }

  set(name: string, value: Value): void {
    this.run.journal.set(this.#attributes, name, value);
  }

  /** Whether it is still in its initial state. If not, says that the statement is passed over. */
  admits(): boolean {
    if (this.#era < this.run.timeLoops) this.run.skip('what changes the model after the time loop is passed over');
    return this.#era === this.run.timeLoops;
  }

  protected members(): Members {
    return {};
  }

  override attribute(name: string): Value | undefined {
    const member = memberOf(this.members(), name);
    return member === undefined ? this.#attributes.get(name) : member;
  }

  override setAttribute(name: string, value: Value): void {
    if (this.admits()) this.set(name, value);
  }

  override suggestName(name: string): void {
    this.hint ??= name;
  }

  override entrust(unknown: Opaque): void {
    this.run.warn(
      `something unknown is given this ${this.typeName}, and is taken to leave it as it is: ${unknown.reason}`,
    );
  }

  protected attributes(): Map<string, Value> {
    return new Map(this.#attributes);
  }
}

export const describedClass = (
  run: Run,
  name: string,
  parameters: Parameters,
  make: (attributes: Map<string, Value>) => Described,
): Native => nativeClass(name, new Native((args) => make(argumentsOf(run, parameters, args))));
