// A figure's layers, as drawing objects of `underworld.visualisation`.
import { AXES } from '../../../../base/model/names.ts';
import type { Grid } from '../../../../compute/mesh/grid.ts';
import type {
  ArrowsLayer,
  ContoursLayer,
  Layer,
  PointsLayer,
  Slice,
  Stack,
  StreamlinesLayer,
  SurfaceLayer,
} from '../../../../graph/declaration/figure.ts';
import { SHARE_IN_VOLUME } from '../../../../inspect/figures/arrows.ts';
import { floatText, type Code } from '../../writer/code.ts';
import type { NodeWriter } from '../../writer/node-writer.ts';
import { stringLiteral } from '../../writer/text.ts';
import { asObject, meshIn, toDouble } from '../expressions.ts';
import { functionOn, gathers, isUnpartitioned } from '../mpi.ts';
import { callWith, colouringOptions, rangeOptions, type Options, type Shown } from './options.ts';
import { inUnits, settingIn, unitOfSeries } from './units.ts';

/** The room that a figure of Underworld's usual size has for its model, in pixels. */
const ROOM = { width: 560, height: 400 };

const drawing = (type: string, args: readonly string[], options: Options, ...unpacked: string[]): string =>
  callWith(`vis.objects.${type}`, args, options, ...unpacked);

const inkOf = ({ colour }: { colour?: string }): string | undefined => colour && stringLiteral(colour);

const extentsOf = ({ min, max }: Grid, { upright, exaggeration }: Stack): number[] =>
  min.map((low, axis) => (max[axis] - low) * (axis === upright ? exaggeration : 1));

/** The unit of a layer's colour bar or of its lines' labels. */
export function unitOfLayer(py: NodeWriter, layer: Layer): string {
  if (layer.kind === 'arrows' || layer.kind === 'streamlines' || layer.kind === 'meshLines') return '';
  return unitOfSeries(py, layer.fn, layer.kind === 'contours' ? layer.range : layer.colouring);
}

function shownBy(py: NodeWriter, layer: Layer): Shown {
  const socket = layer.kind === 'points' ? 'swarm' : 'mesh';
  const place = layer.kind === 'points' ? py.object(socket) : meshIn(py, socket);
  const unit = unitOfLayer(py, layer);
  return { value: inUnits(functionOn(py, 'value', place), unit), place, unit };
}

/** Large enough for the particles to cover the model. */
function pointSizeOf({ pointSize, swarm, mesh }: PointsLayer, stack: Stack): number {
  if (pointSize || mesh.dimension === 3) return pointSize || 6;
  const count = swarm.count ?? (swarm.given?.().length ?? 0) / mesh.dimension;
  const [width, height] = extentsOf(mesh.grid, stack);
  const spacing = Math.min(ROOM.width / width, ROOM.height / height) * Math.sqrt((width * height) / count);
  return Math.min(Math.ceil(2.5 * spacing) + 1, 12);
}

function points(py: NodeWriter, layer: PointsLayer, stack: Stack): string {
  const swarm = py.object('swarm');
  // A layout fills every process's part of the mesh, but given particles may not.
  const guarded = (text: string): string =>
    layer.swarm.count === undefined ? `if_everywhere(${text}, ${swarm})` : text;
  const given = (socket: string): string | false =>
    py.node.has(socket) && guarded(functionOn(py, socket, py.object('swarm')));
  const shown = py.node.has('value') && shownBy(py, layer);
  return drawing('Points', [swarm], {
    fn_colour: shown && guarded(shown.value),
    fn_mask: given('mask'),
    fn_size: given('size'),
    ...(shown ? colouringOptions(py, layer, shown) : { colour: inkOf(layer), colourBar: 'False' }),
    pointSize: floatText(pointSizeOf(layer, stack)),
  });
}

const planeOf = (slice: Slice | undefined, { min, max }: Grid): string | undefined =>
  slice && stringLiteral(`${AXES[slice.axis]}=${slice.at ?? (min[slice.axis] + max[slice.axis]) / 2}`);

