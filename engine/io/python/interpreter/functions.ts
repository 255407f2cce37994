import { Stopped } from '../core/budget.ts';
import { asIterator, dictOf } from '../core/items.ts';
import { list, PyError, PyObject, tuple, type Arguments, type Value } from '../core/values.ts';
import type { Parameter, Statement } from '../syntax/tree.ts';
import { catching } from './branches.ts';
import { RESULT, type Frame } from './frame.ts';

const DEEPEST_CALL = 120;
/** Where a method finds its class and its object, for `super()`. */
export const OWNER = '<class>';
export const SELF = '<self>';

export class PyFunction extends PyObject {
  readonly typeName = 'function';
  /** The class that it is a method of. */
  owner?: PyObject;
  readonly #home: Frame;
  readonly #name: string;
  readonly #attributes = new Map<string, Value>();
  readonly #parameters: readonly Parameter[];
  readonly #fallbacks: (Value | undefined)[];
  readonly #body: readonly Statement[];

  constructor(home: Frame, name: string, parameters: readonly Parameter[], body: readonly Statement[]) {
    super();
    this.#home = home;
    this.#name = name;
    this.#parameters = parameters;
    this.#fallbacks = parameters.map(({ fallback }) => fallback && home.evaluate(fallback));
    this.#body = body;
  }

  override attribute(name: string): Value | undefined {
    return name === '__name__' ? this.#name : this.#attributes.get(name);
  }

  override setAttribute(name: string, value: Value): void {
    this.#home.run.journal.set(this.#attributes, name, value);
  }

  #bind(names: Map<string, Value>, args: Arguments): void {
    const [positional, named] = [[...args.positional], new Map(args.named)];
    this.#parameters.forEach(({ name, gathers }, i) => {
      let value: Value | undefined;
      if (gathers === '**') value = dictOf(this.#home.run, named);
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

  override call(args: Arguments): Value {
    const frame = this.#home.inner();
    const { run, scope, interpreter } = frame;
    const { at, meshes } = run;
    run.spend(10);
    this.#bind(scope.names, args);
    if (this.owner) scope.names.set(OWNER, this.owner).set(SELF, args.positional[0] ?? null);
    try {
      if (++run.depth.calls > DEEPEST_CALL)
        throw new Stopped('it was stopped, because its functions call each other too deeply');
      catching(frame, 'return', () => frame.execute(this.#body));
    } finally {
      run.depth.calls--;
      run.at = at;
      if (run.meshes > meshes) interpreter.setUps.set(this, scope);
      else run.journal.release(scope.names);
    }
    return frame.yielded ? asIterator(run, list(frame.yielded)) : (scope.names.get(RESULT) ?? null);
  }
}
