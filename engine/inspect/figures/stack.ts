import { AXES } from '../../base/model/names.ts';
import { ModelError } from '../../base/model/problem.ts';
import { distinctBy } from '../../base/util/lists.ts';
import type { Size } from '../../base/util/plane.ts';
import type { Bounds } from '../../compute/mesh/buckets.ts';
import { boundsOfGrid } from '../../compute/mesh/lattice.ts';
import { needAll, type Task } from '../../compute/runtime/resource.ts';
import type { Layer, Range, Stack } from '../../graph/declaration/figure.ts';
import { titlesOf } from '../../graph/nodes/figures/settings.ts';
import { drawArrows } from './arrows.ts';
import { extentsOf, frame, type Camera } from './camera.ts';
import { drawConditions, type WallPlan } from './conditions.ts';
import { drawContours } from './contours.ts';
import { drawMeshLines } from './mesh-lines.ts';
import { drawPoints } from './particles.ts';
import type { AxisRange, Drawing, Mark, Spans, StackPicture } from './picture.ts';
import { drape } from './relief.ts';
import { drawStreamlines } from './streamlines.ts';
import { drawSurface } from './surface.ts';
import { drawingOf, placeSlice, type Viewport } from './viewport.ts';

/** How a figure is being looked at. Its size is the room for its plot, in CSS pixels. */
export interface ViewOptions extends Size, Pick<Viewport, 'ratio' | 'conversions'> {
  camera: Camera;
  /** Spans to keep from an earlier picture, where they would follow the data. */
  held?: Spans;
  /** Only its shape, legends and spans are wanted, so no lines are traced. */
  isSurvey?: boolean;
}

export const viewOf = ({ layers }: Stack): StackPicture['view'] =>
  layers[0].mesh.dimension === 3
    ? 'box'
    : layers.some((layer) => layer.kind === 'surface' && layer.relief)
      ? 'relief'
      : 'flat';

const spanName = (layer: Layer): string => `${layer.node} ${'label' in layer ? layer.label : ''}`;

const holding = <R extends Range>(range: R, held: AxisRange | undefined): R =>
  held?.log === range.log && held.min < held.max
    ? { ...range, min: range.min ?? held.min, max: range.max ?? held.max }
    : range;

function drawLayer(layer: Layer, viewport: Viewport, held: AxisRange | undefined): Task<Drawing> {
  switch (layer.kind) {
    case 'surface':
      return drawSurface({ ...layer, colouring: holding(layer.colouring, held) }, viewport);
    case 'points':
      return drawPoints({ ...layer, colouring: holding(layer.colouring, held) }, viewport);
    case 'contours':
      return drawContours({ ...layer, range: holding(layer.range, held) }, viewport);
    case 'arrows':
      return drawArrows(layer, viewport, held?.max);
    case 'streamlines':
      return drawStreamlines(layer, viewport);
    case 'meshLines':
      return drawMeshLines(layer, viewport);
  }
}

function* boundsAround({ layers }: Stack): Task<Bounds> {
  const boxes = yield* needAll(layers.map(({ mesh }) => boundsOfGrid(mesh.grid)));
  const bounds = {
    low: boxes[0].low.map((_, axis) => Math.min(...boxes.map(({ low }) => low[axis]))),
    high: boxes[0].high.map((_, axis) => Math.max(...boxes.map(({ high }) => high[axis]))),
  };
  const flat = extentsOf(bounds).findIndex((extent) => !(extent > 0 && extent < Infinity));
  if (flat >= 0)
    throw new ModelError(`its mesh has no extent along ${AXES[flat]}, so there is nothing to draw on`, {
      node: layers[0].node,
    });
  return bounds;
}

/** The mean lightness of the colours that fill a picture, from a few of them. */
function lightnessOf(marks: readonly Mark[]): number | undefined {
  const mark = marks.findLast((each) => each.kind === 'raster' || (each.kind === 'dots' && each.sizes.length > 4000));
  const bytes = mark?.kind === 'raster' ? mark.pixels : mark?.kind === 'dots' ? mark.colours : [];
  let [total, count] = [0, 0];
  for (let i = 0; i < bytes.length; i += 4 * 53) {
    total += 0.3 * bytes[i] + 0.59 * bytes[i + 1] + 0.11 * bytes[i + 2];
    count += bytes[i + 3];
  }
  return count > 0 ? total / count : undefined;
}

