import { evenStreamlines, STEP, type Streamline } from '../../compute/geometry/streamlines.ts';
import { latticeIn } from '../../compute/mesh/lattice.ts';
import type { Task } from '../../compute/runtime/resource.ts';
import type { StreamlinesLayer } from '../../graph/declaration/figure.ts';
import { onMesh, sampleUncached, valueAt } from '../../graph/nodes/figures/sampling.ts';
import { surveyVector } from './arrows.ts';
import { extentsOf } from './camera.ts';
import type { Drawing, Lines } from './picture.ts';
import { inWindow, LINE_END } from './vertices.ts';
import { drawingOf, type Viewport } from './viewport.ts';

/** Samples to a spacing between lines, on a plane and through a box. */
const SAMPLES: Record<number, number> = { 2: 6, 3: 3 };
/** Lines that are any closer hide what lies below them, so a small plot has fewer. */
const CLOSEST_PIXELS = 13;
/** In points of a line. */
const BETWEEN_HEADS = 8 / STEP;

/** Evenly along a line, the pairs of points that its arrowheads lie on. */
function headsOf(line: Streamline): Streamline[] {
  const count = Math.max(1, Math.round(line.length / BETWEEN_HEADS));
  return Array.from({ length: count }, (_, i) => Math.floor(((i + 0.5) * (line.length - 1)) / count)).map((at) =>
    line.slice(at, at + 2),
  );
}

export function* drawStreamlines(layer: StreamlinesLayer, viewport: Viewport): Task<Drawing> {
  const { fn, mesh, colour } = layer;
  const count = Math.min(layer.count, Math.max(viewport.width, viewport.height) / CLOSEST_PIXELS);
  const { findings, region } = yield* surveyVector({ ...layer, count: Math.max(2, count) }, viewport);
  if (!region) return drawingOf(findings);
  const { box, stretch, spacing } = region;
  const extents = extentsOf(box).map((length, axis) => (length * stretch[axis]) / spacing);
  // On a slice, the lines follow the part of the vector that lies in it.
  const axes = [...extents.keys()].filter((axis) => extents[axis] > 0);
  const counts = extents.map((extent) => Math.ceil(extent * SAMPLES[axes.length]) + 1);
  const field = yield* sampleUncached(onMesh(fn, mesh, latticeIn(box, counts)));
  const vectors = new Float64Array(field.count * axes.length);
  for (let i = 0; i < field.count; i++) {
    const gap = Number.isNaN(valueAt(field, i)) ? NaN : 0;
    for (const [k, axis] of axes.entries())
      vectors[i * axes.length + k] = gap + field.values[i * field.parts.length + axis] * stretch[axis];
  }
  const lines = yield* evenStreamlines({
    counts: axes.map((axis) => counts[axis]),
    extents: axes.map((axis) => extents[axis]),
    vectors,
  });

  const inDomain = (point: readonly number[]): number[] =>
    box.low.map((start, axis) => start + ((point[axes.indexOf(axis)] ?? 0) * spacing) / stretch[axis]);
  const markOf = (role: Lines['role'], some: readonly Streamline[]): Lines => {
    const points = some.flatMap((line) => [...line.flatMap(inDomain), ...LINE_END.slice(0, mesh.dimension)]);
    return { kind: 'lines', role, positions: inWindow(points, viewport.window), colour };
  };
  return drawingOf({ ...findings, marks: [markOf('streamlines', lines), markOf('heads', lines.flatMap(headsOf))] });
}
