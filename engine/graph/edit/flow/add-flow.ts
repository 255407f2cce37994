// Takes a model that has a viscosity and a density to one that is solved and runs. Import this on demand: it lays out.
import { wire } from '../../../base/model/build.ts';
import { AXES } from '../../../base/model/names.ts';
import { ModelError } from '../../../base/model/problem.ts';
import { isWire, type Input, type Model, type ModelNode, type Wire } from '../../../base/model/types.ts';
import { once } from '../../../base/util/memoize.ts';
import { WALLS } from '../../../compute/mesh/index-set.ts';
import { isContinuous } from '../../../compute/mesh/mesh.ts';
import type { Task } from '../../../compute/runtime/resource.ts';
import { OWN_NODES, type Fn } from '../../declaration/values.ts';
import { Lowering } from '../../lowering/lowering.ts';
import { placesOf } from '../../lowering/places.ts';
import { socketsOf } from '../../lowering/sockets.ts';
import { capabilitiesOf, isFrame } from '../../nodes/catalogue.ts';
import { WALL_NAMES } from '../../nodes/systems/walls.ts';
import { addFrame } from '../add.ts';
import { boundsOf, boxOf, FRAME_GAP } from '../boxes.ts';
import { namesOf, removeDisused, sourcesIn, type Graph } from '../graph.ts';
import { layOut } from '../layout.ts';
import { FlowBuilder } from './builder.ts';
import { carryMaterials, store } from './carry.ts';
import { Fields, guessRoles, type Field, type Guess, type Roles, type Spread } from './fields.ts';
import { accumulateStrain, limitViscosity, wirePressure, wireStrainRate } from './rheology.ts';
import { addRun, addStreamlines, stepUnderAir } from './run.ts';

/** In a model that has frames, the nodes that are new get one too. It stands clear of the others until the layout. */
function frameAdded(graph: Graph, before: Model): void {
  if (!graph.nodes.some(isFrame)) return;
  const old = namesOf(before.nodes);
  const added = graph.nodes.filter(({ name }) => !old.has(name));
  const { x, y, width } = boundsOf(graph.nodes.map((node) => boxOf(node, graph.model)));
  for (const node of added) node.position = { x: x + width + 2 * FRAME_GAP.x, y };
  addFrame(
    graph,
    added.map((node) => boxOf(node, graph.model)),
    'Flow and run',
  );
}

/** The model's nodes with the flow, and a sentence for each thing that was chosen for the user. Or else a question. */
export type AddedFlow = { nodes: ModelNode[]; notes: string[] } | { guess: Guess };

const PARTICLES_PER_CELL = 12;
const RAYLEIGH_NUMBER = '1e5';

function refuseSecondFlow(model: Model): void {
  const taken = model.nodes.find((node) => {
    const { inputs, outputs } = socketsOf(node, model);
    const isFlow = outputs[0]?.kind === 'system' && inputs.some(({ name }) => name === 'viscosity');
    return isFlow || inputs.some(({ kind }) => kind === 'action');
  });
  if (taken) throw new ModelError(`the model has a flow or a run already: see ${taken.name}`);
}

/** The variables that a model has ready for a solver: a vector on its mesh, and a scalar on the submesh. */
function readyVariables(
  lowering: Lowering,
  flow: FlowBuilder,
  viscosity: Wire,
): Partial<Record<'velocity' | 'pressure', Wire>> {
  const { dimension, family } = flow.fields.mesh;
  const read = flow.upstream(viscosity);
  const find = (name: RegExp, isWanted: (fn: Required<Pick<Fn, 'nodal' | 'parts'>>) => boolean): Wire | undefined => {
    const node = [...read, ...flow.graph.nodes.filter((each) => name.test(each.name))].find((each) => {
      const isOld = lowering.root.nodes.has(each.name);
      const fn =
        isOld && capabilitiesOf(each).stores === 'node' ? lowering.lower(each.name, OWN_NODES).value : undefined;
      return (
        fn?.kind === 'function' && fn.nodal?.mesh.family === family && isWanted({ nodal: fn.nodal, parts: fn.parts })
      );
    });
    return node && wire(node.name);
  };
  return {
    velocity: find(
      /^(v|u)$|^vel/i,
      ({ nodal, parts }) => isContinuous(nodal.mesh.element) && parts.length === dimension,
    ),
    pressure: find(/^p$|^pres/i, ({ nodal, parts }) => !isContinuous(nodal.mesh.element) && parts.length === 1),
  };
}

