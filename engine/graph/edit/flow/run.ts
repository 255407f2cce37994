// The Run that goes with a new flow, and the figures that show it.
import { wire } from '../../../base/model/build.ts';
import { inRow, isWire, rowKeys, type Input, type Literal, type Wire } from '../../../base/model/types.ts';
import { toDigits } from '../../../base/util/numbers.ts';
import { capabilitiesOf } from '../../nodes/catalogue.ts';
import { WALL_NAMES } from '../../nodes/systems/walls.ts';
import { linksInto } from '../graph.ts';
import type { FlowBuilder } from './builder.ts';
import type { Spread } from './fields.ts';

const STEPS = 200;

const inRows = (socket: string, inputs: readonly Input[]): Record<string, Input> =>
  Object.fromEntries(rowKeys(inputs.length).map((row, i) => [inRow(socket, row), inputs[i]]));

/**
 * Under sticky air or water, a step must be shorter than topography takes to relax, or the ground sloshes. In a layer of
 * depth H that is at least about 4η/(Δρ g H), and a quarter of it allows for a ground that is made of particles.
 */
export function stepUnderAir(flow: FlowBuilder, density: Spread, viscosity: Spread): Literal | undefined {
  if (!(density.atTop >= 0 && density.atTop < density.median / 2)) return undefined;
  const { mesh, up } = flow.fields;
  const g = flow.hasUnits ? 9.81 * flow.scaled('m/s²') : flow.isBareSi ? 9.81 : 1;
  const time = viscosity.median / ((density.median - density.atTop) * g * (mesh.grid.max[up] - mesh.grid.min[up]));
  if (!(time > 0 && time < Infinity)) return undefined;
  return flow.hasUnits ? `${toDigits(time / flow.scaled('kyr'), 1)} kyr` : toDigits(time, 1);
}

interface RunParts {
  stokes: Wire;
  velocity: Wire;
  temperature?: Wire;
  swarm?: Wire;
  updates: readonly Wire[];
  longestStep?: Literal;
}

/** With nothing to carry there is no Run. */
export function addRun(
  flow: FlowBuilder,
  { stokes, velocity, temperature, swarm, updates, longestStep }: RunParts,
): void {
  const movers: Wire[] = [];
  if (temperature) {
    // The top and the base keep the temperatures that they start with.
    const [base, top] = WALL_NAMES.slice(2 * flow.fields.up);
    const held = { variable: temperature, [base]: temperature, [top]: temperature };
    const condition = flow.add('T_walls', 'temperatureWalls', held, { [base]: 'temperature', [top]: 'temperature' });
    const diffusivity = flow.usual('1e-6 m²/s', 1e-6, 1);
    movers.push(
      flow.add('heat', 'advectionDiffusion', { temperature, velocity, diffusivity, 'condition.r1': condition }),
    );
  }
  if (swarm) movers.push(flow.add('advect', 'advect', { swarm, velocity }));
  if (movers.length === 0) return;
  const limits = [...movers.map(({ from }) => wire(from, 'stableStep')), ...(longestStep ? [longestStep] : [])];
  const refills = swarm ? [flow.add('refill', 'populationControl', { swarm })] : [];
  const actions = [stokes, flow.add('dt', 'timeStep', inRows('limit', limits)), ...updates, ...movers, ...refills];
  flow.add('run', 'run', { ...inRows('action', actions), steps: STEPS });
  const vrms = flow.add('vrms', 'rootMeanSquare', { value: velocity, ...flow.onMesh });
  flow.add('speed', 'history', { 'value.r1': vrms });
}

/** They go over a figure of the first of `shown` that has one, or else over a new one. */
export function addStreamlines(flow: FlowBuilder, velocity: Wire, shown: readonly Wire[], swarm?: Wire): void {
  const { graph, onMesh } = flow;
  const covered = new Set(linksInto(graph.nodes).flatMap((link) => (link.socket === 'over' ? [link.wire.from] : [])));
  const layers = graph.nodes.filter((node) => capabilitiesOf(node).drawsScalar && !covered.has(node.name));
  const [drawn] = shown.flatMap(({ from }) =>
    layers.filter(({ inputs: { value } }) => isWire(value) && value.from === from),
  );
  const [value] = shown;
  const isOnParticles =
    swarm && flow.upstream(value).some((node) => capabilitiesOf(node).stores === 'particle' || node.settings.stored);
  const over = drawn
    ? wire(drawn.name)
    : flow.add('background', isOnParticles ? 'points' : 'surface', { value, ...(isOnParticles ? { swarm } : onMesh) });
  flow.add('flow', 'streamlines', { value: velocity, ...onMesh, over });
}
