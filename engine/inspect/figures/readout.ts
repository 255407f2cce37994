import { insideOf } from '../../compute/mesh/lattice.ts';
import { givenArray, givenPoints, positionsOf, subsetOf, type Points } from '../../compute/runtime/points.ts';
import { inSlices, need, type Task } from '../../compute/runtime/resource.ts';
import type { Layer, PointsLayer } from '../../graph/declaration/figure.ts';
import type { Lowering } from '../../graph/lowering/lowering.ts';
import { isShown, sampleCached, onParticles } from '../../graph/nodes/figures/sampling.ts';
import type { ProbePoint } from '../diagnostics/default-place.ts';
import { evaluateEach, readingOf, type Reading } from '../diagnostics/probe.ts';
import { categoryName } from './colour-scale.ts';
import { inSliceOf } from './particles.ts';
import type { FigureSubject } from './picture.ts';
import { figureOf, nodeOfSwarm } from './subject.ts';

/** Where the pointer is. */
export interface PointerTarget {
  /** The point of a surface that it is on, if any. */
  point?: number[];
  /** Three rows of four, from a position and 1 to pixels right of the pointer, pixels below it, and nearness. */
  matrix: number[];
}

export interface Readout extends ProbePoint {
  readings: Reading[];
}

/** In pixels. */
const REACH = 12;
const ON_TOP = 3;

/** The particle nearest the pointer; in 3D, the foremost of those under it. */
function* particleAt(layer: PointsLayer, m: readonly number[]): Task<number | undefined> {
  const { swarm, mask, node } = layer;
  const { dimension } = swarm;
  const positions = yield* need(positionsOf(swarm));
  const field = mask && (yield* sampleCached(onParticles(layer), node));
  const isInSlice = inSliceOf(layer, positions, positions.length / dimension);
  let [best, bestScore]: [number | undefined, number] = [undefined, -Infinity];
  yield* inSlices(positions.length / dimension, (from, to) => {
    for (let i = from; i < to; i++) {
      const x = positions[i * dimension];
      const y = positions[i * dimension + 1];
      const z = dimension === 3 ? positions[i * dimension + 2] : 0;
      const right = m[0] * x + m[1] * y + m[2] * z + m[3];
      if (right > REACH || right < -REACH) continue;
      const distance = Math.hypot(right, m[4] * x + m[5] * y + m[6] * z + m[7]);
      if (distance > REACH || !isInSlice(i) || (field && !isShown(field, i))) continue;
      const score = dimension === 3 && distance < ON_TOP ? 1e6 + m[8] * x + m[9] * y + m[10] * z + m[11] : -distance;
      if (score > bestScore) [best, bestScore] = [i, score];
    }
  });
  return best;
}

function* read(layer: Layer, points: Points): Task<Reading[]> {
  if (layer.kind === 'meshLines' || (layer.kind === 'points' && layer.colour !== undefined)) return [];
  const { fn, label, mesh } = layer;
  const [result, inside] = yield* evaluateEach([fn.parts, [insideOf(mesh.grid)]], points);
  if (Array.isArray(inside) && !inside[0] && layer.kind !== 'points') return [];
  const reading = readingOf(label, fn, result);
  const names = 'colouring' in layer ? layer.colouring.names : [];
  return [{ ...reading, category: reading.values && categoryName(reading.values[0], fn, names) }];
}

/** Each layer's exact value under the pointer, the top one's first. On Points it is that of the nearest particle. */
export function* readoutAt(lowering: Lowering, subject: FigureSubject, aim: PointerTarget): Task<Readout | undefined> {
  const figure = figureOf(lowering, subject);
  if (figure.form !== 'stack') return undefined;
  let spot: ProbePoint | undefined = aim.point && { point: aim.point };
  const readings: Reading[] = [];
  for (const layer of figure.layers.toReversed()) {
    if (layer.kind !== 'points') {
      if (spot) readings.push(...(yield* read(layer, givenPoints(spot.point.length, spot.point))));
      continue;
    }
    const index = yield* particleAt(layer, aim.matrix);
    if (index === undefined) continue;
    const particle = subsetOf(layer.swarm, givenArray(Float64Array.of(index)));
    if (!spot?.particle)
      spot = {
        point: [...(yield* need(positionsOf(particle)))],
        particle: { swarm: nodeOfSwarm(lowering, layer.swarm), index },
      };
    readings.push(...(yield* read(layer, particle)));
  }
  const distinct = new Map(readings.map((reading) => [`${reading.label} ${reading.values}`, reading]));
  return spot && { ...spot, readings: [...distinct.values()] };
}
