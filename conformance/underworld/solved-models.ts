// Models that solve, and models that step. Each is small enough to take a few seconds in Underworld.
import { buildModel, wire, type NodeSketch } from '../../engine/base/model/build.ts';
import type { Input, Model } from '../../engine/base/model/types.ts';
import { runOf } from '../../engine/graph/simulation/testing.ts';
import { formula, node } from './models.ts';

type Sketches = Record<string, NodeSketch>;

/** Wires from the nodes that are named. */
const wired = (sources: Record<string, string>): Record<string, Input> =>
  Object.fromEntries(
    Object.entries(sources).map(([socket, source]) => [socket, wire(...(source.split('.') as [string, string?]))]),
  );

const rows = (name: string, ...sources: string[]): Record<string, Input> =>
  wired(Object.fromEntries(sources.map((source, i) => [`${name}.r${i + 1}`, source])));

const box = (resolution: string, element = 'Q1/dQ0'): Sketches => ({
  mesh: node('mesh', { resolution }, { element }),
  cells: node('submesh'),
  velocity: node('meshVariable', { value: resolution.replace(/\d+/g, '0') }),
  pressure: node('meshVariable', { mesh: wire('cells') }),
});

const walls = (settings = {}, values: Record<string, Input> = {}): NodeSketch =>
  node('velocityWalls', { variable: wire('velocity'), ...values }, settings);

const stokes = (inputs: Record<string, Input>, settings = {}): NodeSketch =>
  node(
    'stokes',
    { ...wired({ velocity: 'velocity', pressure: 'pressure' }), ...rows('condition', 'walls'), ...inputs },
    settings,
  );

const blob = formula('exp(-20*((x - 0.4)**2 + (y - 0.6)**2))');
const sinking = formula('(0, -1 - blob)', 'blob');
const speed = {
  square: formula('dot(velocity, velocity)', 'velocity'),
  energy: node('integral', wired({ value: 'square' })),
};
const strain_rate = formula('second_invariant(symmetric(gradient(velocity)))', 'velocity');

const closed = buildModel({
  ...box('(9, 7)'),
  blob,
  sinking,
  strain_rate,
  viscosity: formula('1/(1 + 20*strain_rate) + 0.05*max(pressure, 0)', 'strain_rate', 'pressure'),
  lid: formula('(0.1*x*(1 - x), 0)'),
  walls: walls({ top: 'velocity', bottom: 'no slip' }, wired({ top: 'lid' })),
  stokes: stokes({ ...wired({ viscosity: 'viscosity', force: 'sinking' }), tolerance: 1e-8 }, { datum: 'Top' }),
  smooth: node('projection', wired({ value: 'strain_rate' })),
  close: node('projection', wired({ value: 'strain_rate' }), { method: 'least squares' }),
  ...speed,
});

const open = buildModel({
  ...box('(4, 6)', 'Q2/dPc1'),
  blob,
  sinking,
  walls: walls(
    { left: 'normal velocity', right: 'traction', top: 'traction' },
    { left: 0.1, right: '(-0.3, 0)', top: '(0.05, -0.2)' },
  ),
  core: formula('(abs(x - 0.5) < 0.01) & (abs(y - 0.5) < 0.01)'),
  centre: node('nodesWhere', wired({ test: 'core' })),
  pinned: node('dirichlet', { ...wired({ variable: 'velocity', y: 'centre' }), value: '(0, 0.02)' }),
  memory: formula('(x, -x, y)'),
  stokes: stokes(
    {
      ...wired({ force: 'sinking', source: 'blob', history: 'memory' }),
      compressibility: 0.1,
      ...rows('condition', 'walls', 'pinned'),
    },
    { options: ['inner_method=lu', 'options.scr.ksp_rtol=1e-10'] },
  ),
});

