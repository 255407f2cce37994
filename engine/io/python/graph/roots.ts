import { nameRefusal } from '../../../base/model/names.ts';
import { dependenciesFirst } from '../../../base/util/order.ts';
import { toArray } from '../core/arrays.ts';
import { linkable } from '../core/numbers.ts';
import type { Run } from '../core/run.ts';
import { callsIn, isSym, joined, sym, symsIn, withRows, type Operand, type Sym } from '../core/terms.ts';
import { NdArray, Num, Opaque, PyObject, rowsBehind, Seq, type Value } from '../core/values.ts';
import { unlessRefused } from '../core/values/object.ts';
import type { Scope } from '../interpreter/frame.ts';
import { LONGEST_VECTOR } from '../interpreter/parameters.ts';
import { Figure } from '../underworld/figure.ts';
import { Fn, termOf } from '../underworld/function.ts';
import { modelFields } from '../underworld/geodynamics/fields.ts';
import { Mesh } from '../underworld/mesh.ts';
import { SolverInput } from '../underworld/solver-input.ts';
import { Variable } from '../underworld/variable.ts';
import { drawnFigures, figuresOf } from './figures.ts';

/** Something that must be a node. */
export interface Root {
  term: Sym;
  /** Its Python name, if it has one. */
  name?: string;
  note?: string;
}

interface Named extends Root {
  name: string;
  value: Value;
}

/** What tells one process from another. */
const OF_THE_PROCESS = /^((mpi_?)?rank|n_?procs|mpi_?size)$/i;

function vectorOf(run: Run, items: readonly Value[]): Operand | undefined {
  if (items.length === 0 || items.length > LONGEST_VECTOR) return undefined;
  if (items.every((item) => item instanceof Num))
    return items.length > 1 && items[0].type === 'bool' ? undefined : joined(items.map(({ term }) => term));
  const isScalar = (item: Value): boolean =>
    (item instanceof Num && item.type === 'float') || (item instanceof Fn && isScalarFn(item));
  const isScalarFn = (fn: Fn): boolean =>
    run.probe.describe(fn.sym(), 3 - Number(run.made.some((made) => made instanceof Mesh && made.dimension === 2)))
      .parts.length === 1;
  return items.length <= 3 && items.every(isScalar) ? run.binder.bind(termOf(new Seq('tuple', [...items]))) : undefined;
}

function outlineIn(run: Run, value: Value): Sym | undefined {
  const isTable =
    value instanceof NdArray
      ? !value.over
      : value instanceof Seq && value.spelt?.every((row) => row instanceof Seq || row instanceof Num);
  if (!isTable || run.outlines.length === 0) return undefined;
  const { nums } = toArray(run, value);
  return run.outlines.find(
    ({ terms }) => terms.length === nums.length && terms.every((term, i) => term === nums[i].term),
  )?.corners;
}

function termOfValue(run: Run, value: Value): Operand | undefined {
  const corners = outlineIn(run, value);
  if (corners) return corners;
  if (typeof value === 'boolean') return sym('constant', { value }, { settings: { type: 'bool' } });
  if (value instanceof Num) return value.place ? undefined : (value.countOf?.mask ? linkable(run, value) : value).term;
  if (value instanceof Seq) {
    const array = rowsBehind(value);
    if (array) return termOfValue(run, array);
    const isVector = value.spelt && (value.type === 'tuple' || !value.items.some((item) => item instanceof Fn));
    return isVector ? vectorOf(run, value.items) : undefined;
  }
  if (value instanceof NdArray) {
    const isVector = value.over
      ? !value.nums[0]?.rowOf
      : value.shape.filter((length) => length > 1).length <= 1 ||
        value.nums.some(({ value: known }) => known === undefined);
    return isVector ? vectorOf(run, value.cells.length > LONGEST_VECTOR ? [] : value.nums) : undefined;
  }
  if (value instanceof Opaque) return value.sym() ?? (value.isInert ? undefined : value.placeholder());
  return value instanceof PyObject ? value.sym?.() : undefined;
}

const isModelPart = (value: Value): boolean =>
  value instanceof PyObject && !(value instanceof Opaque) && value.typeName !== 'Quantity';

