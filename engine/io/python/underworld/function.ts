import { ModelError, tryOrUndefined } from '../../../base/model/problem.ts';
import { givenPoints } from '../../../compute/runtime/points.ts';
import { capabilitiesOf, definitionOf } from '../../../graph/nodes/catalogue.ts';
import { arrayOf, toArray } from '../core/arrays.ts';
import { gathered, materialized, valuesOf, warnOfFixedRows } from '../core/columns.ts';
import { composed } from '../core/compose.ts';
import type { SceneContext } from '../core/context.ts';
import { memberOf, native, type Members } from '../core/natives.ts';
import { doubleTerm, OPERATIONS, plainTerm, retyped, toNum, wholeOf } from '../core/numbers.ts';
import {
  callsIn,
  component,
  componentsOf,
  isKind,
  isPosition,
  isSym,
  joined,
  liveCallsIn,
  sym,
  toDouble,
  toInt,
  vector,
  withRows,
  type Operand,
  type Sym,
} from '../core/terms.ts';
import {
  NdArray,
  Num,
  PyError,
  PyObject,
  refuseValue,
  Seq,
  Unknown,
  type Domain,
  type Place,
  type PyValue,
} from '../core/values.ts';

/** Results at more points than this are plain numbers, and not a node. */
const MOST_EVALUATED = 8;

/** A mesh, an index set or a swarm. */
export abstract class PlaceObject extends PyObject {
  abstract domain(): Domain;
  abstract override sym(): Sym;
}

export const placeOf = (value: PyValue, wanted: string): PlaceObject =>
  value instanceof PlaceObject ? value : refuseValue(value, wanted);

/** An Underworld function. */
export class Fn extends PyObject {
  readonly typeName: string = 'Function';
  protected readonly ctx: SceneContext;
  term: Operand;
  /** The script has evaluated it at what may be one plain number. */
  mayTakeOneNumber = false;

  readonly #own: Members;
  /** What a script has hung on it. */
  override readonly slots = new Map<string, PyValue>();

  /** `own` is what it has besides the members of every function. */
  constructor(ctx: SceneContext, term: Operand, own: Members = {}) {
    super();
    // Every call may have to be named, laid out and checked.
    ctx.budget.spend(100);
    this.ctx = ctx;
    this.term = term;
    this.#own = own;
  }

  override sym(): Operand {
    return this.ctx.scene.binder.bind(this.term);
  }

  override suggestName(name: string): void {
    if (isSym(this.term)) this.term.hint ??= name;
  }

