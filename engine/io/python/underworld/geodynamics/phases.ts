// Phase changes. They happen as a model runs, and before that only if the script asks.
import { fill } from '../../core/indexing.ts';
import { itemsOf } from '../../core/items.ts';
import type { Members } from '../../core/natives.ts';
import { arithmetic, toBool } from '../../core/numbers.ts';
import { operate } from '../../core/operators.ts';
import type { Run } from '../../core/run.ts';
import { sym } from '../../core/terms.ts';
import { int, Opaque, refuseValue, type Value } from '../../core/values.ts';
import { list } from '../../core/values/collections.ts';
import { getAttribute } from '../../library/access.ts';
import { nonDimensional } from '../../library/scaling.ts';
import { Fn, numsOf, termOf } from '../function.ts';
import { Described, describedClass } from './described.ts';
import type { State } from './state.ts';

export function phaseMembers(run: Run): Members {
  const change = (condition: Value, result: Value): Described =>
    new Described(run, 'PhaseChange', new Map(Object.entries({ condition, result })));
  const height = (): Fn => new Fn(run, sym('component', { value: sym('input'), index: 1 }));
  return {
    PhaseChange: describedClass(run, 'PhaseChange', { condition: null, result: null }, (given) =>
      change(given.get('condition') ?? null, given.get('result') ?? null),
    ),
    WaterFill: describedClass(run, 'WaterFill', { sealevel: null, water_material: null }, (given) =>
      change(
        operate(run, '<', height(), nonDimensional(run, given.get('sealevel') ?? null)),
        getAttribute(run, given.get('water_material') ?? null, 'index'),
      ),
    ),
  };
}

/** Each change sees the materials that those before it left. */
export function changePhases(state: State): void {
  const { run, swarm } = state;
  const { data } = state.variable('materialField');
  for (const material of state.materials) {
    for (const change of itemsOf(run, material.get('phase_changes') ?? list([]))) {
      if (change instanceof Opaque) return fill(run, data, change);
      if (!(change instanceof Described)) return refuseValue(change, 'a phase change');
      const [holds] = numsOf(run, run.binder.bind(termOf(change.get('condition'))), swarm.sym(), swarm);
      const isOfIt = arithmetic(run, '==', data.nums[0], int(material.index));
      fill(run, data, change.get('result'), arithmetic(run, '&', toBool(holds), isOfIt));
    }
  }
}
