import { dependenciesFirst } from '../../base/util/order.ts';
import { arithmeticFault } from './arithmetic-faults.ts';
import { constant, eq, select, type Expr, type Fault } from './expression.ts';

export interface NodeFault {
  node?: string;
  fault: Fault;
}

export interface LoweredFaults {
  values: Expr[];
  /** For each point, 0 or else one more than the index of its fault. Absent when nothing can fail. */
  code?: Expr;
  faults: NodeFault[];
}

/** Codes in the order of evaluation: the first that is not 0 is the one to report. */
type Codes = readonly Expr[];

const NONE: Codes = [];
const LONGEST_LIST = 8;

/** `code`, or where that is 0, `rest`. A guard's own code needs no second test. */
function orElse(code: Expr, rest: Expr): Expr {
  const [holds, then, otherwise] = code.args;
  const isGuard = code.op === 'select' && then.op === 'constant' && then.value === 0 && otherwise.op === 'constant';
  return isGuard && otherwise.value !== 0 ? select(holds, rest, otherwise) : select(eq(code, 0), rest, code);
}

const firstOf = (codes: Codes): Expr =>
  codes.length === 0 ? constant(0) : codes.reduceRight((rest, code) => orElse(code, rest));

/** Lists stay lists while they are short, so that a fault reached by two paths is tested once. */
function merge(lists: readonly Codes[]): Codes {
  const filled = lists.filter((codes) => codes.length > 0);
  if (filled.length <= 1) return filled[0] ?? NONE;
  const codes = [...new Set(filled.flat())];
  return codes.length > LONGEST_LIST ? [firstOf(codes)] : codes;
}

const isAnnotation = ({ op }: Expr): boolean => op === 'guard' || op === 'after' || op === 'safe' || op === 'trusted';

/**
 * Turns failure into data. What comes out has no annotations: every step has a value at every point, and one more
 * expression tells which points failed and why. So back ends know nothing of errors or of untaken branches.
 */
export function lowerFaults(roots: readonly Expr[]): LoweredFaults {
  const values = new Map<Expr, Expr>();
  const codes = new Map<Expr, Codes>();
  const faults: NodeFault[] = [];
  const faultCodes = new Map<Fault, number>();
  const valueOf = (expr: Expr): Expr => values.get(expr) as Expr;

  function codeFor(fault: Fault, node: string | undefined): number {
    const code = faultCodes.get(fault) ?? faults.push({ node, fault });
    faultCodes.set(fault, code);
    return code;
  }

  /** The codes of a step's arguments, counting only the branch that is taken. */
  function inherited(expr: Expr, known: Map<Expr, Codes>): Codes {
    const lists = expr.args.map((arg) => known.get(arg) ?? NONE);
    if (expr.op !== 'select') return merge(lists);
    const [condition, then, otherwise] = lists;
    if (then === otherwise) return merge([condition, then]);
    return merge([condition, [select(valueOf(expr.args[0]), firstOf(then), firstOf(otherwise))]]);
  }

  // Steps are checked once for each SafeMaths node, however many components it has.
  const watched = new Map<string | undefined, Map<Expr, Codes>>();

  function arithmeticCodes(root: Expr, node: string | undefined): Codes {
    const known = watched.get(node) ?? new Map<Expr, Codes>();
    watched.set(node, known);
    const stepsInside = (expr: Expr): readonly Expr[] =>
      expr.op === 'trusted' || expr.op === 'safe' || known.has(expr) ? [] : expr.args;
    for (const expr of dependenciesFirst([root], stepsInside)) {
      if (stepsInside(expr).length === 0) continue;
      const check = isAnnotation(expr) ? undefined : arithmeticFault(valueOf(expr), node);
      const own = check ? [select(check.fails, codeFor(check.fault, node), 0)] : NONE;
      known.set(expr, merge([inherited(expr, known), own]));
    }
    return known.get(root) ?? NONE;
  }

  function codesOf(expr: Expr): Codes {
    const [value, holds] = expr.args;
    if (expr.op === 'safe') return merge([inherited(expr, codes), arithmeticCodes(value, expr.node)]);
    if (expr.op !== 'guard') return inherited(expr, codes);
    const own = select(valueOf(holds), 0, codeFor(expr.fault, expr.node));
    return merge([codes.get(holds) ?? NONE, [own], codes.get(value) ?? NONE]);
  }

  for (const expr of dependenciesFirst(roots, ({ args }) => args)) {
    const args = expr.args.map(valueOf);
    const isUnchanged = args.every((arg, i) => arg === expr.args[i]);
    values.set(expr, isAnnotation(expr) ? args[0] : isUnchanged ? expr : { ...expr, args });
    codes.set(expr, codesOf(expr));
  }

  const failures = merge(roots.map((root) => codes.get(root) ?? NONE));
  return { values: roots.map(valueOf), code: failures.length > 0 ? firstOf(failures) : undefined, faults };
}
