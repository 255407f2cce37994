import { nameRefusal } from '../../../base/model/names.ts';
import { tryOrUndefined } from '../../../base/model/problem.ts';
import { once } from '../../../base/util/memoize.ts';
import { isVariable } from '../../../graph/nodes/catalogue.ts';
import { toArray } from '../core/arrays.ts';
import type { SceneContext } from '../core/context.ts';
import { linkable } from '../core/numbers.ts';
import { callsIn, constant, isSym, joined, symsIn, withRows, zeros, type Operand, type Sym } from '../core/terms.ts';
import { NdArray, Num, PyObject, rowsBehind, Seq, Unknown, type PyValue } from '../core/values.ts';
import type { Scope } from '../interpreter/frame.ts';
import { LONGEST_VECTOR } from '../interpreter/parameters.ts';
import { Figure } from '../underworld/figure.ts';
import { Fn, snapshot } from '../underworld/function.ts';
import { modelFields } from '../underworld/geodynamics/fields.ts';
import { Mesh } from '../underworld/mesh.ts';
import { SolverInput } from '../underworld/systems/system.ts';
import { Variable } from '../underworld/variable.ts';
import { drawnFigures, figuresOf } from './figures.ts';
import { axisOf } from './partition.ts';
import { callsOf } from './simplify.ts';

/** Something that must be a node. */
export interface Root {
  term: Sym;
  /** Its Python name, if it has one. */
  name?: string;
  /** What that name holds. */
  value?: PyValue;
  note?: string;
}

interface Named extends Root {
  name: string;
  value: PyValue;
}

/** What tells one process from another. */
const OF_THE_PROCESS = /^((mpi_?)?rank|n_?procs|mpi_?size)$/i;

function vectorOf(ctx: SceneContext, items: readonly PyValue[]): Operand | undefined {
  if (items.length === 0 || items.length > LONGEST_VECTOR) return undefined;
  if (items.every((item) => item instanceof Num))
    return items.length > 1 && items[0].type === 'bool' ? undefined : joined(items.map(({ term }) => term));
  const dimension = ctx.scene.objects.some((made) => made instanceof Mesh && made.dimension === 2) ? 2 : 3;
  const isScalar = (item: PyValue): boolean =>
    item instanceof Fn
      ? ctx.evaluator.typeOf(item.sym(), dimension).parts.length === 1
      : item instanceof Num && item.type === 'float';
  return items.length <= 3 && items.every(isScalar) ? snapshot(ctx, new Seq('tuple', [...items])) : undefined;
}

function outlineIn(ctx: SceneContext, value: PyValue): Sym | undefined {
  const isTable =
    value instanceof NdArray
      ? !value.over
      : value instanceof Seq && value.concrete?.every((row) => row instanceof Seq || row instanceof Num);
  if (!isTable || ctx.outlines.length === 0) return undefined;
  const { nums } = toArray(ctx, value);
  return ctx.outlines.find(
    ({ terms }) => terms.length === nums.length && terms.every((term, i) => term === nums[i].term),
  )?.corners;
}

function termOfValue(ctx: SceneContext, value: PyValue): Operand | undefined {
  const corners = outlineIn(ctx, value);
  if (corners) return corners;
  if (typeof value === 'boolean') return { ...constant(value), settings: { type: 'bool' } };
  if (value instanceof Num) return value.place ? undefined : (value.countOf?.mask ? linkable(ctx, value) : value).term;
  if (value instanceof Seq) {
    const array = rowsBehind(value);
    if (array) return termOfValue(ctx, array);
    const isVector = value.concrete && (value.type === 'tuple' || !value.items.some((item) => item instanceof Fn));
    return isVector ? vectorOf(ctx, value.items) : undefined;
  }
  if (value instanceof NdArray) {
    const isVector = value.over
      ? !value.nums[0]?.rowOf
      : value.shape.filter((length) => length > 1).length <= 1 ||
        value.nums.some(({ value: known }) => known === undefined);
    const term = isVector ? vectorOf(ctx, value.cells.length > LONGEST_VECTOR ? [] : value.nums) : undefined;
    return value.over && term !== undefined ? ctx.timeline.atPoints(term, value.over.place.sym()) : term;
  }
  if (value instanceof Unknown) return value.sym() ?? (value.isInert ? undefined : value.placeholder());
  return value instanceof PyObject ? value.sym?.() : undefined;
}

const isModelPart = (value: PyValue): boolean =>
  value instanceof PyObject && !(value instanceof Unknown) && value.typeName !== 'Quantity';

/** What a number is worked out from, short of variables: something unknown, something of a run, or neither. */
function unknownsFinder(): (term: Operand) => { isUnknown: boolean; isInert: boolean } {
  const [seen, unknown, inert] = [new Set<Sym>(), new Set<Operand>(), new Set<Operand>()];
  return (term) => {
    for (const call of callsIn(term, (next) => !isVariable(next) && !seen.has(next))) {
      const sources = isVariable(call) ? [] : symsIn(call);
      if (call.kind === 'unknown' || sources.some((source) => unknown.has(source))) unknown.add(call);
      if ((call.kind === 'unknown' && call.isInert) || sources.some((source) => inert.has(source))) inert.add(call);
      seen.add(call);
    }
    return { isUnknown: unknown.has(term), isInert: inert.has(term) };
  };
}

