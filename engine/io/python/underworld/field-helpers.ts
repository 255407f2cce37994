// What the functions of `export/underworld2/helpers/fields.ts` stand for.
import type { SceneContext } from '../core/context.ts';
import { itemsOf } from '../core/items.ts';
import { native, type Native } from '../core/natives.ts';
import { isTrue } from '../core/operators.ts';
import { sym, withRows, type Operand } from '../core/terms.ts';
import { refuseValue, type PyValue } from '../core/values.ts';
import { Fn, snapshot } from './function.ts';
import { IndexSet } from './index-set.ts';
import { meshOf } from './mesh.ts';
import { swarmOf } from './swarm.ts';

export function fieldHelpers(ctx: SceneContext): Record<string, Native> {
  const now = (value: PyValue): Operand => snapshot(ctx, value);
  const steady = native('mesh diffusivity heating expansivity reference flux rows', (mesh, ...given) => {
    const [diffusivity, heating, expansivity, reference, flux] = given.slice(0, -1).map(now);
    const rows = itemsOf(ctx, given[given.length - 1]).map((row) => {
      const [nodes, value] = itemsOf(ctx, row);
      return { on: nodes instanceof IndexSet ? nodes.sym() : refuseValue(nodes, 'an index set'), is: now(value) };
    });
    const inputs = { mesh: meshOf(mesh).sym(), diffusivity, heating, expansivity, reference, flux };
    return new Fn(ctx, withRows('steadyTemperature', rows, inputs));
  });
  const overburden = native('mesh density gravity smooth', (mesh, density, gravity, smooth) => {
    const inputs = { mesh: meshOf(mesh).sym(), density: now(density), gravity: now(gravity) };
    return new Fn(ctx, sym('overburden', inputs, { settings: isTrue(ctx, smooth) ? { smooth: true } : {} }));
  });
  const within = native('swarm test', (given, test) => {
    const swarm = swarmOf(given);
    const term = sym('nodesWithin', { swarm: swarm.sym(), test: now(test) });
    return new IndexSet(ctx, swarm.mesh, { key: `within at ${ctx.flow.statements}`, term });
  });
  return { steady_temperature: steady, overburden, nodes_within: within };
}
