import { ModelError } from '../../../base/model/problem.ts';
import { dependenciesFirst } from '../../../base/util/order.ts';
import { givenPoints } from '../../../compute/runtime/points.ts';
import { arrayOf, toArray } from '../core/arrays.ts';
import { gathered, spelledOut, valuesOf, warnOfFixedRows } from '../core/columns.ts';
import { memberOf, native, spellings, type Members } from '../core/natives.ts';
import { doubleTerm, OPERATIONS, plainTerm, toNum, wholeOf } from '../core/numbers.ts';
import type { Run } from '../core/run.ts';
import {
  asInt,
  componentsOf,
  isSym,
  joined,
  rewrite,
  sym,
  symsIn,
  withRows,
  type Operand,
  type Sym,
} from '../core/terms.ts';
import {
  NdArray,
  Num,
  Opaque,
  PyError,
  PyObject,
  refuseValue,
  Seq,
  type Domain,
  type NumType,
  type Place,
  type Value,
} from '../core/values.ts';

/** Results at more points than this are plain numbers, and not a node. */
const MOST_EVALUATED = 8;

/** A mesh, an index set or a swarm. */
export abstract class Located extends PyObject {
  abstract domain(): Domain;
  abstract override sym(): Sym;
}

/** An Underworld function. */
export class Fn extends PyObject {
  readonly typeName: string = 'Function';
  protected readonly run: Run;
  term: Operand;
  /** The script has evaluated it at what may be one plain number. */
  mayTakeOneNumber = false;

  constructor(run: Run, term: Operand) {
    super();
    // Every call may have to be named, laid out and checked.
    run.spend(100);
    this.run = run;
    this.term = term;
  }

  override sym(): Operand {
    return this.run.binder.bind(this.term);
  }

  override suggestName(name: string): void {
    if (isSym(this.term)) this.term.hint ??= name;
  }

  protected members(): Members {
    return spellings([
      ['_fncself', this],
      ['evaluate evaluate_global', native('inputData inputType', (where) => evaluated(this.run, this, where))],
      [
        'integrate',
        native('mesh', (mesh) =>
          integral(this.run, this, mesh instanceof Located ? mesh : refuseValue(mesh, 'a mesh')),
        ),
      ],
    ]);
  }

  override attribute(name: string): Value | undefined {
    return memberOf(this.members(), name);
  }

  override adoptedBy(owner: PyObject): Value {
    const { term, run } = this;
    return Object.assign(new Fn(run, term), {
      attribute: (name: string) => owner.attribute?.(name) ?? this.attribute(name),
    });
  }

  override item(key: Value): Value {
    return new Fn(this.run, sym('component', { value: this.term, index: wholeOf(this.run, key) }));
  }

  override operate(operator: string, other: Value, isReflected: boolean): Value | undefined {
    if (operator === '==' || operator === '!=') {
      if (other !== null)
        this.run.warn(
          `${operator} does not compare Underworld functions point by point; write (a >= b) & (a <= b), or use a map`,
        );
      return (other === this) === (operator === '==');
    }
    // What is not known may well be a function.
    const isUnknown = other instanceof Opaque || (other instanceof Num && other.value === undefined);
    const node = Object.hasOwn(OPERATIONS, operator) ? OPERATIONS[operator][1] : undefined;
    if (
      !node ||
      operator === '%' ||
      operator === '//' ||
      (isReflected && /^(\*\*|[&|^])$/.test(operator) && !isUnknown)
    )
      return undefined;
    // Exponents and comparisons take any type, so an int need not be marked as one.
    const term = /^(\*\*|[<>]=?)$/.test(operator) && other instanceof Num ? other.term : termOf(other);
    return new Fn(this.run, sym(node, isReflected ? { a: term, b: this.term } : { a: this.term, b: term }));
  }

  override unary(operator: string): Value | undefined {
    return operator === '-' ? new Fn(this.run, sym('negate', { value: this.term })) : undefined;
  }

  override truth(): boolean {
    this.run.warn(
      'an Underworld function is always true to Python\'s "and", "or", "not" and "if"; use &, | or a conditional',
    );
    return true;
  }
}

/** What `Function.convert` makes of a value. */
export function termOf(value: Value): Operand {
  if (value instanceof Fn) return value.term;
  if (value instanceof Opaque) return value.placeholder();
  if (value instanceof Num && value.countOf) return (value.term as Sym).inputs.value;
  const items = value instanceof Seq ? value.items : value instanceof NdArray && !value.over ? value.nums : [value];
  if (items.length === 0 || items.length > 1000) return refuseValue(value, 'a function');
  if (items.some((item) => item instanceof Num && item.place))
    throw new ModelError('a function is made here for each point of a loop, which is not read');
  // A count is an int already, under the cast that arithmetic needs.
  if (value instanceof Num && value.countOf && isSym(value.term)) return value.term.inputs.value;
  if (items.every((item): item is Num => item instanceof Num && item.type === 'int'))
    return asInt(
      joined(items.map(({ term }) => term)),
      items.map((item) => item.value),
    );
  if (items[0] === value)
    return value instanceof Num || typeof value === 'boolean' ? toNum(value).term : refuseValue(value, 'a function');
  const parts = items.map(termOf);
  return parts.some((part) => typeof part === 'string' && part.startsWith('int'))
    ? withRows(
        'vector',
        parts.map((part) => ({ part })),
      )
    : joined(parts);
}