function namedRoots(ctx: SceneContext, scopes: readonly Scope[]): Named[] {
  const roots = new Map<string, Named>();
  const unknownsIn = unknownsFinder();
  for (const { names, settled, late } of scopes) {
    for (const [written, value] of names) {
      const name = nameRefusal(written) ? undefined : written;
      const isScratch = !settled.has(written) && !isModelPart(value);
      const isOfTheRun =
        written === '_' || (OF_THE_PROCESS.test(written) && value instanceof Num && value.type === 'int');
      if (!name || isOfTheRun || isScratch || roots.has(name)) continue;
      const term = tryOrUndefined(() => termOfValue(ctx, (value instanceof Fn && ctx.invalidated.get(value)) || value));
      if (term === undefined) continue;
      const isLateFunction =
        late.has(name) && ctx.phase.timeLoops > 0 && value instanceof Fn && !(value instanceof Variable);
      const { isUnknown, isInert } = isModelPart(value) && !isLateFunction ? {} : unknownsIn(term);
      const isPostProcessing = isInert || (isUnknown && late.has(name));
      const call = isSym(term) ? term : constant(term);
      if (!isPostProcessing) roots.set(name, { name, term: call, value, note: settled.get(written) });
    }
  }
  return [...roots.values()];
}

/** A function of one number, or of a z that the model lacks, would be checked on the mesh and fail, unless something evaluates it. */
function usesElsewhere(ctx: SceneContext, named: readonly Named[], used: readonly Root[]): Root[] {
  const dimension = ctx.scene.objects.find((made) => made instanceof Mesh)?.dimension ?? 1;
  const fits = (term: Sym, size: number): boolean =>
    tryOrUndefined(() => ctx.evaluator.typeOf(term, size)) !== undefined;
  const inUse = once(() => new Set(callsOf(used)));
  const isEvaluated = (term: Sym): boolean =>
    named.some((root) =>
      callsIn(root.term).some((call) => call.inputs.value === term && call.inputs['at.r1'] !== undefined),
    );
  const hasZ = (term: Sym): boolean => callsIn(term).some((call) => axisOf(call) === 'z');
  return named.flatMap(({ name, value, term }) => {
    if (!(value instanceof Fn)) return [];
    const size = value.mayTakeOneNumber ? 1 : dimension === 2 && !inUse().has(term) && hasZ(term) ? 3 : dimension;
    if (size === dimension || fits(term, dimension) || !fits(term, size) || isEvaluated(term)) return [];
    return [{ term: withRows('evaluate', [{ at: zeros(size) }], { value: term }, { hint: `${name}_at` }) }];
  });
}

/** What is made after the time loop and needs something unknown. It looks at the run's output, which is not there. */
const postProcessingOf = (ctx: SceneContext): Set<PyObject> =>
  new Set(
    ctx.scene.objects
      .slice(ctx.scene.countBeforeTimeLoop)
      .filter((made) => callsIn(made.sym?.() ?? 0).some(({ kind }) => kind === 'unknown')),
  );

/** What the script's names hold, and what it made, drew or gave to a solver without naming. */
export function rootsOf(ctx: SceneContext, scopes: readonly Scope[], hasAllFigures = false): Root[] {
  const gone = postProcessingOf(ctx);
  ctx.scene.objects.splice(0, Infinity, ...ctx.scene.objects.filter((made) => !gone.has(made)));
  const goneCalls = new Set([...gone].map((made) => made.sym?.()));
  const named = namedRoots(ctx, scopes).filter(
    ({ term }) => gone.size === 0 || !callsIn(term).some((call) => goneCalls.has(call)),
  );
  const drawn = drawnFigures(ctx).map((figure) => figure.sym() as Sym);
  const others = ctx.scene.objects.flatMap((made) => {
    const term = made instanceof SolverInput ? made.fn.sym() : made instanceof Figure ? undefined : made.sym?.();
    if (isSym(term) && made instanceof SolverInput) term.hint ??= made.role;
    return isSym(term) ? [{ term }] : [];
  });
  const figures = hasAllFigures ? drawn : figuresOf(ctx, drawn, named);
  const namesOf = (term: Sym): Root[] => named.filter((root) => root.term === term);
  const fields = modelFields(ctx, figures).filter(({ name }) => !named.some((root) => root.name === name));
  return [
    ...fields,
    ...named.filter(({ value }) => !(value instanceof Figure)),
    ...others,
    ...usesElsewhere(ctx, named, [...fields, ...others, ...figures.map((term) => ({ term }))]),
    ...figures.flatMap((term) => [...namesOf(term), { term }]),
  ];
}
