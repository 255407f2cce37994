// The parts of an initial state that are no formula of position: each node's value depends on the rest of the mesh.
import { ModelError } from '../../../base/model/problem.ts';
import { inRow } from '../../../base/model/types.ts';
import { parseUnit } from '../../../base/units/unit.ts';
import { hash } from '../../../base/util/hash.ts';
import { valuesAt } from '../../../compute/compile/evaluate.ts';
import { constant, input, select } from '../../../compute/compile/expression.ts';
import { steadyState } from '../../../compute/mesh/conduction.ts';
import { stridesOf } from '../../../compute/mesh/grid.ts';
import { combineSets, indexSetOf, wallSet } from '../../../compute/mesh/index-set.ts';
import { LinearElements } from '../../../compute/mesh/linear-elements.ts';
import { locate } from '../../../compute/mesh/locate.ts';
import { flatIndex } from '../../../compute/mesh/location.ts';
import { meshOn, type Mesh } from '../../../compute/mesh/mesh.ts';
import { overburden, smoothedInElements } from '../../../compute/mesh/overburden.ts';
import { need, needAll, type ArrayResource, type Task } from '../../../compute/runtime/resource.ts';
import { condition, gaussPointsOf, scalarDouble, type AnyContext } from '../../declaration/checks.ts';
import { defineNode } from '../../declaration/definition.ts';
import { describeFn, fnOf, gaussSite, siteOf } from '../../declaration/values.ts';
import { indexSetOn } from '../index-set.ts';
import { contents, nodalFn } from '../mesh-variable.ts';
import { domainOf } from './domain.ts';

function linear(mesh: Mesh, socket: string): Mesh {
  if (mesh.element === 'Q1') return mesh;
  throw new ModelError(`it needs a mesh of Q1 elements, not ${mesh.element}`, { socket });
}

const atGaussPoints = (context: AnyContext, mesh: Mesh, socket: string): ArrayResource =>
  valuesAt(scalarDouble(context, socket, gaussSite(mesh)).parts, gaussPointsOf(context, mesh), context.name);

/** `sources` are all that `build` depends on, its grid apart, which their keys hold. */
const field = (
  context: AnyContext,
  sources: readonly (ArrayResource | number)[],
  build: () => Task<Float64Array>,
): ArrayResource =>
  context.audit({
    key: hash(
      context.call.type,
      sources.map((source) => (typeof source === 'number' ? source : source.key)),
    ),
    node: context.name,
    build,
  });

export const COEFFICIENTS = ['diffusivity', 'heating', 'expansivity', 'reference'];

const steadyTemperature = defineNode({
  type: 'steadyTemperature',
  title: 'Steady temperature',
  family: 'Temperature',
  help: 'The mesh variable in which conduction balances heating, through layers or any other shapes. Each row fixes the temperature on an index set. No heat crosses the other walls, but for a flux through the base.',
  keywords: ['steady state', 'geotherm', 'conduction', 'radiogenic', 'init_model'],
  underworld: 'uw.systems.SteadyStateHeat',
  equation: '\\nabla\\cdot(\\kappa\\nabla T) + \\frac{h}{1 - \\alpha (T - T_0)} = 0',
  readsInput: 'point',
  inputs(_call, context) {
    const { either } = domainOf(context);
    return [
      { name: 'mesh', kind: 'mesh' },
      { name: 'diffusivity', default: either('1e-6 m²/s', 1) },
      { name: 'heating', default: 0, help: 'The heat production over the density and the heat capacity.' },
      { name: 'expansivity', default: 0, help: 'Of that density.' },
      { name: 'reference', label: 'at', default: 0, help: 'The temperature at which it has that density.' },
      { name: 'flux', label: 'basal flux', default: either('3e-9 K m/s', 1), help: 'The heat flow, divided likewise.' },
    ];
  },
  rowInputs(_call, context) {
    const { dimension, either } = domainOf(context);
    return [
      { name: 'on', kind: 'indexSet', default: { type: 'wall', settings: { wall: dimension === 3 ? 'Back' : 'Top' } } },
      { name: 'is', default: either('0 °C', 0) },
    ];
  },
  initialRows: 1,
  addRowLabel: 'Fix on a wall',
  lower(context) {
    const mesh = linear(context.get('mesh', 'mesh'), 'mesh');
    const start = contents(context, mesh, fnOf([constant(0)]));
    if (start.parts.length > 1) throw new ModelError(`a temperature is one number, not ${describeFn(start)}`);
    const fixed = context.rows
      .map((row) => indexSetOn(context, inRow('on', row), mesh))
      .reduce((all, set) => combineSets('union', all, set), wallSet(mesh, []));
    const sources = [
      valuesAt(start.parts, mesh, context.name),
      fixed.mask,
      ...COEFFICIENTS.map((socket) => atGaussPoints(context, mesh, socket)),
    ];
    const flux = context.number('flux');
    const values = field(context, [...sources, flux], function* () {
      const [first, isFixed, diffusivity, heat, alpha, reference] = yield* needAll(sources);
      const heating = (point: number, temperature: number): number =>
        heat[point] / (1 - alpha[point] * (temperature - reference[point]));
      return yield* steadyState(mesh.grid, { start: first, isFixed, diffusivity, heating, flux });
    });
    return nodalFn(context, mesh, values, 1, start.units);
  },
});