  protected members(): Members {
    const evaluate = native('inputData inputType', (where) => evaluated(this.ctx, this, where));
    const integrate = native('mesh', (mesh) => integral(this.ctx, this, placeOf(mesh, 'a mesh')));
    return { ...this.#own, _fncself: this, evaluate, evaluate_global: evaluate, integrate };
  }

  override attribute(name: string): PyValue | undefined {
    return this.slots.has(name) ? this.slots.get(name) : memberOf(this.members(), name);
  }

  override setAttribute(name: string, value: PyValue): void {
    if (Object.hasOwn(this.members(), name)) throw new ModelError(`setting ${name} of a function is not read`);
    this.ctx.undoLog.set(this.slots, name, value);
  }

  override adoptedBy(owner: PyObject): PyValue {
    const attribute = (name: string): PyValue | undefined => owner.attribute?.(name) ?? this.attribute(name);
    return Object.assign(new Fn(this.ctx, this.term), {
      attribute,
      setAttribute: owner.setAttribute?.bind(owner),
      contents: () => [owner],
    });
  }

  override item(key: PyValue): PyValue {
    return new Fn(this.ctx, component(this.term, wholeOf(this.ctx, key)));
  }

  override operate(operator: string, other: PyValue, isReflected: boolean): PyValue | undefined {
    if (operator === '==' || operator === '!=') {
      if (other !== null)
        this.ctx.diagnostics.warn(
          `${operator} does not compare Underworld functions point by point; write (a >= b) & (a <= b), or use a map`,
        );
      return (other === this) === (operator === '==');
    }
    // What is not known may well be a function.
    const isUnknown = other instanceof Unknown || (other instanceof Num && other.value === undefined);
    const node = Object.hasOwn(OPERATIONS, operator) ? OPERATIONS[operator][1] : undefined;
    if (
      !node ||
      // Underworld lacks the operators whose nodes are made of others.
      !definitionOf(node)?.lower ||
      (isReflected && /^(\*\*|[&|^])$/.test(operator) && !isUnknown)
    )
      return undefined;
    // Exponents and comparisons take any type, so an int need not be marked as one.
    const term = /^(\*\*|[<>]=?)$/.test(operator) && other instanceof Num ? other.term : termOf(other);
    return new Fn(this.ctx, sym(node, isReflected ? { a: term, b: this.term } : { a: this.term, b: term }));
  }

  override unary(operator: string): PyValue | undefined {
    return operator === '-' ? new Fn(this.ctx, sym('negate', { value: this.term })) : undefined;
  }

  override truth(): boolean {
    this.ctx.diagnostics.warn(
      'an Underworld function is always true to Python\'s "and", "or", "not" and "if"; use &, | or a conditional',
    );
    return true;
  }
}

/** What `Function.convert` makes of a value. */
export function termOf(value: PyValue): Operand {
  if (value instanceof Fn) return value.term;
  if (value instanceof Unknown) return value.placeholder();
  // A count is an int already, under the cast that arithmetic needs.
  if (value instanceof Num && value.countOf) return (value.term as Sym).inputs.value;
  const items = value instanceof Seq ? value.items : value instanceof NdArray && !value.over ? value.nums : [value];
  if (items.length === 0 || items.length > 1000) return refuseValue(value, 'a function');
  if (items.some((item) => item instanceof Num && item.place))
    throw new ModelError('a function is made here for each point of a loop, which is not read');

  if (items.every((item): item is Num => item instanceof Num && item.type === 'int'))
    return toInt(
      joined(items.map(({ term }) => term)),
      items.map((item) => item.value),
    );
  if (items[0] === value)
    return value instanceof Num || typeof value === 'boolean' ? toNum(value).term : refuseValue(value, 'a function');
  const parts = items.map(termOf);
  return parts.some((part) => typeof part === 'string' && part.startsWith('int')) ? vector(parts) : joined(parts);
}

/** The same, bound to what its variables hold now. */
export const snapshot = (ctx: SceneContext, value: PyValue): Operand => ctx.scene.binder.bind(termOf(value));

/** A function's values as Python's numbers. Where it has an error it is taken for a scalar, and shows that error later. */
export function numsOf(ctx: SceneContext, term: Operand, where: Sym | number, result = term, rows = 1): Num[] {
  const { type = 'double', parts = [0] } = tryOrUndefined(() => ctx.evaluator.typeOf(term, where)) ?? {};
  const terms = componentsOf(type === 'int' ? toDouble(result) : result, parts.length * rows);
  return terms.map((part) => new Num(type === 'double' ? 'float' : type, undefined, part));
}

/** Likewise at each point of a mesh or a swarm. */
export const numsOn = (ctx: SceneContext, term: Operand, place: Place): Num[] =>
  numsOf(ctx, term, place.sym(), ctx.timeline.reading(term, place.sym())).map(
    (num) => new Num(num.type, undefined, num.term, { place }),
  );

/** Numbers as `evaluate` gives them: a row for each point. */
export const asRows = (nums: Num[], rows = 1): NdArray => arrayOf(nums[0].type, nums, [rows, nums.length / rows]);

function onDomain(ctx: SceneContext, term: Operand, domain: Domain, isOver: boolean): NdArray {
  const nums = numsOn(ctx, term, domain.place);
  return isOver ? arrayOf(nums[0].type, nums, [nums.length], domain) : asRows(nums);
}

function atPoints(ctx: SceneContext, term: Operand, points: NdArray): NdArray {
  const size = points.shape.at(-1) ?? 1;
  const count = points.cells.length / size;
  if (points.shape.length > 2 || size > 3 || !(count > 0))
    throw new PyError('ValueError', 'these are not points to evaluate at');
  if (count > MOST_EVALUATED || ctx.flow.isUnlinked) {
    const values = ctx.evaluator.values(ctx.timeline.reading(term), givenPoints(size, valuesOf(ctx, points)));
    return arrayOf(numsOf(ctx, term, size)[0].type, Array.from(values), [count, values.length / count]);
  }
  const parts = points.nums.map((num) => plainTerm(ctx, num));
  const rows = Array.from({ length: count }, (_, row) => ({ at: joined(parts.slice(row * size, (row + 1) * size)) }));
  const result = ctx.timeline.reading(withRows('evaluate', rows, { value: term }));
  return asRows(numsOf(ctx, term, size, result, count), count);
}

/** A reading of some points' coordinates is only the position, for as long as they have not moved. */
function unmoved({ timeline }: SceneContext, position: Operand): Operand {
  if (!isKind(position, 'reading') || !isPosition(position.inputs.value)) return position;
  const hasMoved = timeline.actions.some(
    ({ moment, changes }) => moment >= position.moment && changes.includes(position.place as Sym),
  );
  return hasMoved ? position : position.inputs.value;
}

/** Notes that an iteration reads the variables behind some references at other points than its own. */
function noteReads(ctx: SceneContext, references: readonly Operand[]): void {
  for (const made of ctx.scene.objects) {
    const data = made instanceof Fn && references.includes(made.term) && made.attribute('data');
    if (data instanceof NdArray) ctx.flow.readElsewhere.add(data.buffer);
  }
}

/** `.evaluate` takes a snapshot: it binds the function to what its variables hold now. */
export function evaluated(ctx: SceneContext, fn: Fn, where: PyValue): PyValue {
  fn.mayTakeOneNumber ||= where instanceof Unknown || where instanceof Num;
  if (where instanceof Unknown) return where.derived();
  const references = liveCallsIn(fn.term).filter((call) => isKind(call, 'reference'));
  if (where instanceof PlaceObject) {
    for (const { onEvaluate } of references) onEvaluate?.(where.sym(), fn.term as Sym);
    if (ctx.flow.isIn('symbolicLoop')) noteReads(ctx, references);
    const domain = where.domain();
    const now = composed(ctx, fn.sym(), unmoved(ctx, domain.place.movingTo ?? sym('input')), true);
    if (now === undefined) throw new ModelError('a gradient or a solution is not read at points that are being moved');
    return onDomain(ctx, now, domain, true);
  }
  const term = fn.sym();
  if (where === null) return asRows(numsOf(ctx, term, 0));
  const points = toArray(ctx, where);
  fn.mayTakeOneNumber ||= points.shape.at(-1) === 1;
  const place =
    points.over?.place ?? points.cells.find((cell): cell is Num => cell instanceof Num && Boolean(cell.place))?.place;
  for (const { onEvaluate } of references)
    onEvaluate?.(givenPoints(points.shape.at(-1) ?? 1, valuesOf(ctx, points)), fn.term as Sym);
  const isAtOwn = place && isPosition(joined(points.nums.map((num) => num.term)));
  if (
    ctx.flow.isIn('symbolicLoop') &&
    (!isAtOwn || callsIn(term).some((call) => capabilitiesOf(call).readsInput === 'position'))
  )
    noteReads(ctx, references);
  if (!place) return atPoints(ctx, term, points);
  const domain = points.over ?? { place };
  const moved = composed(ctx, term, unmoved(ctx, joined(points.nums.map((num) => num.term))));
  if (moved !== undefined) return onDomain(ctx, moved, domain, Boolean(points.over));
  const size = points.cells.length;
  const everywhere = materialized(ctx, arrayOf('float', [...points.cells], [size], domain));
  const { cells, buffer } = gathered(ctx, atPoints(ctx, term, everywhere), domain);
  warnOfFixedRows(ctx);
  return arrayOf(buffer.type, cells, points.over ? [cells.length] : [1, cells.length], points.over);
}

export function integral(ctx: SceneContext, fn: PyValue, over: PlaceObject): NdArray {
  if (fn instanceof Fn && ctx.flow.isIn('symbolicLoop')) noteReads(ctx, liveCallsIn(fn.term));
  const value = ctx.scene.binder.bind(fn instanceof Num ? doubleTerm(fn) : termOf(fn));
  const term = sym('integral', { value, over: over.sym() });
  const nums = numsOf(ctx, term, 0, ctx.timeline.reading(term)).map((num) => retyped(num, 'float'));
  return arrayOf('float', nums);
}