export function* drawStack(
  stack: Stack,
  walls: readonly WallPlan[],
  viewing: ViewOptions,
  rest: Pick<Viewport, 'isDraft' | 'nodeOf' | 'tables'>,
): Task<StackPicture> {
  const { layers, exaggeration, upright, depthFrom, sharesCamera } = stack;
  const view = viewOf(stack);
  const bounds = yield* boundsAround(stack);
  const surfaces = layers.filter((layer) => layer.kind === 'surface');
  const others = view === 'box' ? layers.filter((layer) => layer.kind === 'points' || layer.kind === 'arrows') : [];
  const surface =
    surfaces.find(({ slice, relief }) => slice ?? relief) ??
    others.find(({ slice }) => slice) ??
    [...surfaces, ...others].at(0);
  const slice = surface?.slice && placeSlice(surface.slice, bounds);
  const isClosed =
    surface !== undefined && !slice && !layers.some(({ kind }) => ['points', 'arrows', 'streamlines'].includes(kind));
  const shown = view === 'flat' ? frame(bounds, exaggeration, viewing, viewing.camera) : { window: bounds };
  const viewport: Viewport = { ...viewing, ...shown, ...rest, view, exaggeration, upright, slice, isClosed };

  const drawings: Drawing[] = [];
  for (const layer of layers) {
    const isSkipped = viewing.isSurvey && (layer.kind === 'streamlines' || layer.kind === 'meshLines');
    const drawn = viewing.isSurvey && layer.kind === 'contours' ? { ...layer, levels: [] } : layer;
    drawings.push(isSkipped ? drawingOf({}) : yield* drawLayer(drawn, viewport, viewing.held?.[spanName(layer)]));
  }
  const marks = drawings.flatMap((drawing) => drawing.marks);
  const ground = view === 'relief' && surface ? drawings[layers.indexOf(surface)].marks[0] : undefined;
  if (ground?.kind === 'raster') drape(marks, ground.shape);
  const legends = drawings.flatMap((drawing) => drawing.legends);
  // Layers that have colours come first, since they choose those of their invalid points.
  const invalid = drawings
    .toSorted((a, b) => b.legends.length - a.legends.length)
    .flatMap((drawing) => drawing.invalid);
  const blank = drawings.every((drawing) => drawing.blank) ? drawings[0].blank : undefined;
  return {
    kind: 'stack',
    ...titlesOf(stack),
    view,
    bounds,
    window: viewport.window,
    units: layers[0].mesh.units,
    exaggeration,
    upright,
    depthFrom,
    sharesCamera,
    conditions: yield* drawConditions(walls),
    contoured: layers.flatMap((layer) =>
      layer.kind === 'contours' ? [{ label: layer.label, units: layer.fn.units, colour: layer.colour }] : [],
    ),
    meshes: layers.map(({ mesh }) => mesh.family),
    surface: surface && { node: surface.node, slice },
    marks,
    spans: Object.fromEntries(drawings.flatMap(({ span }, i) => (span ? [[spanName(layers[i]), span]] : []))),
    lightness: lightnessOf(view === 'flat' ? marks : marks.filter(({ kind }) => kind === 'raster')),
    // Two layers of one quantity share a legend.
    legends: distinctBy(legends, (legend) => JSON.stringify(legend)),
    arrowKey: drawings.findLast(({ arrowKey }) => arrowKey)?.arrowKey,
    // Contours over a surface of the same function would count its invalid points again.
    invalid: distinctBy(invalid, ({ kind, count }) => `${kind} ${count}`),
    blank,
    problems: drawings.flatMap(({ problems }) => problems),
    notes: blank ? [] : drawings.flatMap(({ notes }) => notes),
    isFinal: !rest.isDraft || drawings.every(({ isFinal }) => isFinal),
  };
}