export const overburdenNode = defineNode({
  type: 'overburden',
  title: 'Overburden pressure',
  family: 'Rheology',
  help: 'The mesh variable that holds the weight above each node, for any density. It is summed element by element, as the lithostatic pressure of UWGeodynamics is, so on the top and the base it has the value of half an element inside.',
  keywords: ['lithostatic', 'column', 'init_model'],
  underworld: 'UWGeodynamics.Lithostatic_pressure',
  equation: 'P = g \\int_z^\\text{top} \\rho \\, dz',
  readsInput: 'point',
  settings: {
    smooth: {
      kind: 'flag',
      label: 'Smooth over elements',
      default: false,
      help: 'Gives one value for each element, as init_model leaves the pressure.',
    },
  },
  inputs(_call, context) {
    const { either } = domainOf(context);
    return [
      { name: 'mesh', kind: 'mesh' },
      { name: 'density', default: either('3300 kg/m³', 1) },
      { name: 'gravity', default: either('9.81 m/s²', 1), help: 'Its sign does not count.' },
    ];
  },
  lower(context) {
    const mesh = linear(context.get('mesh', 'mesh'), 'mesh');
    if (mesh.subElement !== 'dQ0') throw new ModelError('it needs a mesh of Q1/dQ0 elements', { socket: 'mesh' });
    const [density, gravity] = [atGaussPoints(context, mesh, 'density'), Math.abs(context.number('gravity'))];
    const units = context.fn('density', gaussSite(mesh)).units && parseUnit('Pa').dimension;
    const values = field(context, [density, gravity], () => overburden(mesh.grid, density, gravity));
    if (!context.settings.smooth) return nodalFn(context, mesh, values, 1, units);
    const smoothed = field(context, [values], function* () {
      return yield* smoothedInElements(mesh.grid, yield* need(values));
    });
    return nodalFn(context, meshOn(mesh.grid, { ...mesh, element: 'dQ0' }), smoothed, 1, units);
  },
});

const nodesWithin = defineNode({
  type: 'nodesWithin',
  title: 'Nodes within',
  family: 'Materials',
  help: 'The mesh nodes that lie wholly within a material: every particle in the elements around them passes a test.',
  keywords: ['index set', 'sticky air', 'fixed temperature'],
  inputs: [{ name: 'swarm', kind: 'swarm' }, { name: 'test' }],
  outputs: [{ name: 'value', label: 'set', kind: 'indexSet' }],
  lower(context) {
    const swarm = context.get('swarm', 'swarm');
    if (swarm.weights) throw new ModelError('it needs particles, and not a Voronoi swarm', { socket: 'swarm' });
    const { grid } = linear(swarm.mesh, 'swarm');
    const [passes] = condition(context, 'test', siteOf(swarm)).parts;
    const { cell } = locate(
      grid,
      grid.resolution.map((_, axis) => input(axis)),
    );
    const own = flatIndex(grid, 'element stride', cell, stridesOf(grid.resolution));
    const failing = valuesAt([select(passes, constant(-1), own)], swarm, context.name);
    const mask = field(context, [failing], function* () {
      const elements = yield* LinearElements.of(grid);
      const isMixed = new Uint8Array(elements.count);
      for (const element of yield* need(failing)) if (element >= 0) isMixed[element] = 1;
      const isWithin = new Float64Array(elements.nodeCount).fill(1);
      yield* elements.each((element, nodes) => {
        if (isMixed[element]) for (const node of nodes) isWithin[node] = 0;
      });
      return isWithin;
    });
    return indexSetOf(swarm.mesh, mask);
  },
});

export const fieldNodes = [steadyTemperature, overburdenNode, nodesWithin];
