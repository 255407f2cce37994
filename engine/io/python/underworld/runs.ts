import { inRow } from '../../../base/model/types.ts';
import { dependenciesFirst } from '../../../base/util/order.ts';
import { isSym, sym, symsIn, type Operand, type Sym } from '../core/terms.ts';

function plus(a: Operand, b: Operand): Operand {
  if (typeof a === 'number' && typeof b === 'number') return a + b;
  return a === 0 ? b : b === 0 ? a : sym('add', { a, b });
}

/** How often `part` runs at a point where `whole` is evaluated: once for each use, but not in a branch that is not taken. */
export function runsOf(part: Sym, whole: Sym): Operand {
  const runs = new Map<Operand | undefined, Operand>([[part, 1]]);
  const runsIn = (term: Operand | undefined): Operand => runs.get(term) ?? 0;

  /** The same choice, between how often each branch and the tests before it run `part`. */
  function byBranch({ type, rows = [], inputs }: Sym): Operand {
    const branches: Record<string, Operand> = {};
    let tests = runsIn(inputs.key);
    for (const row of rows) {
      const socket = inRow(type === 'map' ? 'value' : 'then', row);
      tests = plus(tests, runsIn(inputs[inRow('when', row)]));
      branches[socket] = plus(tests, runsIn(inputs[socket]));
    }
    // With no "otherwise", a point that takes no branch fails anyway.
    if ('otherwise' in inputs) branches.otherwise = plus(tests, runsIn(inputs.otherwise));
    const [first, ...rest] = Object.values(branches);
    return rest.every((other) => other === first) ? first : sym(type, { ...inputs, ...branches }, { rows });
  }

  for (const call of dependenciesFirst([whole], (next) => symsIn(next).filter(({ isLive }) => isLive))) {
    if (call === part) continue;
    const isChoice = (call.type === 'conditional' || call.type === 'map') && Boolean(call.rows?.length);
    runs.set(call, isChoice ? byBranch(call) : Object.values(call.inputs).filter(isSym).map(runsIn).reduce(plus, 0));
  }
  return runsIn(whole);
}
