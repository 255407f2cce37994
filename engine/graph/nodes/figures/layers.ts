import { ModelError } from '../../../base/model/problem.ts';
import type { Mesh } from '../../../compute/mesh/mesh.ts';
import { condition, scalar, type AnyContext } from '../../declaration/checks.ts';
import type { Series } from '../../declaration/figure.ts';
import { describeFn, siteOf } from '../../declaration/values.ts';
import {
  COLOURING,
  colouringOf,
  INK,
  LABEL,
  labelOf,
  RANGE,
  rangeOf,
  SLICE,
  sliceOf,
  typedNumber,
} from './settings.ts';
import { defineLayer } from './stack.ts';

const MESH = { name: 'mesh', kind: 'mesh' } as const;

const surface = defineLayer({
  type: 'surface',
  title: 'Surface',
  help: 'Draws a scalar, an int or a bool in colour over a mesh. In 3D it draws the faces of the box, and a slice.',
  keywords: ['plot', 'draw', 'image', 'colour', 'color', 'view', 'relief', 'slice', 'cross section'],
  underworld: 'vis.objects.Surface',
  drawsScalar: true,
  takesAnyType: true,
  inputs: [{ name: 'value' }, MESH],
  settings: {
    ...COLOURING,
    resolution: {
      kind: 'number',
      label: 'Resolution',
      default: 0,
      min: 0,
      max: 4096,
      help: 'Samples along the longer side of what is in view. With 0 there is one for each pixel.',
    },
    relief: { kind: 'flag', label: 'Relief', default: false, help: 'In 2D, shows the value as height too.' },
    ...SLICE,
    faces: { kind: 'flag', label: 'Faces (3D)', default: true, help: 'Those that would hide something are left out.' },
  },
  layer(context) {
    const { settings } = context;
    const mesh = context.get('mesh', 'mesh');
    const { dimension } = mesh;
    const slice = sliceOf(context, settings, mesh);
    return {
      kind: 'surface',
      mesh,
      fn: scalar(context, 'value', { dimension }),
      label: labelOf(context, 'value', settings.label),
      colouring: colouringOf(context, settings),
      resolution: settings.resolution > 0 ? Math.max(2, Math.round(settings.resolution)) : undefined,
      relief: settings.relief && dimension === 2,
      slice,
      faces: settings.faces || !slice,
    };
  },
});

const points = defineLayer({
  type: 'points',
  title: 'Points',
  help: "Draws a swarm's particles, coloured by a function.",
  keywords: ['plot', 'draw', 'particles', 'scatter', 'view'],
  underworld: 'vis.objects.Points',
  drawsScalar: true,
  takesAnyType: true,
  inputs: [
    { name: 'value', optional: true, help: 'Left empty, all particles have one colour.' },
    { name: 'swarm', kind: 'swarm' },
    { name: 'mask', optional: true, help: 'Only particles where this is true are drawn.' },
    { name: 'size', optional: true, help: "Multiplies each particle's point size." },
  ],
  settings: {
    pointSize: {
      kind: 'number',
      label: 'Point size',
      default: 0,
      min: 0,
      max: 64,
      help: 'In pixels. With 0 it suits the spacing of the particles.',
    },
    ...COLOURING,
    ...SLICE,
  },
  layer(context) {
    const { settings } = context;
    const swarm = context.get('swarm', 'swarm');
    const site = siteOf(swarm);
    return {
      kind: 'points',
      mesh: swarm.mesh,
      swarm,
      fn: context.has('value') ? scalar(context, 'value', site) : context.literal(0),
      colour: context.has('value') ? undefined : (settings.colours[0] ?? ''),
      label: labelOf(context, 'value', settings.label),
      mask: context.has('mask') ? condition(context, 'mask', site) : undefined,
      size: context.has('size') ? scalar(context, 'size', site) : undefined,
      colouring: colouringOf(context, settings),
      pointSize: settings.pointSize,
      slice: sliceOf(context, settings, swarm.mesh),
    };
  },
});

