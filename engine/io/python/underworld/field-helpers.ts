// What the functions of `python/helpers/fields.ts` stand for.
import { itemsOf } from '../core/items.ts';
import { native, type Native } from '../core/natives.ts';
import { isTrue } from '../core/operators.ts';
import type { Run } from '../core/run.ts';
import { sym, withRows, type Operand } from '../core/terms.ts';
import { refuseValue, type Value } from '../core/values.ts';
import { Fn, termOf } from './function.ts';
import { IndexSet } from './index-set.ts';
import { meshOf } from './mesh.ts';
import { swarmOf } from './swarm.ts';

export function fieldHelpers(run: Run): Record<string, Native> {
  const now = (value: Value): Operand => run.binder.bind(termOf(value));
  const steady = native('mesh diffusivity heating expansivity reference flux rows', (mesh, ...given) => {
    const [diffusivity, heating, expansivity, reference, flux] = given.slice(0, -1).map(now);
    const rows = itemsOf(run, given[given.length - 1]).map((row) => {
      const [nodes, value] = itemsOf(run, row);
      return { on: nodes instanceof IndexSet ? nodes.sym() : refuseValue(nodes, 'an index set'), is: now(value) };
    });
    const inputs = { mesh: meshOf(mesh).sym(), diffusivity, heating, expansivity, reference, flux };
    return new Fn(run, withRows('steadyTemperature', rows, inputs));
  });
  const overburden = native('mesh density gravity smooth', (mesh, density, gravity, smooth) => {
    const inputs = { mesh: meshOf(mesh).sym(), density: now(density), gravity: now(gravity) };
    return new Fn(run, sym('overburden', inputs, { settings: isTrue(run, smooth) ? { smooth: true } : {} }));
  });
  const within = native('swarm test', (given, test) => {
    const swarm = swarmOf(given);
    const term = sym('nodesWithin', { swarm: swarm.sym(), test: now(test) });
    return new IndexSet(run, swarm.mesh, { key: `within at ${run.statements}`, term });
  });
  return { steady_temperature: steady, overburden, nodes_within: within };
}
