// A rheology that reads a velocity which nothing solves for is drawn at its least strain rate, and looks like a result.
import type { Problem } from '../../base/model/problem.ts';
import { wiresInto } from '../../base/model/types.ts';
import { distinctBy } from '../../base/util/lists.ts';
import { dependenciesFirst } from '../../base/util/order.ts';
import type { Expr } from '../../compute/compile/expression.ts';
import { need, type Task } from '../../compute/runtime/resource.ts';
import type { Fn } from '../declaration/values.ts';
import type { Lowered } from './instance.ts';
import type { Lowering } from './lowering.ts';

type Velocity = NonNullable<Fn['nodal']>;

const fnOf = ({ value }: Lowered): Fn | undefined => (value?.kind === 'function' ? value : undefined);

/** What keeps a strain rate of zero from giving zero: a floor, or a division by it. */
const BOUNDS: readonly Expr['op'][] = ['add', 'max', 'min', 'div', 'pow'];

/** The first functions that bound a strain rate, each with the velocity that the rate is of. `all` has sources first. */
function rheologiesAmong(all: readonly Lowered[]): [Lowered, Velocity][] {
  const rates = new Map<Lowered, Velocity>();
  const found: [Lowered, Velocity][] = [];
  for (const lowered of all) {
    const fn = fnOf(lowered);
    const read = lowered.reads.find((each) => rates.has(each));
    const velocity = read ? rates.get(read) : fn?.shape === 'tensor' && lowered.reads.map(fnOf)[0]?.nodal;
    if (!fn || !velocity) continue;
    const isScalar = read && [fn, fnOf(read)].every((each) => each?.parts.length === 1);
    if (isScalar && BOUNDS.includes(fn.parts[0].op)) found.push([lowered, velocity]);
    else rates.set(lowered, velocity);
  }
  return found;
}

export function* rheologiesAtRest({ model, root }: Lowering, all: readonly Lowered[]): Task<Problem[]> {
  const figures = all.filter(({ value }) => value?.kind === 'figure');
  const drawn = rheologiesAmong(dependenciesFirst(figures, ({ reads }) => reads));
  // Whatever is given to a system or an action may be changed by it, unless it is switched off.
  const solvers = all.filter(
    ({ instance: { outputs, call } }) =>
      ['system', 'action'].includes(outputs[0]?.kind) && call.settings?.solve !== false,
  );
  const solved = new Set(
    solvers
      .flatMap(({ instance }) => root.nodes.get(instance.owner) ?? [])
      .flatMap(wiresInto)
      .map(({ from }) => from),
  );
  const hasSystem = all.some(
    ({ instance }) => instance.outputs[0]?.kind === 'system' && instance.inputs.has('viscosity'),
  );

  const problems: Problem[] = [];
  for (const [{ instance }, { identity, values }] of distinctBy(drawn, ([lowered]) => lowered.instance.path)) {
    const isOwn = model.nodes.some(({ name }) => name === identity);
    if (!identity || !isOwn || solved.has(identity) || (yield* need(values)).some(Boolean)) continue;
    problems.push({
      ...instance.place,
      severity: 'warning',
      code: 'not-solved',
      message: `it is drawn at its least strain rate, because nothing solves for ${identity}, which is zero everywhere`,
      fixes: hasSystem ? [] : [{ label: 'Add flow', node: instance.owner, command: 'addFlow' }],
    });
  }
  return problems;
}