const contours = defineLayer({
  type: 'contours',
  title: 'Contours',
  help: 'Draws labelled lines along which a scalar is constant.',
  keywords: ['plot', 'isolines', 'isotherms', 'levels', 'outline'],
  underworld: 'vis.objects.Contours',
  drawsScalar: true,
  inputs: [{ name: 'value' }, MESH],
  settings: {
    count: { kind: 'number', label: 'About how many', default: 8, min: 1, max: 100 },
    levels: {
      kind: 'texts',
      label: 'Levels',
      default: [] as string[],
      help: 'Such as 600 °C. Left empty, they are round numbers across the range.',
    },
    labels: { kind: 'flag', label: 'Label the lines', default: true },
    ...INK,
    ...RANGE,
    ...LABEL,
  },
  layer(context) {
    const { settings } = context;
    const mesh = context.get('mesh', 'mesh');
    const levels = settings.levels.flatMap((text) => typedNumber(context, 'Levels', text) ?? []);
    return {
      kind: 'contours',
      mesh,
      fn: scalar(context, 'value', { dimension: mesh.dimension }),
      label: labelOf(context, 'value', settings.label),
      range: rangeOf(context, settings),
      count: settings.count,
      levels: levels.length > 0 ? levels : undefined,
      labels: settings.labels,
      colour: settings.colour,
    };
  },
});

function vectorOnMesh(context: AnyContext, drawn: string, label: string): Series & { mesh: Mesh } {
  const mesh = context.get('mesh', 'mesh');
  const { dimension } = mesh;
  const fn = context.fn('value', { dimension });
  if (fn.shape !== 'plain' || fn.parts.length !== dimension)
    throw new ModelError(`${drawn} on a ${dimension}D mesh need a ${dimension}-vector, not ${describeFn(fn)}`, {
      socket: 'value',
      fixes:
        fn.nodal && fn.parts.length === 1
          ? context.wrap('Take its gradient', 'value', (value) => ({ type: 'gradient', inputs: { value } }))
          : [],
    });
  return { mesh, fn, label: labelOf(context, 'value', label) };
}

const arrows = defineLayer({
  type: 'arrows',
  title: 'Arrows',
  help: 'Draws a vector as arrows, with a key to their length.',
  keywords: ['plot', 'vector', 'quiver', 'velocity', 'flow'],
  underworld: 'vis.objects.VectorArrows',
  inputs: [{ name: 'value' }, MESH],
  settings: {
    count: { kind: 'number', label: 'Arrows across', default: 20, min: 2, max: 100 },
    length: { kind: 'number', label: 'Length', default: 1, min: 0.01, max: 100, help: 'Of the longest, in spacings.' },
    ...INK,
    ...LABEL,
    ...SLICE,
  },
  layer(context) {
    const { count, length, colour, label } = context.settings;
    const vector = vectorOnMesh(context, 'arrows', label);
    const slice = sliceOf(context, context.settings, vector.mesh);
    return { kind: 'arrows', ...vector, count, length, colour, slice };
  },
});

const streamlines = defineLayer({
  type: 'streamlines',
  title: 'Streamlines',
  help: 'Draws evenly spaced lines that follow a vector, with arrowheads for its direction. They show the pattern of a flow, and not its speed.',
  keywords: ['plot', 'vector', 'velocity', 'flow lines', 'streamplot', 'circulation'],
  inputs: [{ name: 'value' }, MESH],
  settings: { count: { kind: 'number', label: 'Lines across', default: 28, min: 2, max: 100 }, ...INK, ...LABEL },
  layer(context) {
    const { count, colour, label } = context.settings;
    return { kind: 'streamlines', ...vectorOnMesh(context, 'streamlines', label), count, colour };
  },
});

const meshLines = defineLayer({
  type: 'meshLines',
  title: 'Mesh lines',
  help: "Draws the edges of a mesh's elements, and marks the nodes of an index set.",
  keywords: ['plot', 'grid', 'wireframe', 'index set', 'boundary', 'nodes'],
  underworld: 'vis.objects.Mesh',
  inputs: [MESH, { name: 'set', kind: 'indexSet', optional: true }],
  settings: { lines: { kind: 'flag', label: 'Draw the edges', default: true }, ...INK },
  layer(context) {
    const { lines, colour } = context.settings;
    const set = context.has('set') ? context.get('set', 'indexSet') : undefined;
    const mesh = set && !context.has('mesh') ? set.mesh : context.get('mesh', 'mesh');
    if (set && set.dimension !== mesh.dimension)
      throw new ModelError(`the set is ${set.dimension}D, and the mesh is not`, { socket: 'set' });
    return { kind: 'meshLines', mesh, set, lines, colour };
  },
});

export const layerNodes = [surface, points, contours, arrows, streamlines, meshLines];