/** The sides move apart and the base lets rock in, at a uniform strain rate. */
function pulledApart(flow: FlowBuilder, velocity: Wire, rate: Input): Wire {
  const { mesh, up } = flow.fields;
  const { min, max } = mesh.grid;
  const from = (axis: number, value: number): string =>
    value === 0 ? AXES[axis] : `(${AXES[axis]} ${value < 0 ? '+' : '-'} ${flow.length(Math.abs(value))})`;
  const parts = min.map((_, axis) =>
    axis === 0 ? from(0, (min[0] + max[0]) / 2) : axis === up ? `-${from(up, max[up])}` : '0',
  );
  const shear = flow.add('pure_shear', 'formula', { rate }, { text: `rate*(${parts.join(', ')})` });
  const walls = [0, 1, 2 * up].map((wall) => WALL_NAMES[wall]);
  const each = <Value>(value: Value): Record<string, Value> => Object.fromEntries(walls.map((wall) => [wall, value]));
  return flow.add('walls', 'velocityWalls', { variable: velocity, ...each(shear) }, each('velocity'));
}

/** Free slip all round, but for a base that holds a periodic model in place. */
function closedWalls(flow: FlowBuilder, velocity: Wire): Wire {
  const { mesh, up } = flow.fields;
  const settings = mesh.grid.periodic ? { [WALL_NAMES[2 * up]]: 'no slip' } : {};
  return flow.add('walls', 'velocityWalls', { variable: velocity }, settings);
}

function thermalDensity(flow: FlowBuilder, temperature: Wire, density: Wire | undefined): Wire {
  const bare: Record<string, Input> = flow.isBareSi ? { density: 3300, expansivity: 3e-5 } : { expansivity: 1 };
  return flow.add('density', 'thermalExpansion', {
    ...(!flow.hasUnits && bare),
    temperature,
    ...(density && { density }),
  });
}

/** With no units, thermal buoyancy needs a Rayleigh number. */
function weightOf(flow: FlowBuilder, density: Wire, isThermal: boolean): Wire {
  if (flow.isBareSi) return flow.add('weight', 'gravity', { density, g: 9.81 });
  if (flow.hasUnits || !isThermal) return flow.add('weight', 'gravity', { density });
  const g = flow.add('Ra', 'constant', { value: RAYLEIGH_NUMBER }, { pinned: true, log: true, from: '1e3', to: '1e7' });
  return flow.add('weight', 'gravity', { density, g });
}

