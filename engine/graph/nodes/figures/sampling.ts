import type { Problem } from '../../../base/model/problem.ts';
import { lerp } from '../../../base/util/numbers.ts';
import { evaluate, runProgram, valuesAt, type Samples } from '../../../compute/compile/evaluate.ts';
import type { Expr, SampledArray } from '../../../compute/compile/expression.ts';
import { buildProgram } from '../../../compute/compile/program.ts';
import { insideOf, surveyOf, masked } from '../../../compute/mesh/lattice.ts';
import type { Mesh } from '../../../compute/mesh/mesh.ts';
import { givenPoints, NO_INPUT, type Points } from '../../../compute/runtime/points.ts';
import type { ArrayResource, Task } from '../../../compute/runtime/resource.ts';
import type { Figure, Layer, Profile } from '../../declaration/figure.ts';
import type { Fn } from '../../declaration/values.ts';

/** What a figure evaluates, and where. With `isMasked`, the last part says which points count. */
interface SamplePlan {
  parts: Expr[];
  isMasked: boolean;
  points: Points;
}

/** A plan's results. Each row starts with the function's own value. */
export interface SampledField extends Samples, SamplePlan {
  problems: Problem[];
}

export const isShown = ({ isMasked, values, parts, codes }: SampledField, i: number): boolean =>
  !isMasked || values[(i + 1) * parts.length - 1] !== 0 || (codes !== undefined && codes[i] !== 0);

/** The function's own value at a point, or NaN where it is masked or has failed. */
export const valueAt = (field: SampledField, i: number): number =>
  isShown(field, i) && !field.codes?.[i] ? field.values[i * field.parts.length] : NaN;

/** The box around a deformed mesh has points outside it, which are left out. */
export const onMesh = (fn: Fn, { grid }: Mesh, points: Points = surveyOf(grid)): SamplePlan => ({
  parts: masked(grid.deformed && insideOf(grid), fn.parts),
  isMasked: grid.deformed !== undefined,
  points,
});

export const onParticles = ({ fn, size, mask, swarm }: Extract<Layer, { kind: 'points' }>): SamplePlan => ({
  parts: masked(mask?.parts[0], [...fn.parts, ...(size?.parts ?? [])]),
  isMasked: mask !== undefined,
  points: swarm,
});

export function endsOf({ mesh: { grid }, from, to, up }: Profile): [from: number[], to: number[]] {
  const middleOf = (wall: readonly number[]): number[] =>
    wall.map((side, axis) => (axis === up ? side : (grid.min[axis] + grid.max[axis]) / 2));
  return [from ?? middleOf(grid.max), to ?? middleOf(grid.min)];
}

/** One for each of a profile's functions. Its line may leave the mesh. */
export function alongLine(profile: Profile): SamplePlan[] {
  const { samples, mesh, series } = profile;
  const [from, to] = endsOf(profile);
  const line = Array.from({ length: samples }, (_, i) =>
    from.map((start, axis) => lerp(start, to[axis], i / (samples - 1))),
  );
  const points = givenPoints(mesh.dimension, line.flat());
  return series.map(({ fn }) => ({ parts: masked(insideOf(mesh.grid), fn.parts), isMasked: true, points }));
}

/** Evaluates through the cache, and explains the points that fail. */
export function* sampleCached(plan: SamplePlan, node: string): Task<SampledField> {
  const { errors, ...samples } = yield* evaluate(plan.parts, plan.points);
  return { ...plan, ...samples, problems: errors.map((error) => error.toProblem(node)) };
}

/** Evaluates for one view alone. */
export function* sampleUncached(plan: SamplePlan): Task<SampledField> {
  return { ...plan, ...(yield* runProgram(buildProgram(plan.parts), plan.points)), problems: [] };
}

function plansOf(figure: Figure): SamplePlan[] {
  if (figure.form === 'profile') return alongLine(figure);
  if (figure.form === 'histogram') return [{ parts: figure.fn.parts, isMasked: false, points: figure.place }];
  if (figure.form === 'history')
    return figure.series.map(({ fn }) => ({ parts: fn.parts, isMasked: false, points: NO_INPUT }));
  const top = figure.layers[figure.layers.length - 1];
  return top.kind === 'meshLines' ? [] : [top.kind === 'points' ? onParticles(top) : onMesh(top.fn, top.mesh)];
}

/**
 * Work that fails if any point of a figure's own layer does. It is what drawing evaluates, so the two share their
 * results, and it costs nothing until it is asked for.
 */
export function auditsOf(figure: Figure): SampledArray[] {
  return plansOf(figure).map(({ parts, points }) => {
    let resource: ArrayResource | undefined;
    const made = (): ArrayResource => (resource ??= valuesAt(parts, points, figure.node));
    return {
      get key() {
        return made().key;
      },
      node: figure.node,
      source: { parts, points },
      build: () => made().build(),
    };
  });
}