const solid = buildModel({
  ...box('(4, 4, 4)'),
  blob,
  sinking: formula('(0, 0, -blob*z)', 'blob'),
  walls: walls(),
  stokes: stokes(wired({ force: 'sinking' })),
});

/** A conduction that is a part of the set-up, one after it that reads a measurement, and Darcy flow. */
const scalars = buildModel({
  mesh: node('mesh', { resolution: '(6, 6)' }),
  start: node('meshVariable'),
  sides: node(
    'temperatureWalls',
    { variable: wire('start'), top: 1, left: 0.5, bottom: 2 },
    { top: 'temperature', left: 'flux', bottom: 'flux' },
  ),
  first: node('steadyHeat', { temperature: wire('start'), ...rows('condition', 'sides') }),
  conducted: node('snapshot', wired({ value: 'start', after: 'first' })),
  bumped: formula('conducted + x', 'conducted'),
  copy: node('meshVariable', wired({ value: 'bumped' })),
  mean: node('integral', wired({ value: 'start' })),
  diffusivity: formula('mean/(1 + 0.2*start)', 'mean', 'start'),
  second: node('steadyHeat', {
    ...wired({ temperature: 'start', diffusivity: 'diffusivity', after: 'first' }),
    heating: 1,
    tolerance: 1e-9,
    ...rows('condition', 'sides'),
  }),
  head: node('meshVariable'),
  table: node(
    'temperatureWalls',
    { variable: wire('head'), top: wire('copy'), left: 0.3 },
    { top: 'temperature', left: 'flux' },
  ),
  groundwater: node('darcy', {
    pressure: wire('head'),
    diffusivity: 2,
    force: '(0, -1)',
    ...rows('condition', 'table'),
  }),
});

export const FLOW_MODELS: Record<string, Model> = { closed, open, solid, scalars };

const history = (...names: string[]): NodeSketch => node('history', rows('value', ...names));
const at = (value: string, point: string): NodeSketch => node('evaluate', { value: wire(value), 'at.r1': point });

const convection = (method: string): Model =>
  buildModel({
    ...box(method === 'SUPG' ? '(12, 12)' : '(24, 24)'),
    profile: formula('1 - y + 0.1*cos(pi*x)*sin(pi*y)'),
    temperature: node('meshVariable', wired({ value: 'profile' })),
    buoyancy: formula('(0, 1e4*temperature)', 'temperature'),
    mean: node('integral', wired({ value: 'temperature' })),
    viscosity: formula('exp(mean - temperature)', 'mean', 'temperature'),
    walls: walls(),
    stokes: stokes(wired({ viscosity: 'viscosity', force: 'buoyancy' })),
    time: node('time'),
    base: formula('1 + 5*time', 'time'),
    plates: node(
      'temperatureWalls',
      { ...wired({ variable: 'temperature', bottom: 'base' }), top: 0 },
      { top: 'temperature', bottom: 'temperature' },
    ),
    heating: formula('100*time', 'time'),
    heat: node(
      'advectionDiffusion',
      {
        ...wired({ temperature: 'temperature', velocity: 'velocity', heating: 'heating' }),
        ...rows('condition', 'plates'),
      },
      { method },
    ),
    left: formula('0.015 - time', 'time'),
    dt: node('timeStep', {
      ...rows('limit', 'heat.stableStep', 'left'),
      ...(method === 'SLCN' && { 'limit.r3': 2.5e-4 }),
    }),
    run: runOf(['stokes', 'dt', 'heat'], { until: 0.015, every: 10 }),
    probe: at('temperature', '(0.2, 0.7)'),
    history: history('mean', 'probe'),
  });

const tracers = {
  tracers: node('particles', {}, { points: [[0.3, 0.62], [0.71, 0.33]] }), // oxfmt-ignore
  follow: node('advect', wired({ swarm: 'tracers', velocity: 'velocity' }), { order: '4' }),
  height: formula('y'),
  heights: node('minMax', wired({ value: 'height', over: 'tracers' })),
  highest: node('formula', wired({ f: 'heights.max' }), { text: 'f' }),
};

