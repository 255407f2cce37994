import type { Layer, PointsLayer, Stack, SurfaceLayer } from '../declaration/figure.ts';
import { objectCode, type Code, type PythonContext } from '../declaration/python.ts';
import { AXES } from '../model/names.ts';

/** Keyword arguments. One with no value is left out. */
type Options = Record<string, string | false | undefined>;

const CONTOUR_INTERVAL = [
  'def contour_interval(function, mesh, count):',
  '    extremes = fn.view.min_max(function)',
  '    extremes.evaluate(mesh)',
  '    return (extremes.max_global() - extremes.min_global()) / count or 1.0',
];

const IF_EVERYWHERE = [
  'def if_everywhere(function, swarm):',
  '    """Underworld crashes on drawing a function of a swarm that some process has no part of."""',
  '    if uw.mpi.size == 1 or uw.mpi.comm.allreduce(int(swarm.particleLocalCount == 0)) == 0:',
  '        return function',
  '    return None',
];

function drawing(type: string, args: readonly string[], options: Options): string {
  const keywords = Object.entries(options).flatMap(([name, value]) => (value ? `${name}=${value}` : []));
  return `vis.objects.${type}(${[...args, ...keywords].join(', ')})`;
}

function colouringOptions(py: PythonContext, { colouring, label, fn }: SurfaceLayer | PointsLayer): Options {
  const { min, max, log, opacity } = colouring;
  const ends = ['min', 'max'].map((end) => String(py.node.settings[end]));
  // Materials keep their own colours.
  const named = colouring.colours.length === 0 ? (fn.categories ?? []).flatMap(({ colour }) => colour ?? []) : [];
  if (named.length > 1) {
    const colours = py.colours({ ...colouring, colours: named, reverse: false });
    return { name: label && py.string(label), colours, valueRange: `(0, ${named.length - 1})`, discrete: 'True' };
  }
  return {
    name: label && py.string(label),
    colours: py.colours(colouring),
    // Underworld takes both ends of a range, or neither.
    valueRange: min !== undefined && max !== undefined && py.tuple(ends.map((end) => py.literal(end))).text,
    logScale: log && 'True',
    opacity: opacity < 1 && py.float(opacity),
  };
}

/** Underworld draws contours only at even steps: all of the levels if they are so, and else each by itself. */
function evenRuns(levels: readonly number[]): [from: number, to: number, step: number][] {
  const sorted = levels.toSorted((a, b) => a - b);
  const [from, to] = [sorted[0], sorted[sorted.length - 1]];
  const step = Number(((to - from) / (sorted.length - 1)).toPrecision(12));
  const isEven = step > 0 && sorted.every((level, i) => Math.abs(from + i * step - level) < 1e-9 * step);
  return isEven ? [[from, to, step]] : sorted.map((level) => [level, level, 2 * Math.abs(level) || 1]);
}

/** The drawing objects that come nearest to a layer. */
function drawings(py: PythonContext, layer: Layer): string[] {
  const ink = 'colour' in layer && layer.colour && py.string(layer.colour);
  if (layer.type === 'points') {
    // A layout fills every process's part of the mesh, but given particles may not.
    const guarded = (text: string): string =>
      layer.swarm.count === undefined ? `${py.helper(IF_EVERYWHERE)}(${text}, ${py.object('swarm')})` : text;
    const given = (socket: string): string | false => py.node.has(socket) && guarded(py.object(socket));
    const colouring = py.node.has('value') ? colouringOptions(py, layer) : { colour: ink, colourBar: 'False' };
    const options = { fn_colour: given('value'), fn_mask: given('mask'), fn_size: given('size'), ...colouring };
    return [drawing('Points', [py.object('swarm')], { ...options, pointSize: py.float(layer.pointSize || 2) })];
  }
  const mesh = py.meshOf(layer.type === 'meshLines' && layer.set && !py.node.has('mesh') ? 'set' : 'mesh');
  if (layer.type === 'meshLines') return [drawing('Mesh', [mesh], { colour: ink })];

  const args = [mesh, py.code('value').text];
  if (layer.type === 'arrows') {
    const resolution = [0, 1, 2].map((axis) => (axis < layer.mesh.dimension ? Math.round(layer.count) : 1));
    return [drawing('VectorArrows', args, { resolution: `[${resolution.join(', ')}]`, colour: ink })];
  }
  if (layer.type === 'surface') {
    const { slice } = layer;
    const options = colouringOptions(py, layer);
    if (!slice) return [drawing('Surface', args, options)];
    const { min, max } = layer.mesh.grid;
    const plane = `${AXES[slice.axis]}=${slice.at ?? (min[slice.axis] + max[slice.axis]) / 2}`;
    // The box's faces are left out, as they would hide the slice.
    return [drawing('CrossSection', args, { crossSection: py.string(plane), ...options })];
  }
  const contours = (interval: string, limits?: number[]): string =>
    drawing('Contours', args, {
      interval,
      limits: limits && `(${limits.map(py.float).join(', ')})`,
      colours: ink,
      colourBar: 'False',
    });
  const {
    levels,
    range: { min, max },
    count,
  } = layer;
  if (levels) return evenRuns(levels).map(([from, to, step]) => contours(py.float(step), [from, to + step / 2]));
  if (min !== undefined && max !== undefined) return [contours(py.float((max - min) / count), [min, max])];
  return [contours(`${py.helper(CONTOUR_INTERVAL)}(${py.object('value')}, ${mesh}, ${Math.round(count)})`)];
}

/** A layer that has another on top of it is a drawing object. The topmost is the figure, and shows them all. */
export function layerInPython(py: PythonContext): Code {
  const { layers, title, node } = py.value as Stack & { title: string; node: string };
  const under = py.node.has('over') ? py.code('over') : undefined;
  const below = under ? (under.layers ?? [under.text]) : [];
  const own = drawings(py, layers[layers.length - 1]);
  if (py.uses('value')) {
    const named = py.declare(own[0]);
    return { ...named, layers: [...below, named.text, ...own.slice(1)] };
  }
  const { text: name } = py.declare(`vis.Figure(title=${py.string(title || node)})`);
  py.statement(...[...below, ...own].map((object) => `${name}.append(${object})`), `${name}.show()`);
  return objectCode(name);
}
