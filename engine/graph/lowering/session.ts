import { ModelError } from '../../base/model/problem.ts';
import { emptyModel, type Model } from '../../base/model/types.ts';
import { evaluate, type Evaluation } from '../../compute/compile/evaluate.ts';
import type { Points } from '../../compute/runtime/points.ts';
import type { Task } from '../../compute/runtime/resource.ts';
import { Runtime } from '../../compute/runtime/runtime.ts';
import type { State } from '../declaration/state.ts';
import { isPlace, siteOf, type Fn, type Place, type Site } from '../declaration/values.ts';
import { Lowering } from './lowering.ts';
import { solved } from './solved.ts';

export const siteAt = (where: Points | Place): Site =>
  'kind' in where ? siteOf(where) : { dimension: where.dimension };

/** The current model, and a cache that outlives its versions. */
export class Session {
  readonly runtime: Runtime;
  lowering: Lowering;

  constructor(model: Model = emptyModel(), runtime = new Runtime()) {
    this.runtime = runtime;
    this.lowering = new Lowering(model);
  }

  get model(): Model {
    return this.lowering.model;
  }

  setModel(model: Model): void {
    this.lowering = new Lowering(model);
    this.runtime.nextGeneration();
  }

  /** The same model in another state, with the same cache. */
  in(state: State): Session {
    const session = new Session(this.model, this.runtime);
    session.lowering = this.lowering.in(state);
    return session;
  }

  /** The same model once its systems have been solved. Nothing is solved until a value needs it. */
  solved(): Session {
    return this.in(solved(this.lowering).state);
  }

  /** The mesh, index set or swarm that a node gives. */
  place(name: string, output?: string): Place {
    const value = this.lowering.value(name, { dimension: 2 }, output);
    if (isPlace(value)) return value;
    throw new ModelError(`${name} is not a mesh, an index set or a swarm`);
  }

  /** A node's values at points or on a place. Throws a `ModelError` if it cannot be lowered there. */
  *evaluate(name: string, where: Points | Place, output?: string): Task<Evaluation & { fn: Fn }> {
    const fn = this.lowering.fn(name, siteAt(where), output);
    return { ...(yield* evaluate(fn.parts, where)), fn };
  }
}
