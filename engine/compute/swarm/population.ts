import { hash } from '../../base/util/hash.ts';
import { ElementMap } from '../mesh/element-map.ts';
import { elementCount, gridKey, lattice } from '../mesh/grid.ts';
import { emptyBuckets, locatePoints, pointsByElement } from '../mesh/points-by-element.ts';
import { inSlices, need, type Resource } from '../runtime/resource.ts';
import { nearestParticle } from './nearest.ts';
import type { Rearrangement } from './rearrangement.ts';
import type { Swarm } from './swarm.ts';

/** Shares of the wanted count: an element below the first is filled up, and one above the second is thinned to it. */
const [SPARSE, CROWDED] = [0.8, 1.5];

/** A particle in an element's local coordinates, and the earlier one whose values it has. */
interface Member {
  local: ArrayLike<number>;
  source: number;
  isNew?: true;
}

function squareBetween(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let square = 0;
  for (let axis = 0; axis < a.length; axis++) square += (a[axis] - b[axis]) ** 2;
  return square;
}

/** Adds particles at the candidates that lie farthest from any, each a copy of the nearest that was there. */
function fill(members: Member[], wanted: number, candidates: readonly number[][]): void {
  const gaps = candidates.map(() => Infinity);
  const sources = candidates.map(() => -1);
  const narrow = ({ local, source, isNew }: Member): void =>
    candidates.forEach((candidate, i) => {
      const square = squareBetween(candidate, local);
      if (square >= gaps[i]) return;
      gaps[i] = square;
      if (!isNew) sources[i] = source;
    });
  members.forEach(narrow);
  while (members.length < wanted) {
    const widest = gaps.indexOf(Math.max(...gaps));
    members.push({ local: candidates[widest], source: sources[widest], isNew: true });
    narrow(members[members.length - 1]);
  }
}

/** Removes the later of the closest two, until few enough are left. */
function thin(members: Member[], most: number): void {
  while (members.length > most) {
    let [least, spare] = [Infinity, 0];
    for (let a = 1; a < members.length; a++) {
      for (let b = 0; b < a; b++) {
        const square = squareBetween(members[a].local, members[b].local);
        if (square < least) [least, spare] = [square, a];
      }
    }
    members.splice(spare, 1);
  }
}

/** A swarm with about `wanted` particles in each element. They end in the order of their elements, which is quickest to read. */
export function repopulated(swarm: Swarm, wanted: number): Resource<Rearrangement> {
  const { dimension: n, mesh } = swarm;
  const { grid } = mesh;
  const located = locatePoints(grid, swarm);
  return {
    key: hash('repopulated', swarm.coordinates.key, gridKey(grid), wanted),
    *build() {
      const buckets = yield* need(pointsByElement(grid, located));
      const { starts, items } = buckets;
      const [rows, old] = [yield* need(located), yield* need(swarm.coordinates)];
      const nearest = emptyBuckets(buckets) > 0 ? yield* need(nearestParticle(swarm)) : undefined;
      const map = yield* ElementMap.of(grid);
      const side = Math.ceil((3 * wanted) ** (1 / n));
      const candidates = lattice(Array<number>(n).fill(side)).map((cell) => cell.map((i) => (i + 0.5) / side));
      const most = Math.ceil(CROWDED * wanted);
      const countAfter = (count: number): number => (count < SPARSE * wanted ? wanted : Math.min(count, most));

      let total = 0;
      for (let element = 0; element < elementCount(grid); element++)
        total += countAfter(starts[element + 1] - starts[element]);
      const [positions, sources, found] = [total * n, total, 1].map((length) => new Float64Array(length));
      let next = 0;
      function keep(source: number): void {
        for (let axis = 0; axis < n; axis++) positions[next * n + axis] = old[source * n + axis];
        sources[next++] = source;
      }
      function make({ local, source }: Member): void {
        map.map(local);
        if (source < 0) nearest?.(map.position, found);
        positions.set(map.position, next * n);
        sources[next++] = source < 0 ? found[0] : source;
      }

      yield* inSlices(elementCount(grid), (from, to) => {
        for (let element = from; element < to; element++) {
          const count = starts[element + 1] - starts[element];
          if (countAfter(count) === count) {
            for (let i = starts[element]; i < starts[element + 1]; i++) keep(items[i]);
            continue;
          }
          const members = Array.from(items.subarray(starts[element], starts[element + 1]), (source): Member => ({
            local: rows.subarray(source * (n + 1) + 1, (source + 1) * (n + 1)),
            source,
          }));
          if (count < wanted) fill(members, wanted, candidates);
          else thin(members, most);
          map.select(element);
          for (const member of members) {
            if (member.isNew) make(member);
            else keep(member.source);
          }
        }
      });
      return { positions, sources, before: items.length };
    },
  };
}