/** Without `chosen`, it goes by its own guess if it is sure of that. */
export function* addFlow(model: Model, chosen?: Roles): Task<AddedFlow> {
  refuseSecondFlow(model);
  const lowering = new Lowering(model);
  const fields = new Fields(lowering);
  const guess = guessRoles(fields);
  if (guess.options.length === 0)
    throw new ModelError('a flow needs a viscosity: add one first, or mend the one there is');
  if (!chosen && !guess.isSure) return { guess };
  const [viscous, dense, hot] = (['viscosity', 'density', 'temperature'] as const).map((role): Field | undefined =>
    fields.all.find(({ address }) => address === (chosen ?? guess.roles)[role]),
  );
  const spreads = new Map<Field | undefined, Spread>();
  for (const field of [viscous, dense, hot]) if (field) spreads.set(field, yield* fields.spreadOf(field));
  const [viscosities, densities, temperatures] = [viscous, dense, hot].map((field) => spreads.get(field));

  const flow = new FlowBuilder(model, fields, viscosities?.high);
  const { mesh, onMesh, graph } = flow;
  const used = sourcesIn(graph);
  const notes: string[] = [];
  if (!fields.mesh.subElement)
    flow.node(wire(fields.mesh.family)).settings.element = fields.mesh.element === 'Q1' ? 'Q1/dQ0' : 'Q2/dPc1';
  const ownSwarm = placesOf(lowering).find(
    ({ place }) => place.kind === 'swarm' && place.count && !place.weights && place.mesh === fields.mesh,
  );
  const swarm = once(() =>
    ownSwarm ? wire(ownSwarm.name) : flow.add('swarm', 'swarm', { mesh, count: PARTICLES_PER_CELL }),
  );

  const temperature =
    hot &&
    (hot.fn.nodal?.identity
      ? hot.wire
      : flow.replace(hot, flow.add('T_field', 'meshVariable', { ...onMesh, value: hot.wire })));
  const initial = flow.upstream(temperature);
  let viscosity = viscous?.wire ?? flow.add('viscosity', 'constant', { value: flow.usual('1e21 Pa s', 1e21, 1) });
  let density = dense === hot ? temperature : dense?.wire;
  const isThermal = temperature !== undefined && (!dense || dense.isUniform);
  if (isThermal) {
    density = thermalDensity(flow, temperature, density);
    notes.push('The density follows the temperature by thermal expansion.');
  }

  const ready = readyVariables(lowering, flow, viscosity);
  const velocity =
    ready.velocity ??
    flow.add('velocity', 'meshVariable', { ...onMesh, value: `(${fields.mesh.grid.min.map(() => 0).join(', ')})` });
  const { rate, typed } = wireStrainRate(flow, viscosity, velocity);
  const pressure = wirePressure(flow, viscosity, ready.pressure);
  carryMaterials(flow, density ? [viscosity, density] : [viscosity], swarm, initial);
  // A formula that has its shapes within it can only be carried whole.
  const isStill = (field: Field): boolean =>
    Boolean(spreads.get(field)?.variesSideways) && !flow.readsVariable(field.wire);
  if (dense && density === dense.wire && isStill(dense)) density = store(flow, dense, swarm(), initial);
  if (viscous && isStill(viscous)) viscosity = store(flow, viscous, swarm(), initial);

  const isNonLinear = flow.upstream(viscosity).includes(flow.node(velocity));
  if (viscous && viscosities) {
    const limited = limitViscosity(flow, viscous, viscosity, viscosities, isNonLinear);
    if (limited.limits) notes.push(`The viscosity is kept ${limited.limits}.`);
    viscosity = limited.viscosity;
  }
  const updates = rate ? accumulateStrain(flow, viscosity, rate, swarm) : [];

  const isDriven = (isThermal ? temperatures : densities)?.variesSideways;
  const pull = !isDriven && isNonLinear ? (typed ?? flow.usual('1e-15/s', 1e-15, 1)) : undefined;
  const walls = pull === undefined ? closedWalls(flow, velocity) : pulledApart(flow, velocity, pull);
  if (pull !== undefined) notes.push('The density is the same along each level, so the walls pull the model apart.');
  else if (!isDriven) notes.push('Nothing drives it yet: make the density vary sideways, or move a wall.');

  const force = density && weightOf(flow, density, isThermal);
  const system = { velocity, pressure, viscosity, ...(force && { force }), 'condition.r1': walls };
  const stokes = flow.add('stokes', 'stokes', system, { datum: WALLS[2 * fields.up + 1] });

  const readsSwarm = flow.upstream(stokes).some((node) => socketsOf(node, graph.model).outputs[0]?.kind === 'swarm');
  const carried = ownSwarm || readsSwarm ? swarm() : undefined;
  const longestStep = densities && viscosities && stepUnderAir(flow, densities, viscosities);
  if (longestStep) notes.push(`A step is at most ${longestStep}, so that the ground does not slosh under the air.`);
  // At Gauss points the ground would move in jumps, as the nearest particle changes.
  if (longestStep && carried) flow.node(stokes).inputs.swarm = carried;
  addRun(flow, { stokes, velocity, temperature, swarm: carried, updates, longestStep });
  addStreamlines(flow, velocity, [temperature, density, viscosity].filter(isWire), carried);
  removeDisused(graph, used);
  frameAdded(graph, model);
  return { nodes: layOut(graph.nodes, graph.model), notes };
}
