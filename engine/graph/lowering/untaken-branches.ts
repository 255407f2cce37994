// Before Underworld evaluates a conditional or a map, it tries every branch at the first point, taken or not.
import { ModelError, type Problem } from '../../base/model/problem.ts';
import { append } from '../../base/util/lists.ts';
import { evaluate } from '../../compute/compile/evaluate.ts';
import { givenArray, subsetOf, type Points } from '../../compute/runtime/points.ts';
import type { Task } from '../../compute/runtime/resource.ts';
import type { Swarm } from '../../compute/swarm/swarm.ts';
import type { Lowered } from './instance.ts';
import { Lowering } from './lowering.ts';
import { placesOf } from './places.ts';

/** Past this many, the rest are not looked at one by one. */
const MOST_TRIED = 200;
const FIRST = givenArray(Float64Array.of(0));

function* errorAt(fns: readonly Lowered[], point: Points): Task<ModelError | undefined> {
  const parts = fns.flatMap(({ value }) => (value?.kind === 'function' ? value.parts : []));
  return (yield* evaluate(parts, point)).errors[0];
}

/** A warning for each node that gives a value at its first point, although one of its branches fails there. */
export function* untakenBranches(lowering: Lowering, all: readonly Lowered[]): Task<Problem[]> {
  const mesh = placesOf(lowering).find(({ place }) => place.kind === 'mesh')?.place;
  const byPlace = new Map<Points, Lowered[]>();
  for (const lowered of all) {
    const { instance, site, value } = lowered;
    const place = site.place ?? (site.dimension === mesh?.dimension ? mesh : undefined);
    if (place && value && instance.definition?.branches && !instance.scope.isQuiet) append(byPlace, place, lowered);
  }
  const problems: Problem[] = [];
  for (const [place, branching] of byPlace) {
    if ((place as Swarm).count === undefined) continue;
    const first = subsetOf(place, FIRST);
    if (
      !(yield* errorAt(
        branching.flatMap(({ reads }) => reads),
        first,
      ))
    )
      continue;
    for (const lowered of branching.slice(0, MOST_TRIED)) {
      const error = (yield* errorAt([lowered], first)) ? undefined : yield* errorAt(lowered.reads, first);
      if (!error) continue;
      const message = `Underworld will stop here, since it tries every branch once at the first point, taken or not. There, ${error.details.node ?? 'a branch'} fails: ${error.message}`;
      problems.push({
        ...lowered.instance.place,
        code: 'suspect',
        severity: 'warning',
        message,
        point: error.details.point,
      });
    }
  }
  return problems;
}
