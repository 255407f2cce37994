// Evenly spaced streamlines, after Jobard and Lefer (1997): a line starts a whole spacing from all the others, and ends
// where it comes within half of one. The fastest places are tried first, so the main flow gets the longest lines.
import { append } from '../../base/util/lists.ts';
import { lattice, stridesOf } from '../mesh/grid.ts';
import type { Task } from '../runtime/resource.ts';

/** A vector on a lattice that starts at the origin, with x fastest. Lengths are in spacings between lines. */
export interface VectorLattice {
  counts: readonly number[];
  extents: readonly number[];
  /** One number for each axis at each point, or NaN where there is no vector. */
  vectors: Float64Array;
}

/** Its points run with the flow, `STEP` apart. */
export type Streamline = number[][];

export const STEP = 0.2;
const CLOSEST = 0.5;
const SEED_SPACING = 0.4;
const FEWEST_POINTS = 6;
const MOST_POINTS = 4000;
/** A line may come near the points that it has just left. */
const RECENT = 6;
/** As a share of the greatest speed. Slower than this, as in a stagnant lid, a line would show a flow where there is none. */
const SLOWEST = 1e-3;

const distance = (a: readonly number[], b: readonly number[]): number =>
  Math.sqrt(a.reduce((sum, part, axis) => sum + (part - b[axis]) ** 2, 0));

function interpolator({ counts, extents, vectors }: VectorLattice): (point: readonly number[]) => number[] {
  const [strides, size] = [stridesOf(counts), counts.length];
  return (point) => {
    const vector = Array<number>(size).fill(0);
    if (point.some((along, axis) => !(along >= 0 && along <= extents[axis]))) return vector.fill(NaN);
    for (let corner = 0; corner < 2 ** size; corner++) {
      let [index, weight] = [0, 1];
      for (let axis = 0; axis < size; axis++) {
        const place = (point[axis] / extents[axis]) * (counts[axis] - 1);
        const [cell, side] = [Math.min(Math.floor(place), counts[axis] - 2), (corner >> axis) & 1];
        index += (cell + side) * strides[axis];
        weight *= side ? place - cell : 1 - place + cell;
      }
      for (let axis = 0; axis < size; axis++) vector[axis] += weight * vectors[index * size + axis];
    }
    return vector;
  };
}

interface Visit {
  point: number[];
  line: Streamline;
  /** Steps from its line's seed, which are negative upstream. */
  place: number;
}

/** The points of the lines so far, in cells one spacing wide. */
class Visits {
  readonly #cells = new Map<number, Visit[]>();
  readonly #strides: number[];
  readonly #neighbours: number[];

  constructor(extents: readonly number[]) {
    this.#strides = stridesOf(extents.map((extent) => Math.ceil(extent) + 3));
    this.#neighbours = lattice(extents.map(() => 3)).map((offset) => this.#cellOf(offset.map((i) => i - 1)));
  }

  #cellOf(point: readonly number[]): number {
    return point.reduce((cell, along, axis) => cell + Math.floor(along) * this.#strides[axis], 0);
  }

  add(visit: Visit): void {
    append(this.#cells, this.#cellOf(visit.point), visit);
  }

  near(point: readonly number[], reach: number, counts: (visit: Visit) => boolean): Visit | undefined {
    const cell = this.#cellOf(point);
    for (const offset of this.#neighbours) {
      const found = this.#cells
        .get(cell + offset)
        ?.find((visit) => visit.line.length > 0 && distance(visit.point, point) < reach && counts(visit));
      if (found) return found;
    }
    return undefined;
  }
}

export function* evenStreamlines(field: VectorLattice): Task<Streamline[]> {
  const { extents } = field;
  const vectorAt = interpolator(field);
  const counts = extents.map((extent) => Math.ceil(extent / SEED_SPACING));
  const seeds = lattice(counts)
    .map((cell) => cell.map((i, axis) => ((i + 0.5) * extents[axis]) / counts[axis]))
    .map((point) => ({ point, speed: Math.hypot(...vectorAt(point)) }))
    .filter(({ speed }) => speed > 0 && speed < Infinity)
    .toSorted((a, b) => b.speed - a.speed);
  const slowest = SLOWEST * seeds[0]?.speed;
  const visits = new Visits(extents);

  /** By the midpoint rule. Nothing where the line leaves the lattice, stalls or doubles back. */
  function stepFrom(point: readonly number[], length: number): number[] | undefined {
    const along = (vector: number[], share: number): number[] =>
      point.map((start, axis) => start + (share * length * vector[axis]) / Math.hypot(...vector));
    const first = vectorAt(point);
    const middle = vectorAt(along(first, 0.5));
    const goesOn = first.reduce((sum, part, axis) => sum + part * middle[axis], 0) > 0;
    return goesOn && Math.hypot(...middle) >= slowest ? along(middle, 1) : undefined;
  }

  /** Whether it came round to its seed. */
  function extend(line: Streamline, seed: number[], way: 1 | -1): boolean {
    let point: number[] | undefined = seed;
    for (let place = way; line.length < MOST_POINTS && (point = stepFrom(point, way * STEP)); place += way) {
      const met = visits.near(point, CLOSEST, (other) => other.line !== line || Math.abs(other.place - place) > RECENT);
      const isClosing = way === 1 && met?.line === line && met.place <= RECENT / 2;
      if (met && !isClosing) break;
      if (way === 1) line.push(point);
      else line.unshift(point);
      visits.add({ point, line, place });
      if (isClosing && distance(point, seed) < STEP) return line.push(seed) > 0;
    }
    return false;
  }

  const lines: Streamline[] = [];
  for (const [i, { point, speed }] of seeds.entries()) {
    if (speed < slowest || visits.near(point, 1, () => true)) continue;
    const line = [point];
    visits.add({ point, line, place: 0 });
    if (!extend(line, point, 1)) extend(line, point, -1);
    // An empty line holds no room.
    if (line.length < FEWEST_POINTS) line.length = 0;
    else lines.push(line);
    yield { fraction: i / seeds.length };
  }
  return lines;
}
