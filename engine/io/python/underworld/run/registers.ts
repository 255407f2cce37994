// A Run's only memory is its variables, so a number or an array that is wanted later is kept in one.
import { ModelError } from '../../../../base/model/problem.ts';
import type { SceneContext } from '../../core/context.ts';
import { componentsOf, joined, outputOf, sym, toDouble, type Operand, type Sym } from '../../core/terms.ts';
import { Mesh } from '../mesh.ts';
import { Swarm } from '../swarm.ts';

export interface Register {
  variable: Sym;
  /** What it holds, with the type of what was put in. */
  contents: Operand;
  /** The node that puts a value in. */
  update(value: Operand): Sym;
}

/** A variable that starts as `first`: on a place's points, or else the same at each node of the first mesh. */
export function registerFor(
  ctx: SceneContext,
  first: Operand,
  kind: { size: number; isBool: boolean },
  hint: string,
  on?: Sym,
): Register {
  const { objects } = ctx.scene;
  const place = on ?? objects.find((made) => made instanceof Mesh)?.sym();
  if (!place) throw new ModelError('a time loop with no mesh is not read');
  const isSwarm = objects.some((made) => made instanceof Swarm && made.sym() === place);
  const value = toDouble(first);
  const variable = isSwarm
    ? sym('swarmVariable', { swarm: place, value }, { hint })
    : sym('meshVariable', { mesh: place, value }, { hint });
  const anyNode = (part: Operand): Operand => outputOf(sym('minMax', { value: part, over: place }), 'max');
  const numbers = on ? variable : joined(componentsOf(variable, kind.size).map(anyNode));
  return {
    variable,
    contents: kind.isBool ? sym('greater', { a: numbers, b: 0 }) : numbers,
    update: (next) => sym('update', { variable, value: toDouble(next) }, { hint: `keep_${hint}` }),
  };
}
