import { ModelError, type Fix } from '../../../base/model/problem.ts';
import { inRow, isWire, rowKeys, unusedRowKey, type Term } from '../../../base/model/types.ts';
import { commonUnits, condition, wholeNumber, type AnyContext } from '../../declaration/checks.ts';
import { defineNode } from '../../declaration/definition.ts';
import { clockIn } from '../../declaration/state.ts';
import { NOWHERE } from '../../declaration/values.ts';
import { duration, STABLE_STEP } from './actions.ts';

const HAVE_STABLE_STEPS = ['advect', 'advectionDiffusion'];

/** A fix that puts a Time step before a row, limited by each action that has a stable step. */
function addTimeStep(context: AnyContext, before: string): Fix[] {
  const limits = context.rows.flatMap((row): Term[] => {
    const input = context.call.inputs?.[inRow('action', row)];
    const source = context.model.nodes.find(({ name }) => isWire(input) && name === input.from);
    return source && HAVE_STABLE_STEPS.includes(source.type) ? [{ from: source.name, output: STABLE_STEP.name }] : [];
  });
  const rows = rowKeys(Math.max(1, limits.length));
  const inputs = Object.fromEntries(limits.map((limit, i) => [inRow('limit', rows[i]), limit]));
  const added = unusedRowKey(context.rows);
  return context.fix('Add a Time step', {
    rows: context.rows.flatMap((row) => (inRow('action', row) === before ? [added, row] : row)),
    inputs: { [inRow('action', added)]: { type: 'timeStep', rows, inputs } },
  });
}

export const run = defineNode({
  type: 'run',
  title: 'Run',
  family: 'Time',
  help: 'The time loop. It does its actions in order, adds dt to the time, and begins again until one of its rules stops it. A system that it does not list is solved once, before it starts.',
  keywords: ['time loop', 'simulate', 'play', 'evolve', 'run_for', 'steps'],
  takesAnyType: true,
  inputs: [
    { name: 'steps', optional: true, placeholder: 'no limit', afterRows: true },
    {
      name: 'until',
      optional: true,
      placeholder: 'no limit',
      afterRows: true,
      help: 'The model time at which it stops.',
    },
    { name: 'while', optional: true, placeholder: 'always', afterRows: true, help: 'It stops once this is false.' },
    {
      name: 'every',
      label: 'save every',
      optional: true,
      placeholder: '10',
      afterRows: true,
      help: 'Steps between the checkpoints of an exported script.',
    },
  ],
  rowInputs: [{ name: 'action', kind: 'action', optional: true, placeholder: 'nothing' }],
  initialRows: 3,
  addRowLabel: 'Add an action',
  outputs: [{ name: 'value', label: 'run', kind: 'run' }],
  settings: {
    solveFirst: {
      kind: 'flag',
      label: 'Solve before the loop',
      default: false,
      help: 'For a loop that moves things first, and solves last.',
    },
    finalSolve: {
      kind: 'flag',
      label: 'Solve after the loop',
      default: true,
      help: 'The model then ends with a flow that belongs to its last state.',
    },
    leftOut: {
      kind: 'texts',
      label: 'Left out of the preview',
      default: [] as string[],
      help: "What an imported script's loop does, and this Run does not.",
    },
  },
  lower(context) {
    const first = context.model.nodes.find(({ type, bypass }) => type === 'run' && !bypass);
    if (context.identity !== context.name) throw new ModelError('a Run cannot be inside a group');
    if (first && first !== context.call) throw new ModelError(`a model has one Run, and this one's is ${first.name}`);
    const { solveFirst, finalSolve, leftOut } = context.settings;
    for (const thing of leftOut)
      context.warn(`the preview leaves out ${thing}, so it differs from the script`, { code: 'left-out' });

    const sockets = context.rows.map((row) => inRow('action', row)).filter((socket) => context.has(socket));
    if (sockets.length === 0) throw new ModelError('it has nothing to do: wire a system or an action to it');
    const actions = sockets.map((socket) => context.get(socket, 'action'));
    const timings = actions.map((action) => (action.kind === 'action' ? action.timing : undefined));
    if (timings.includes('uses') && !timings.includes('chooses')) {
      const socket = sockets[timings.indexOf('uses')];
      throw new ModelError('nothing chooses the time step', { socket, fixes: addTimeStep(context, socket) });
    }
    if (timings.slice(0, Math.max(0, timings.indexOf('chooses'))).includes('uses'))
      context.warn('an action comes before the Time step, so it uses the previous dt, which at first is 0');
    if (context.has('until') && !timings.includes('chooses'))
      throw new ModelError('it has no Time step, so the time never passes', { socket: 'until' });
    if (context.has('until'))
      commonUnits(context, [duration(context, clockIn(context.state)), context.fn('until', NOWHERE)], 'compares');
    if (context.has('while')) condition(context, 'while', NOWHERE);

    const moves = timings.findIndex(Boolean);
    const whole = (socket: string, least: number): number | undefined =>
      context.has(socket) ? wholeNumber(context, socket, least) : undefined;
    return {
      kind: 'run',
      actions: sockets,
      leading: actions.slice(0, moves < 0 ? undefined : moves).findLastIndex(({ kind }) => kind === 'system') + 1,
      systems: new Map(
        actions.flatMap((action, i) => (action.kind === 'system' ? [[sockets[i], action.identity]] : [])),
      ),
      steps: whole('steps', 0),
      until: context.has('until') ? context.number('until') : undefined,
      hasTest: context.has('while'),
      every: whole('every', 1),
      solveFirst,
      finalSolve,
    };
  },
});