function surface(py: NodeWriter, layer: SurfaceLayer): string {
  const shown = shownBy(py, layer);
  // Under MPI, Underworld waits for ever on gathering the nodes of a mesh that is not shared out.
  const isOffNodes = layer.slice || isUnpartitioned(py, layer.mesh);
  return drawing('Surface', [shown.place, shown.value], {
    // A slice takes the place of the box's faces, which would hide it.
    crossSection: planeOf(layer.slice, layer.mesh.grid),
    // Left to itself, it samples a small mesh all over its box, which a deformed one does not fill.
    onMesh: isOffNodes ? 'False' : layer.mesh.grid.deformed && 'True',
    ...colouringOptions(py, layer, shown),
  });
}

/** Underworld draws contours only at even steps: all of the levels if they are so, and else each by itself. */
function evenRuns(levels: readonly Code[]): Code[][] {
  const byValue = new Map(levels.map((level) => [level.value as number, level]));
  const values = [...byValue.keys()].toSorted((a, b) => a - b);
  const step = values[1] - values[0];
  const sorted = values.map((value) => byValue.get(value) as Code);
  const isEven = values.every((value, i) => Math.abs(values[0] + i * step - value) < 1e-9 * step);
  return isEven ? [sorted] : sorted.map((level) => [level]);
}

function contours(py: NodeWriter, layer: ContoursLayer, { layers }: Stack): string[] {
  const { value, place, unit } = shownBy(py, layer);
  const levels = [py.node.settings.levels]
    .flat()
    .map(String)
    .filter((text) => text.trim());
  const across = [value, place, String(Math.round(layer.count))];
  const spacings = layer.levels
    ? evenRuns(levels.map((text) => settingIn(py, text, unit))).map(
        (run) => `contours_at(${run.map(({ text }) => text).join(', ')})`,
      )
    : [callWith('contours_across', across, rangeOptions(py, layer.range, unit))];
  const [slice] = layers.flatMap((other) => (other.kind === 'surface' && other.slice) || []);
  const options = {
    crossSection: planeOf(slice, layer.mesh.grid),
    colours: inkOf(layer) || '"black"',
    colourBar: 'False',
    labelFormat: layer.labels && '" %g"',
  };
  return spacings.map((spacing) => drawing('Contours', [place, value], options, spacing));
}

function arrows(py: NodeWriter, layer: ArrowsLayer | StreamlinesLayer, stack: Stack): string {
  const place = meshIn(py, 'mesh');
  // Underworld scales arrows by arithmetic, which takes doubles.
  const value = gathers(py) ? functionOn(py, 'value', place) : asObject(toDouble(py.code('value'))).text;
  const extents = extentsOf(layer.mesh.grid, stack);
  const spacing = Math.max(...extents) / (layer.count * (extents.length === 3 ? SHARE_IN_VOLUME : 1));
  const [x, y, z = 1] = extents.map((extent) => Math.max(2, Math.round(extent / spacing)));
  return drawing('VectorArrows', [place, value], { resolution: `[${x}, ${y}, ${z}]`, colour: inkOf(layer) });
}

/** The drawing objects that come nearest to a stack's topmost layer. */
export function drawings(py: NodeWriter, stack: Stack): string[] {
  const layer = stack.layers[stack.layers.length - 1];
  if (layer.kind === 'points') return [points(py, layer, stack)];
  if (layer.kind === 'surface') return [surface(py, layer)];
  if (layer.kind === 'contours') return contours(py, layer, stack);
  // Underworld draws no streamlines, and arrows come nearest.
  if (layer.kind === 'arrows' || layer.kind === 'streamlines') return [arrows(py, layer, stack)];
  return [drawing('Mesh', [meshIn(py, layer.set && !py.node.has('mesh') ? 'set' : 'mesh')], { colour: inkOf(layer) })];
}
