// Benchmarks from the literature, as models. docs/benchmarks.md has their table.
import type { NodeSketch } from '../../engine/base/model/build.ts';
import type { Input } from '../../engine/base/model/types.ts';
import { flowIn } from '../../engine/graph/nodes/systems/testing.ts';
import { runOf } from '../../engine/graph/simulation/testing.ts';
import { formula, wire } from '../../engine/testing.ts';

type Sketches = Record<string, NodeSketch>;

/** A node's value at each step. */
export type Series = (node: string) => number[];

export interface Quantity {
  name: string;
  /** A value, which may be missed by 2%, or the range of the codes that took part. */
  published: number | [number, number];
  of(series: Series): number;
}

export interface Benchmark {
  name: string;
  title: string;
  nodes: Sketches;
  /** The nodes whose values its quantities read. */
  watched: string[];
  quantities: Quantity[];
}

const CLOCK = { time: { type: 'time' }, vrms: { type: 'rootMeanSquare', inputs: { value: wire('v') } } };

const stepOf = (limit: Input): NodeSketch => ({ type: 'timeStep', inputs: { 'limit.r1': limit } });

/** The last value, which must have changed by less than 0.2% over the last fifth of the run. */
const steady =
  (node: string) =>
  (series: Series): number => {
    const values = series(node);
    const late = values.slice(Math.floor(0.8 * values.length));
    return Math.max(...late) < 1.002 * Math.min(...late) ? late[late.length - 1] : NaN;
  };

interface Convection {
  elements: number;
  element: string;
  rayleigh: number;
  viscosity: string;
  /** About the temperature of its steady interior. Starting there spares most of the run. */
  interior: number;
  dt: number;
  until: number;
}

/** A unit box with free-slip walls, heated from below. In a steady state, Nu is 1 and the heat that is advected. */
function convection({ elements, element, rayleigh, viscosity, interior, dt, until }: Convection): Sketches {
  const [v, T] = [wire('v'), wire('T')];
  return flowIn(
    { mesh: { resolution: `(${elements}, ${elements})` }, meshSettings: { element } },
    {
      ...CLOCK,
      start: formula('Ti + (1 - Ti)*exp(-y/0.05) - Ti*exp((y - 1)/0.05) + 0.1*cos(pi*x)*sin(pi*y)', { Ti: interior }),
      T: { type: 'meshVariable', inputs: { value: wire('start') } },
      rate: { type: 'strainRate', inputs: { velocity: v } },
      viscosity: formula(viscosity, { T, rate: wire('rate') }),
      force: formula(`(0, ${rayleigh}*T)`, { T }),
      ends: {
        type: 'temperatureWalls',
        inputs: { variable: T, bottom: 1, top: 0 },
        settings: { bottom: 'temperature', top: 'temperature' },
      },
      heat: {
        type: 'advectionDiffusion',
        inputs: { temperature: T, velocity: v, 'condition.r1': wire('ends') },
        settings: { method: 'SLCN' },
      },
      dt: stepOf(dt),
      run: runOf(['stokes', 'dt', 'heat'], { until }),
      upwards: formula('1 + v[1]*T', { v, T }),
      nusselt: { type: 'integral', inputs: { value: wire('upwards') } },
    },
  );
}

const convecting = (
  name: string,
  title: string,
  setUp: Convection,
  nusselt: Quantity['published'],
  vrms: Quantity['published'],
): Benchmark => ({
  name,
  title,
  nodes: convection(setUp),
  watched: ['nusselt', 'vrms'],
  quantities: [
    { name: 'Nu', published: nusselt, of: steady('nusselt') },
    { name: 'Vrms', published: vrms, of: steady('vrms') },
  ],
});

const peakOf = (values: number[]): number => values.indexOf(Math.max(...values));

const vanKeken: Benchmark = {
  name: 'van-keken',
  title: 'van Keken et al. (1997), isoviscous',
  nodes: flowIn(
    {
      mesh: { resolution: '(36, 40)', max: '(0.9142, 1)' },
      walls: { top: 'no slip', bottom: 'no slip' },
      stokes: { swarm: wire('swarm') },
    },
    {
      ...CLOCK,
      swarm: { type: 'swarm', inputs: { count: 20 } },
      light: formula('y < 0.2 + 0.02*cos(pi*x/0.9142)'),
      buoyancy: { type: 'swarmVariable', inputs: { value: wire('light') } },
      force: formula('(0, b)', { b: wire('buoyancy') }),
      advect: { type: 'advect', inputs: { velocity: wire('v') } },
      dt: stepOf(1),
      run: runOf(['stokes', 'dt', 'advect'], { until: 225 }),
    },
  ),
  watched: ['time', 'vrms'],
  quantities: [
    { name: 'greatest Vrms', published: 3.0916e-3, of: (series) => Math.max(...series('vrms')) },
    { name: 'its time', published: 208.99, of: (series) => series('time')[peakOf(series('vrms'))] },
  ],
};

