import { ModelError } from '../../../base/model/problem.ts';
import { givenPoints } from '../../../compute/runtime/points.ts';
import { NO_MODEL } from '../../../graph/declaration/context.ts';
import { POSITION } from '../../../graph/declaration/definition.ts';
import { capabilitiesOf, definitionOf, socketsIn } from '../../../graph/nodes/catalogue.ts';
import { arrayOf, toArray } from '../core/arrays.ts';
import { gathered, materialized, valuesOf, warnOfFixedRows } from '../core/columns.ts';
import type { SceneContext } from '../core/context.ts';
import { memberOf, native, withAliases, type Members } from '../core/natives.ts';
import { doubleTerm, OPERATIONS, plainTerm, toNum, wholeOf } from '../core/numbers.ts';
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
  symsIn,
  toDouble,
  toInt,
  vector,
  withInputs,
  withRows,
  type Operand,
  type Sym,
} from '../core/terms.ts';
import {
  NdArray,
  Num,
  Unknown,
  PyError,
  PyObject,
  refuseValue,
  Seq,
  type Domain,
  type NumType,
  type Place,
  type PyValue,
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
  protected readonly ctx: SceneContext;
  term: Operand;
  /** The script has evaluated it at what may be one plain number. */
  mayTakeOneNumber = false;

  constructor(ctx: SceneContext, term: Operand) {
    super();
    // Every call may have to be named, laid out and checked.
    ctx.budget.spend(100);
    this.ctx = ctx;
    this.term = term;
  }

  override sym(): Operand {
    return this.ctx.scene.binder.bind(this.term);
  }

  override suggestName(name: string): void {
    if (isSym(this.term)) this.term.hint ??= name;
  }

  protected members(): Members {
    return withAliases({
      _fncself: this,
      'evaluate evaluate_global': native('inputData inputType', (where) => evaluated(this.ctx, this, where)),
      integrate: native('mesh', (mesh) =>
        integral(this.ctx, this, mesh instanceof Located ? mesh : refuseValue(mesh, 'a mesh')),
      ),
    });
  }

  override attribute(name: string): PyValue | undefined {
    return memberOf(this.members(), name);
  }

  override adoptedBy(owner: PyObject): PyValue {
    const { term, ctx } = this;
    return Object.assign(new Fn(ctx, term), {
      attribute: (name: string) => owner.attribute?.(name) ?? this.attribute(name),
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

/** A function's values as Python's numbers. Where it has an error it is taken for a scalar, and shows that error later. */
export function numsOf(
  ctx: SceneContext,
  term: Operand,
  where: Sym | number,
  place?: Place,
  result = term,
  rows = 1,
): Num[] {
  let [type, size]: [NumType, number] = ['float', 1];
  try {
    const fn = ctx.probe.describe(term, where);
    [type, size] = [fn.type === 'double' ? 'float' : fn.type, fn.parts.length];
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
  }
  const whole = type === 'int' ? toDouble(result) : result;
  return componentsOf(whole, size * rows).map((part) => new Num(type, undefined, part, { place }));
}

function onDomain(ctx: SceneContext, term: Operand, domain: Domain, isOver: boolean): NdArray {
  const nums = numsOf(ctx, term, domain.place.sym(), domain.place);
  return arrayOf(nums[0].type, nums, isOver ? [nums.length] : [1, nums.length], isOver ? domain : undefined);
}

/** One call of a function of `position`, whose inputs are so already. `(a, b)[0]` is `a`. */
function atPosition(call: Sym, position: Operand): Operand {
  const { value, index } = call.inputs;
  if (isPosition(call)) return position;
  if (call.kind === 'component' && isKind(value, 'vector')) return Object.values(value.inputs)[index as number] ?? call;
  const sockets = socketsIn(call, NO_MODEL).inputs;
  const unwired = sockets.filter(({ name, default: usual }) => usual === POSITION && !(name in call.inputs));
  if (unwired.length === 0) return call;
  return { ...call, inputs: { ...call.inputs, ...Object.fromEntries(unwired.map(({ name }) => [name, position])) } };
}

/**
 * A function of `position` in place of its input, unless it holds something that has no socket for that. Where the
 * points themselves are moving, what is stored at them moves too.
 */
function composed(ctx: SceneContext, term: Operand, position: Operand, isMoving = false): Operand | undefined {
  if (isPosition(position)) return term;
  const reads = (call: Sym): string | undefined => capabilitiesOf(call).readsInput;
  const follows = (call: Sym): boolean => reads(call) !== 'never' && !(isMoving && reads(call) === 'point');
  const calls = callsIn(term, follows);
  ctx.budget.spend(20 * calls.length);
  if (calls.filter(follows).some(reads)) return undefined;
  const done = new Map<Operand, Operand>();
  for (const call of calls.filter(follows)) {
    const changed = atPosition(symsIn(call).some((input) => done.has(input)) ? withInputs(call, done) : call, position);
    if (changed !== call) done.set(call, changed);
  }
  return done.get(term) ?? term;
}

function atPoints(ctx: SceneContext, term: Operand, points: NdArray): NdArray {
  const size = points.shape.at(-1) ?? 1;
  const count = points.cells.length / size;
  if (points.shape.length > 2 || size > 3 || !(count > 0))
    throw new PyError('ValueError', 'these are not points to evaluate at');
  if (count > MOST_EVALUATED || ctx.flow.isUnlinked) {
    const values = ctx.probe.values(term, givenPoints(size, valuesOf(ctx, points)));
    return arrayOf(numsOf(ctx, term, size)[0].type, Array.from(values), [count, values.length / count]);
  }
  const parts = points.nums.map((num) => plainTerm(ctx, num));
  const rows = Array.from({ length: count }, (_, row) => ({ at: joined(parts.slice(row * size, (row + 1) * size)) }));
  const nums = numsOf(ctx, term, size, undefined, withRows('evaluate', rows, { value: term }), count);
  return arrayOf(nums[0].type, nums, [count, nums.length / count]);
}

/** `.evaluate` takes a snapshot: it binds the function to what its variables hold now. */
function evaluated(ctx: SceneContext, fn: Fn, where: PyValue): PyValue {
  fn.mayTakeOneNumber ||= where instanceof Unknown || where instanceof Num;
  if (where instanceof Unknown) return where.derived();
  const references = liveCallsIn(fn.term).filter((call) => isKind(call, 'reference'));
  if (where instanceof Located) {
    for (const { onEvaluate } of references) onEvaluate?.(where.sym(), fn.term as Sym);
    const domain = where.domain();
    const now = composed(ctx, fn.sym(), domain.place.movingTo ?? sym('input'), true);
    if (now === undefined) throw new ModelError('a gradient or a solution is not read at points that are being moved');
    return onDomain(ctx, now, domain, true);
  }
  const term = fn.sym();
  if (where === null) {
    const nums = numsOf(ctx, term, 0);
    return arrayOf(nums[0].type, nums, [1, nums.length]);
  }
  const points = toArray(ctx, where);
  fn.mayTakeOneNumber ||= points.shape.at(-1) === 1;
  const place =
    points.over?.place ?? points.cells.find((cell): cell is Num => cell instanceof Num && Boolean(cell.place))?.place;
  for (const { onEvaluate } of references)
    onEvaluate?.(givenPoints(points.shape.at(-1) ?? 1, valuesOf(ctx, points)), fn.term as Sym);
  const own = ctx.flow.isIn('symbolicLoop') && !place && fn.attribute('data');
  if (own instanceof NdArray) ctx.flow.readElsewhere.add(own.buffer);
  if (!place) return atPoints(ctx, term, points);
  const domain = points.over ?? { place };
  const moved = composed(ctx, term, joined(points.nums.map((num) => num.term)));
  if (moved !== undefined) return onDomain(ctx, moved, domain, Boolean(points.over));
  const size = points.cells.length;
  const everywhere = materialized(ctx, arrayOf('float', [...points.cells], [size], domain));
  const { cells, buffer } = gathered(ctx, atPoints(ctx, term, everywhere), domain);
  warnOfFixedRows(ctx);
  return arrayOf(buffer.type, cells, points.over ? [cells.length] : [1, cells.length], points.over);
}

export function integral(ctx: SceneContext, fn: PyValue, over: Located): NdArray {
  const value = ctx.scene.binder.bind(fn instanceof Num ? doubleTerm(fn) : termOf(fn));
  const node = sym('integral', { value, over: over.sym() });
  return arrayOf(
    'float',
    numsOf(ctx, node, 0).map(({ term }) => new Num('float', undefined, term)),
  );
}
