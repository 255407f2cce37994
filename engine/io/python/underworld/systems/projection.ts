import type { SceneContext } from '../../core/context.ts';
import { classOf, memberOf, native, type Native } from '../../core/natives.ts';
import { wholeOf } from '../../core/numbers.ts';
import { sym, toDouble } from '../../core/terms.ts';
import { PyObject, type PyValue } from '../../core/values.ts';
import { Fn, termOf } from '../function.ts';
import { swarmTerm } from '../swarm.ts';
import { meshVariableOf, type Variable } from '../variable.ts';

/** Fills a mesh variable with the projection of a function, as that is now. */
export function project(ctx: SceneContext, variable: Variable, fn: PyValue, swarm: PyValue, isAverage = true): void {
  ctx.timeline.pass?.flush();
  const inputs = { mesh: variable.owner.sym(), value: toDouble(termOf(fn)), swarm: swarmTerm(swarm) };
  const node = sym('projection', inputs, { settings: isAverage ? {} : { method: 'least squares' } });
  variable.becomeField(ctx.scene.binder.bind(node));
}

class Projection extends PyObject {
  readonly typeName = 'MeshVariable_Projection';
  readonly #ctx: SceneContext;
  readonly #variable: Variable;
  readonly #own = new Map<string, PyValue>();
  readonly #solve: Native;

  constructor(ctx: SceneContext, variable: Variable, fn: PyValue, swarm: PyValue, type: PyValue) {
    super();
    const isAverage = type === null || wholeOf(ctx, type) === 0;
    this.#ctx = ctx;
    this.#variable = variable;
    this.#solve = native('', () => project(ctx, variable, this.#own.get('fn') ?? null, swarm, isAverage));
    this.setAttribute('fn', fn);
  }

  override attribute(name: string): PyValue | undefined {
    return this.#own.get(name) ?? memberOf({ solve: this.#solve }, name);
  }

  override setAttribute(name: string, value: PyValue): void {
    const held = name === 'fn' ? new Fn(this.#ctx, termOf(value)) : value;
    if (held instanceof Fn && name === 'fn') this.#variable.projects = held;
    this.#ctx.undoLog.set(this.#own, name, held);
  }
}

export const projectionClass = (ctx: SceneContext): Native =>
  classOf(
    'MeshVariable_Projection',
    'meshVariable fn voronoi_swarm type',
    (variable, fn, swarm, type) => new Projection(ctx, meshVariableOf(variable), fn, swarm, type),
  );
