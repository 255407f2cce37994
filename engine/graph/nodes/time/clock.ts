import { ModelError, tryOrUndefined } from '../../../base/model/problem.ts';
import { inRow } from '../../../base/model/types.ts';
import { hash } from '../../../base/util/hash.ts';
import { valuesAt } from '../../../compute/compile/evaluate.ts';
import { NO_INPUT } from '../../../compute/runtime/points.ts';
import { need, type ArrayResource } from '../../../compute/runtime/resource.ts';
import { commonUnits, scalar } from '../../declaration/checks.ts';
import { defineNode } from '../../declaration/definition.ts';
import { CLOCK, clockIn, withContents } from '../../declaration/state.ts';
import { fnOf, NOWHERE } from '../../declaration/values.ts';
import { ACTION, duration, reading, READINGS, timeUnits } from './actions.ts';

export const time = defineNode({
  type: 'time',
  title: 'Time',
  family: 'Time',
  help: "The model's time, the time step that was last chosen, and the number of the step. All are 0 until a Run has begun.",
  keywords: ['clock', 'dt', 'step', 'model time'],
  readsInput: 'never',
  givesTime: true,
  outputs: READINGS.map((name) => ({ name })),
  lower(context) {
    const name = READINGS.find((each) => each === context.output) ?? 'time';
    return fnOf([reading(context, name)], { units: name === 'step' ? undefined : timeUnits(context) });
  },
});

function refusal(dt: number): string {
  if (dt === Infinity)
    return 'nothing flows, so nothing limits the time step: add a row with the longest step that you want';
  return `the time step must be above zero, but it is ${dt}`;
}

export const timeStep = defineNode({
  type: 'timeStep',
  title: 'Time step',
  family: 'Time',
  help: "Chooses dt for the actions that follow it in a Run: a share of the least of its limits. A limit is an action's stable step, a fixed time, or any number worked out from those.",
  keywords: ['dt', 'CFL', 'Courant', 'get_max_dt'],
  inputs: [{ name: 'share', default: 1 }],
  rowInputs: [{ name: 'limit' }],
  initialRows: 1,
  addRowLabel: 'Add a limit',
  outputs: [ACTION],
  lower(context) {
    if (context.rows.length === 0) throw new ModelError('it has no limit to choose from: add one');
    const limits = context.rows.map((row) => scalar(context, inRow('limit', row), NOWHERE));
    const clock = clockIn(context.state);
    commonUnits(context, [duration(context, clock), ...limits], 'compares');
    const given = valuesAt(
      [scalar(context, 'share', NOWHERE), ...limits].map(({ parts }) => parts[0]),
      NO_INPUT,
    );
    const values: ArrayResource = {
      key: hash('time step', given.key, clock.key),
      node: context.name,
      *build() {
        const [share, ...all] = yield* need(given);
        const dt = share * Math.min(...all);
        if (!(dt > 0 && dt < Infinity)) throw new ModelError(refusal(dt), { code: 'time-step' });
        return (yield* need(clock)).with(READINGS.indexOf('dt'), dt);
      },
    };
    const share = tryOrUndefined(() => context.number('share'));
    return {
      kind: 'action',
      timing: 'chooses',
      after: withContents(context.state, { [CLOCK]: { values } }),
      shorter: share ? context.fix('Halve the time step', { inputs: { share: share / 2 } }) : [],
    };
  },
});
