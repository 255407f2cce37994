// Phase changes. They happen as a model runs, and before that only if the script asks.
import type { SceneContext } from '../../core/context.ts';
import { fill } from '../../core/indexing.ts';
import { itemsOf } from '../../core/items.ts';
import type { Members } from '../../core/natives.ts';
import { arithmetic } from '../../core/numbers.ts';
import { operate } from '../../core/operators.ts';
import { component, sym } from '../../core/terms.ts';
import { int, Unknown, refuseValue, type PyValue } from '../../core/values.ts';
import { list } from '../../core/values/collections.ts';
import { getAttribute } from '../../library/access.ts';
import { nonDimensional } from '../../library/scaling.ts';
import { Fn } from '../function.ts';
import { ParameterSet, parameterClass } from './parameter-set.ts';
import type { State } from './state.ts';

export function phaseMembers(ctx: SceneContext): Members {
  const change = (condition: PyValue, result: PyValue): ParameterSet =>
    new ParameterSet(ctx, 'PhaseChange', new Map(Object.entries({ condition, result })));
  const height = (): Fn => new Fn(ctx, component(sym('input'), 1));
  return {
    PhaseChange: parameterClass(ctx, 'PhaseChange', { condition: null, result: null }, (given) =>
      change(given.get('condition') ?? null, given.get('result') ?? null),
    ),
    WaterFill: parameterClass(ctx, 'WaterFill', { sealevel: null, water_material: null }, (given) =>
      change(
        operate(ctx, '<', height(), nonDimensional(ctx, given.get('sealevel') ?? null)),
        getAttribute(ctx, given.get('water_material') ?? null, 'index'),
      ),
    ),
  };
}

/** Each change sees the materials that those before it left. */
export function changePhases(state: State): void {
  const { ctx } = state;
  const { data } = state.variable('materialField');
  for (const material of state.materials) {
    for (const change of itemsOf(ctx, material.get('phase_changes') ?? list([]))) {
      if (change instanceof Unknown) return fill(ctx, data, change);
      if (!(change instanceof ParameterSet)) return refuseValue(change, 'a phase change');
      const holds = state.whereHolds(change.get('condition'));
      const isOfIt = arithmetic(ctx, '==', data.nums[0], int(material.index));
      fill(ctx, data, change.get('result'), arithmetic(ctx, '&', holds, isOfIt));
      ctx.timeline.pass?.flush();
    }
  }
}
