// Which of a time loop's actions are rows of its Run, and which are left out or serve only its output.
import { operatorOf } from '../../../base/syntax/operators.ts';
import { isVariable } from '../../../graph/nodes/catalogue.ts';
import { because, periodIn } from '../core/pass.ts';
import { bare, currentCallsIn, hasResults, unaliased, unknownIn } from '../core/readings.ts';
import { clausesOf, isConditional, isSym, sameTerm, withRows, type Operand, type Sym } from '../core/terms.ts';
import { OWN_ITERATION, type Action, type Run } from '../core/timeline.ts';

const MOST_ROWS = 60;

const nameOf = ({ changes: [changed] }: Action): string =>
  changed.hint ?? (isVariable(changed) ? 'a variable' : 'the mesh');

/** A system that is solved again and again until some test holds is iterated by hand. */
function withoutRepeats(rows: readonly Action[], run: Run): Action[] {
  return rows.filter((row, i) => {
    const isRepeat = (other: Action): boolean => other.owner === row.owner && row.role !== 'sets';
    const isSuperseded =
      row.when !== undefined &&
      rows.some((other, k) => isRepeat(other) && k !== i && (other.when === undefined || k > i));
    const first = rows.find(isRepeat);
    const isIterated = isSuperseded && row.role === 'solves' && first !== row && first?.at === row.at;
    if (isIterated) delete first.node.inputs.iterations;
    if (row.when !== undefined && row.role !== 'sets') {
      const what = isIterated ? OWN_ITERATION : 'the test under which an action is done';
      run.leftOut.push({ what, at: row.at });
    }
    return !isSuperseded;
  });
}

/** Whether an action fills a variable only now and then, or one of the loop's own, as it would to save it. */
export function isForOutput({ role, node, changes: [changed], when }: Action, run?: Run): boolean {
  if (!run || role !== 'sets' || !isVariable(changed)) return false;
  if (run.scratch.has(changed) || when === undefined) return run.scratch.has(changed);
  const [[, value] = [changed, changed]] = clausesOf(node.inputs.value as Sym);
  return Boolean(periodIn(when) ?? unknownIn(when)) && !currentCallsIn(value).includes(changed);
}

/** The rows of a Run. `readers` are the model's other terms, such as its figures. What is lost is added to `leftOut`. */
export function rowsOf(given: readonly Action[], run: Run, readers: readonly Operand[]): Action[] {
  const actions = withoutRepeats(given, run);
  const isLost = ({ role, node }: Action): boolean => role === 'sets' && Boolean(unknownIn(node));
  const needed = new Set(
    [...readers, run.dt ?? 0, ...Object.values(run.inputs)].flatMap((term) => currentCallsIn(term ?? 0)),
  );
  const kept = new Set<Action>();
  for (let count = -1; count < kept.size;) {
    count = kept.size;
    for (const action of actions) {
      if (kept.has(action) || (isForOutput(action, run) && !needed.has(action.changes[0]))) continue;
      kept.add(action);
      for (const call of isLost(action) ? [] : currentCallsIn(action.node)) needed.add(call);
    }
  }
  for (const action of actions.filter((each) => kept.has(each) && isLost(each)))
    run.leftOut.push({ what: because(`a change of ${nameOf(action)}`, action.node), at: action.at });
  for (const [call, omission] of run.doubts) if (needed.has(call)) run.leftOut.push(omission);
  const rows = actions.filter((action) => kept.has(action) && !isLost(action));
  if (rows.length > MOST_ROWS)
    run.leftOut.push({ what: `all but the first ${MOST_ROWS} actions of a step`, at: rows[MOST_ROWS].at });
  return rows.slice(0, MOST_ROWS);
}

/** The numbers that a term is the least of, whether it says `min` or tests which is less. */
function limitsOf(term: Operand): Operand[] {
  const call = unaliased(term);
  if (!isSym(call)) return [term];
  if (call.kind === 'least') return [call.inputs.a, call.inputs.b].flatMap(limitsOf);
  const [[test, yes] = [], more] = isConditional(call) ? clausesOf(call) : [];
  const sign = isSym(test) && !more ? operatorOf(test.type)?.symbol : undefined;
  if (!isSym(test) || !sign || !/^[<>]/.test(sign)) return [term];
  const [less, greater] = (sign[0] === '<' ? [test.inputs.a, test.inputs.b] : [test.inputs.b, test.inputs.a]).map(bare);
  const isLeast = sameTerm(less, bare(yes)) && sameTerm(greater, bare(call.inputs.otherwise));
  return isLeast ? [call.inputs.otherwise, yes].flatMap(limitsOf) : [term];
}

export function timeStepOf(dt: Operand): Sym {
  const call = unaliased(dt);
  const factors =
    isSym(call) && hasResults(call) && operatorOf(call.type)?.symbol === '*' ? [call.inputs.a, call.inputs.b] : [];
  const [share, rest] = [factors.find((factor) => !hasResults(factor)), factors.find(hasResults)];
  const rows = limitsOf(share === undefined ? dt : (rest as Operand)).map((limit) => ({ limit }));
  return withRows('timeStep', rows, { share }, { hint: 'time_step' });
}