/** Particles leave and are made, and strain weakens them. */
const extension = buildModel({
  ...box('(12, 8)'),
  swarm: node('swarm', { count: 4 }, { layout: 'Gauss' }),
  blob,
  strain: node('swarmVariable', wired({ swarm: 'swarm', value: 'blob' })),
  strain_rate,
  viscosity: formula('(0.2 + exp(-strain))/(1 + strain_rate)', 'strain', 'strain_rate'),
  walls: walls({ left: 'normal velocity', right: 'normal velocity', top: 'open' }, { left: -0.5, right: 0.5 }),
  stokes: stokes(wired({ viscosity: 'viscosity', swarm: 'swarm' })),
  clock: node('time'),
  strained: node('formula', wired({ strain: 'strain', rate: 'strain_rate', dt: 'clock.dt' }), {
    text: 'strain + dt*rate',
  }),
  weaken: node('update', wired({ variable: 'strain', value: 'strained' })),
  carry: node('advect', wired({ swarm: 'swarm', velocity: 'velocity' })),
  refill: node('populationControl', wired({ swarm: 'swarm' })),
  dt: node('timeStep', { share: 0.5, ...rows('limit', 'carry.stableStep') }),
  ...tracers,
  total: node('integral', wired({ value: 'strain' })),
  run: runOf(['stokes', 'dt', 'weaken', 'carry', 'follow', 'refill'], { steps: 9, every: 3 }),
  history: history('total', 'highest'),
});

/** A hill sinks until it is low enough, and the weight of the rock is worked out again as it does. */
const hill = (mover: NodeSketch, finalSolve: boolean): Model =>
  buildModel({
    flat: node('mesh', { resolution: '(10, 6)' }),
    shape: formula('(x, y*(1 + 0.1*cos(pi*x)))'),
    mesh: node('deform', wired({ mesh: 'flat', position: 'shape' })),
    cells: node('submesh', wired({ mesh: 'mesh' })),
    velocity: node('meshVariable', { mesh: wire('mesh'), value: '(0, 0)' }),
    pressure: node('meshVariable', { mesh: wire('cells') }),
    walls: walls({ top: 'open', bottom: 'no slip' }),
    weight: node('overburden', { mesh: wire('mesh'), density: 1, gravity: 1 }),
    viscosity: formula('1 + weight', 'weight'),
    stokes: stokes({ viscosity: wire('viscosity'), force: '(0, -1)' }),
    ...tracers,
    tracers: { ...tracers.tracers, inputs: wired({ mesh: 'mesh' }) },
    time: node('time'),
    moved: node('formula', wired({ v: 'velocity', dt: 'time.dt' }), { text: '(x, y) + dt*v' }),
    move: mover,
    dt: node('timeStep', { 'limit.r1': 0.8 }),
    summit: node('minMax', wired({ value: 'height', over: 'mesh' })),
    top: node('formula', wired({ f: 'summit.max' }), { text: 'f' }),
    is_high: formula('top > 1.06', 'top'),
    run: runOf(['stokes', 'dt', 'follow', 'move'], { while: wire('is_high'), every: 2 }, { finalSolve }),
    history: history('top', 'highest'),
  });

/** Each with the share by which Underworld's methods may take its history from the preview's. */
export const RUNS: Record<string, { model: Model; tolerance: number }> = {
  convection: { model: convection('SUPG'), tolerance: 1e-6 },
  semi_lagrangian: { model: convection('SLCN'), tolerance: 5e-2 },
  extension: { model: extension, tolerance: 2e-2 },
  free_surface: { model: hill(node('freeSurface', wired({ velocity: 'velocity' })), true), tolerance: 1e-6 },
  moving_mesh: { model: hill(node('moveMesh', wired({ mesh: 'mesh', position: 'moved' })), false), tolerance: 1e-6 },
};
