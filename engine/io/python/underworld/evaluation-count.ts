import { inRow } from '../../../base/model/types.ts';
import { capabilitiesOf } from '../../../graph/nodes/catalogue.ts';
import { liveCallsIn, sym, symsIn, type Operand, type Sym } from '../core/terms.ts';

function plus(a: Operand, b: Operand): Operand {
  if (typeof a === 'number' && typeof b === 'number') return a + b;
  return a === 0 ? b : b === 0 ? a : sym('add', { a, b });
}

/** How often `part` runs at a point where `whole` is evaluated: once for each use, but not in a branch that is not taken. */
export function evaluationCount(part: Sym, whole: Sym): Operand {
  const runs = new Map<Operand | undefined, Operand>([[part, 1]]);
  const runsIn = (term: Operand | undefined): Operand => runs.get(term) ?? 0;

  /** The same choice, between how often each branch and the tests before it run `part`. */
  function byBranch({ type, rows = [], inputs }: Sym, { test, value }: Record<'test' | 'value', string>): Operand {
    const branches: Record<string, Operand> = {};
    let tests = runsIn(inputs[test]);
    for (const row of rows) {
      const socket = inRow(value, row);
      tests = plus(tests, runsIn(inputs[inRow(test, row)]));
      branches[socket] = plus(tests, runsIn(inputs[socket]));
    }
    // With no "otherwise", a point that takes no branch fails anyway.
    if ('otherwise' in inputs) branches.otherwise = plus(tests, runsIn(inputs.otherwise));
    const [first, ...rest] = Object.values(branches);
    return rest.every((other) => other === first) ? first : sym(type, { ...inputs, ...branches }, { rows });
  }

  for (const call of liveCallsIn(whole)) {
    if (call === part) continue;
    const { branches } = capabilitiesOf(call);
    runs.set(call, branches && call.rows?.length ? byBranch(call, branches) : symsIn(call).map(runsIn).reduce(plus, 0));
  }
  return runsIn(whole);
}