/** In seconds: the analytic height falls by a factor of e in this time. */
const RELAXATION = 1 / 0.2139e-11;
const RELAXATION_STEPS = 100;
/** The analytic value has no air. Squeezing a thin layer of it sideways takes 3η/(k²h³), which is this share of the rock's ρgτ. */
const AIR_RESISTANCE = (3 * 1e18) / ((2 * Math.PI) / 2800e3) ** 2 / 100e3 ** 3 / (3300 * 10 * RELAXATION);

/** Rows of elements are 100 km thick, and the mesh moves with the rock, so each element keeps its material. */
function crameri(hasAir: boolean): Benchmark {
  const [top, v] = [hasAir ? 100e3 : 0, wire('v')];
  const onCells = (value: string): NodeSketch => ({
    type: 'meshVariable',
    inputs: { mesh: wire('cells'), value: wire(value) },
  });
  const nodes = flowIn(
    {
      mesh: { resolution: `(8, ${hasAir ? 8 : 7})`, min: '(0, -700e3)', max: `(2800e3, ${top})` },
      meshSettings: { element: 'Q2/dPc1' },
      walls: { bottom: 'no slip', top: hasAir ? 'free slip' : 'open' },
    },
    {
      raised: formula('(x, y + 7e3*cos(2*pi*x/2800e3)*max(1 - abs(y)/100e3, 0))'),
      hill: { type: 'deform', inputs: { position: wire('raised') } },
      cells: { type: 'submesh', inputs: { mesh: wire('hill') } },
      v: { type: 'meshVariable', inputs: { mesh: wire('hill'), value: '(0, 0)' } },
      layers: formula('1e18 if y > 0 else 1e23 if y > -100e3 else 1e21'),
      weights: formula('(0, 0 if y > 0 else -3300*10)'),
      viscosity: onCells('layers'),
      force: onCells('weights'),
      time: { type: 'time' },
      moved: formula('(x, y) + dt*v', { dt: wire('time', 'dt'), v }),
      move: hasAir
        ? { type: 'moveMesh', inputs: { mesh: wire('hill'), position: wire('moved') } }
        : { type: 'freeSurface', inputs: { velocity: v } },
      dt: stepOf(RELAXATION / RELAXATION_STEPS),
      run: runOf(['stokes', 'dt', 'move'], { steps: RELAXATION_STEPS }),
      at: formula('abs(y) < 20e3'),
      ground: { type: 'nodesWhere', inputs: { mesh: wire('hill'), test: wire('at') } },
      km: formula('y/1e3'),
      extremes: { type: 'minMax', inputs: { value: wire('km'), over: wire('ground') } },
      height: formula('(crest - trough)/2', { crest: wire('extremes', 'max'), trough: wire('extremes', 'min') }),
    },
  );
  return {
    name: hasAir ? 'crameri-air' : 'crameri-free',
    title: `Crameri et al. (2012), case 1, ${hasAir ? 'under sticky air' : 'with a free surface'}`,
    nodes,
    watched: ['height'],
    quantities: [
      {
        name: 'height at 14.8 kyr, in km',
        published: 7 * Math.exp(-1 / (1 + (hasAir ? AIR_RESISTANCE : 0))),
        of: (series) => series('height')[RELAXATION_STEPS],
      },
    ],
  };
}

export const BENCHMARKS: Benchmark[] = [
  convecting(
    'blankenbach-1a',
    'Blankenbach et al. (1989), 1a',
    { elements: 16, element: 'Q1/dQ0', rayleigh: 1e4, viscosity: '1', interior: 0.5, dt: 2e-3, until: 0.35 },
    4.884409,
    42.864947,
  ),
  convecting(
    'blankenbach-2a',
    'Blankenbach et al. (1989), 2a',
    {
      elements: 18,
      element: 'Q2/dPc1',
      rayleigh: 1e4,
      viscosity: 'exp(-log(1000)*T)',
      interior: 0.768,
      dt: 4e-4,
      until: 0.14,
    },
    10.066,
    480.4334,
  ),
  vanKeken,
  convecting(
    'tosi-2',
    'Tosi et al. (2015), case 2',
    {
      elements: 32,
      element: 'Q1/dQ0',
      rayleigh: 100,
      viscosity: '2/(exp(log(1e5)*T) + 1/(1e-3 + 1/(sqrt(2)*max(rate, 1e-9))))',
      interior: 0.62,
      dt: 6e-4,
      until: 0.16,
    },
    [8.52, 8.75],
    [140.2, 143.9],
  ),
  crameri(true),
  crameri(false),
];