/** A function's values as Python's numbers. Where it has an error it is taken for a scalar, and shows that error later. */
export function numsOf(run: Run, term: Operand, where: Sym | number, place?: Place, result = term, rows = 1): Num[] {
  let [type, size]: [NumType, number] = ['float', 1];
  try {
    const fn = run.probe.describe(term, where);
    [type, size] = [fn.type === 'double' ? 'float' : fn.type, fn.parts.length];
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
  }
  const whole = type === 'int' ? sym('double', { value: result }) : result;
  return componentsOf(whole, size * rows).map((part) => new Num(type, undefined, part, { place }));
}

function onDomain(run: Run, term: Operand, domain: Domain, isOver: boolean): NdArray {
  const nums = numsOf(run, term, domain.place.sym(), domain.place);
  return arrayOf(nums[0].type, nums, isOver ? [nums.length] : [1, nums.length], isOver ? domain : undefined);
}

const isInput = (term: Operand): boolean => isSym(term) && term.type === 'input';
/** `(a, b)[0]` is `a`. */
function partOf({ type, inputs: { value, index } }: Sym): Operand | undefined {
  const isOfVector = type === 'component' && isSym(value) && value.type === 'vector';
  return isOfVector ? Object.values(value.inputs)[index as number] : undefined;
}

const TAKES_NO_INPUT = /^(integral|evaluate)$/;
const MOVES_WITH_POINTS = /^(integral|evaluate|meshVariable|swarmVariable|inSet|data)$/;
const READS_ITS_OWN_INPUT = /^(meshVariable|swarmVariable|gradient|sol[A-Z].*|inSet|data)$/;

/** A function of `position` in place of its input, unless it holds something that has no socket for that. */
function composed(run: Run, term: Operand, position: Operand, fixed = TAKES_NO_INPUT): Operand | undefined {
  if (isInput(position)) return term;
  const isFixed = ({ type }: Sym): boolean => fixed.test(type);
  const calls = isSym(term) ? dependenciesFirst([term], (call) => (isFixed(call) ? [] : symsIn(call))) : [];
  run.spend(20 * calls.length);
  if (calls.some((call) => !isFixed(call) && READS_ITS_OWN_INPUT.test(call.type))) return undefined;
  return rewrite(
    term,
    (call) => (isInput(call) ? position : (partOf(call) ?? call)),
    (call) => !isFixed(call),
  );
}

function atPoints(run: Run, term: Operand, points: NdArray): NdArray {
  const size = points.shape.at(-1) ?? 1;
  const count = points.cells.length / size;
  if (points.shape.length > 2 || size > 3 || !(count > 0))
    throw new PyError('ValueError', 'these are not points to evaluate at');
  if (count > MOST_EVALUATED || run.isUnlinked) {
    const values = run.probe.values(term, givenPoints(size, valuesOf(run, points)));
    return arrayOf(numsOf(run, term, size)[0].type, Array.from(values), [count, values.length / count]);
  }
  const parts = points.nums.map((num) => plainTerm(run, num));
  const rows = Array.from({ length: count }, (_, row) => ({ at: joined(parts.slice(row * size, (row + 1) * size)) }));
  const nums = numsOf(run, term, size, undefined, withRows('evaluate', rows, { value: term }), count);
  return arrayOf(nums[0].type, nums, [count, nums.length / count]);
}

/** `.evaluate` takes a snapshot: it binds the function to what its variables hold now. */
function evaluated(run: Run, fn: Fn, where: Value): Value {
  fn.mayTakeOneNumber ||= where instanceof Opaque || where instanceof Num;
  if (where instanceof Opaque) return where.derived();
  const live = isSym(fn.term)
    ? dependenciesFirst([fn.term], (call) => symsIn(call).filter(({ isLive }) => isLive))
    : [];
  if (where instanceof Located) {
    for (const { watch } of live) watch?.(where.sym(), fn.term as Sym);
    const domain = where.domain();
    const now = composed(run, fn.sym(), domain.place.movingTo ?? sym('input'), MOVES_WITH_POINTS);
    if (now === undefined) throw new ModelError('a gradient or a solution is not read at points that are being moved');
    return onDomain(run, now, domain, true);
  }
  const term = fn.sym();
  if (where === null) {
    const nums = numsOf(run, term, 0);
    return arrayOf(nums[0].type, nums, [1, nums.length]);
  }
  const points = toArray(run, where);
  fn.mayTakeOneNumber ||= points.shape.at(-1) === 1;
  const place =
    points.over?.place ?? points.cells.find((cell): cell is Num => cell instanceof Num && Boolean(cell.place))?.place;
  for (const { watch } of live) watch?.(givenPoints(points.shape.at(-1) ?? 1, valuesOf(run, points)), fn.term as Sym);
  const own = run.depth.walks > 0 && !place && fn.attribute('data');
  if (own instanceof NdArray) run.readElsewhere.add(own.buffer);
  if (!place) return atPoints(run, term, points);
  const domain = points.over ?? { place };
  const moved = composed(run, term, joined(points.nums.map((num) => num.term)));
  if (moved !== undefined) return onDomain(run, moved, domain, Boolean(points.over));
  const size = points.cells.length;
  const everywhere = spelledOut(run, arrayOf('float', [...points.cells], [size], domain));
  const { cells, buffer } = gathered(run, atPoints(run, term, everywhere), domain);
  warnOfFixedRows(run);
  return arrayOf(buffer.type, cells, points.over ? [cells.length] : [1, cells.length], points.over);
}

export function integral(run: Run, fn: Value, over: Located): NdArray {
  const value = run.binder.bind(fn instanceof Num ? doubleTerm(fn) : termOf(fn));
  const node = sym('integral', { value, over: over.sym() });
  return arrayOf(
    'float',
    numsOf(run, node, 0).map(({ term }) => new Num('float', undefined, term)),
  );
}