/** What a number is worked out from, short of variables: something unknown, something of a run, or neither. */
function unknownsFinder(): (term: Operand) => { isUnknown?: boolean; isInert?: boolean } {
  const found = new Map<Operand, { isUnknown: boolean; isInert: boolean }>();
  const sourcesOf = (call: Sym): Sym[] => (call.type.endsWith('Variable') ? [] : symsIn(call));
  return (term) => {
    for (const call of dependenciesFirst(isSym(term) ? [term] : [], (next) =>
      sourcesOf(next).filter((source) => !found.has(source)),
    )) {
      const sources = sourcesOf(call).map((source) => found.get(source));
      const isUnknown = call.type === 'placeholder' || sources.some((source) => source?.isUnknown);
      found.set(call, { isUnknown, isInert: Boolean(call.isInert) || sources.some((source) => source?.isInert) });
    }
    return found.get(term) ?? {};
  };
}

function namedRoots(run: Run, scopes: readonly Scope[]): Named[] {
  const roots = new Map<string, Named>();
  const unknownsIn = unknownsFinder();
  for (const { names, settled, late } of scopes) {
    for (const [written, value] of names) {
      const name = nameRefusal(written) ? undefined : written;
      const isScratch = !settled.has(written) && !isModelPart(value);
      const isOfTheRun =
        written === '_' || (OF_THE_PROCESS.test(written) && value instanceof Num && value.type === 'int');
      if (!name || isOfTheRun || isScratch || roots.has(name)) continue;
      const term = unlessRefused(() => termOfValue(run, value));
      if (term === undefined) continue;
      const isLateFunction = late.has(name) && run.timeLoops > 0 && value instanceof Fn && !(value instanceof Variable);
      const { isUnknown, isInert } = isModelPart(value) && !isLateFunction ? {} : unknownsIn(term);
      const isAftermath = isInert || (isUnknown && late.has(name));
      const call = isSym(term) ? term : sym('constant', { value: term });
      if (!isAftermath) roots.set(name, { name, term: call, value, note: settled.get(written) });
    }
  }
  return [...roots.values()];
}

/** A function of one number would be checked on the mesh, and fail there, unless something evaluates it. */
function usesOfOneNumber(run: Run, named: readonly Named[]): Root[] {
  const dimension = run.made.find((made) => made instanceof Mesh)?.dimension ?? 1;
  const fits = (term: Sym, size: number): boolean => unlessRefused(() => run.probe.describe(term, size)) !== undefined;
  return named
    .filter(
      ({ value, term }) => value instanceof Fn && value.mayTakeOneNumber && !fits(term, dimension) && fits(term, 1),
    )
    .map(({ name, term }) => ({ term: withRows('evaluate', [{ at: 0 }], { value: term }, { hint: `${name}_at` }) }));
}

/** What is made after the time loop and needs something unknown. It looks at the run's output, which is not there. */
const aftermathOf = (run: Run): Set<PyObject> =>
  new Set(
    run.made
      .slice(run.madeBeforeTimeLoop)
      .filter((made) => callsIn(made.sym?.() ?? 0).some(({ type }) => type === 'placeholder')),
  );

/** What the script's names hold, and what it made, drew or gave to a solver without naming. */
export function rootsOf(run: Run, scopes: readonly Scope[]): Root[] {
  const gone = aftermathOf(run);
  run.made.splice(0, Infinity, ...run.made.filter((made) => !gone.has(made)));
  const goneCalls = new Set([...gone].map((made) => made.sym?.()));
  const named = namedRoots(run, scopes).filter(
    ({ term }) => gone.size === 0 || !callsIn(term).some((call) => goneCalls.has(call)),
  );
  const drawn = drawnFigures(run);
  const others = run.made.flatMap((made) => {
    const term = made instanceof SolverInput ? made.fn.sym() : made instanceof Figure ? undefined : made.sym?.();
    if (isSym(term) && made instanceof SolverInput) term.hint ??= made.role;
    return isSym(term) ? [{ term }] : [];
  });
  const figures = figuresOf(
    run,
    drawn.map((figure) => figure.sym() as Sym),
    named,
  );
  const namesOf = (term: Sym): Root[] => named.filter((root) => root.term === term);
  const fields = modelFields(run, figures).filter(({ name }) => !named.some((root) => root.name === name));
  return [
    ...fields,
    ...named.filter(({ value }) => !(value instanceof Figure)),
    ...others,
    ...usesOfOneNumber(run, named),
    ...figures.flatMap((term) => [...namesOf(term), { term }]),
  ];
}
