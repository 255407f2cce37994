// Models whose exports, between them, call every function that an exported script may define.
import { buildModel, wire, type NodeSketch } from '../../engine/base/model/build.ts';
import type { Input, Json, Model } from '../../engine/base/model/types.ts';

export const node = (
  type: string,
  inputs: Record<string, Input> = {},
  settings: Record<string, Json> = {},
): NodeSketch => ({
  type,
  inputs,
  settings,
});

export const formula = (text: string, ...names: string[]): NodeSketch =>
  node('formula', Object.fromEntries(names.map((name) => [name, wire(name)])), { text });

const mesh = node('mesh', { resolution: '(6, 4)' });
const slope = formula('1 + x + 2*x*y');
const swarm = node('swarm', { count: 2 }, { layout: 'Gauss' });
const tracers = node('particles', {}, { points: [[0.13, 0.21], [0.81, 0.67]] }); // oxfmt-ignore

const functions = buildModel({
  mesh,
  spread: formula('7.3*x - 4.1*y - 1.45'),
  noise: node('random', { low: -1, high: 2 }, { seed: 7 }),
  scatter: node('random', { mean: 1, deviation: 0.5 }, { distribution: 'normal', components: 2 }),
  angle: formula('atan2(y - 0.5, x - 0.5)'),
  stepped: formula('(floor(spread), round(spread), spread // 0.7, spread % -0.7)', 'spread'),
  // oxfmt-ignore
  interpolated: node('lookup', { value: wire('spread') }, { table: [[-2, 1], [0, 5], [3, -1]] }),
  // oxfmt-ignore
  gridded: node('grid', {}, { table: [[0, 0.1, 1], [0.4, 0.1, 3], [0.9, 0.1, 2], [0, 0.8, -1], [0.4, 0.8, 0], [0.9, 0.8, 7]] }),
});

const fields = buildModel({
  mesh,
  slope,
  top: node('wall', {}, { wall: 'Top' }),
  steady: node('steadyTemperature', {
    diffusivity: wire('slope'),
    heating: 1,
    flux: 0.5,
    'on.r1': wire('top'),
    'is.r1': 2,
  }),
  weight: node('overburden', { density: wire('slope'), gravity: 2 }),
  smoothed: node('overburden', { density: wire('slope'), gravity: 2 }, { smooth: true }),
  swarm,
  is_low: formula('y < 0.6'),
  low: node('nodesWithin', { swarm: wire('swarm'), test: wire('is_low') }),
  marked: node('meshVariable', { 'on.r1': wire('low'), 'is.r1': 1 }),
});

/** Underworld cannot give every process the whole of a Q2/dPc1 mesh, so its variables are read through all of them. */
const meshes = buildModel({
  mesh,
  slope,
  cells: node('submesh'),
  per_cell: node('meshVariable', { mesh: wire('cells'), value: 3 }),
  from_cells: node('meshVariable', { value: wire('per_cell') }),
  other: node('mesh', { resolution: '(3, 4)' }, { element: 'Q2/dPc1' }),
  source: node('meshVariable', { mesh: wire('other'), value: wire('slope') }),
  copy: node('meshVariable', { value: wire('source') }),
  total: node('integral', { value: wire('source') }),
  sample: node('evaluate', { value: wire('copy'), 'at.r1': '(0.3, 0.9)' }),
});

const particles = buildModel(
  {
    mesh: node('mesh', { resolution: '(2, 2)' }),
    slope,
    swarm,
    rows: node('data', {}, { table: Array.from({ length: 16 }, (_, i) => [i * i]) }),
    loaded: node('swarmVariable', { swarm: wire('swarm'), value: wire('rows') }),
    tracers,
    sparse: node('swarmVariable', { swarm: wire('tracers'), value: wire('slope') }, { nearest: true }),
    total: node('integral', { value: wire('sparse') }),
    exact: node('group', {}, { group: 'solution' }),
  },
  {
    groups: [
      {
        name: 'solution',
        nodes: buildModel({ flow: node('solCx'), out: node('groupOutput', { value: wire('flow') }) }).nodes,
      },
    ],
  },
);

const value = wire('heat');

const figures = buildModel(
  {
    mesh,
    heat: formula('(3 + x + y)*100 K'),
    tracers,
    stretched: node('surface', { value }, { exaggeration: 2, min: '50 °C' }),
    dots: node('points', { value }),
    spread: node('contours', { value }, { count: 5 }),
    levels: node('contours', { value }, { levels: ['350 K', '400 K'] }),
    profile: node('profile', { 'value.r1': value }),
    histogram: node('histogram', { value }),
  },
  { scaling: { temperature: '1300 K' } },
);

const air = buildModel({
  mesh: node('mesh', { resolution: '(4, 4, 4)', min: '(0, -1, 0)', max: '(1, 0.25, 1)' }, { up: 'y' }),
  T: node('linearGeotherm', {}),
  profile: node('profile', { 'value.r1': wire('T') }),
});

export const HELPER_MODELS: Record<string, Model> = { functions, fields, meshes, particles, figures, air };
