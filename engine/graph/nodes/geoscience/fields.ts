import { ModelError } from '../../../base/model/problem.ts';
import { inRow } from '../../../base/model/types.ts';
import { parseUnit } from '../../../base/units/unit.ts';
import { hash } from '../../../base/util/hash.ts';
import { valuesAt } from '../../../compute/compile/evaluate.ts';
import { constant, div, mul, parameter, position, select, sub } from '../../../compute/compile/expression.ts';
import { coefficientOf } from '../../../compute/fem/coefficient.ts';
import { solveDiffusion } from '../../../compute/fem/diffusion.ts';
import { eachElement, overburden, smoothedInElements } from '../../../compute/fem/overburden.ts';
import { elementCount, type Grid } from '../../../compute/mesh/grid.ts';
import { combineSets, indexSetOf, wallSet } from '../../../compute/mesh/index-set.ts';
import { interpolate } from '../../../compute/mesh/interpolate.ts';
import { locate } from '../../../compute/mesh/locate.ts';
import { meshOn, type Mesh } from '../../../compute/mesh/mesh.ts';
import { locateInput } from '../../../compute/mesh/points-by-element.ts';
import { wallQuadrature } from '../../../compute/mesh/quadrature.ts';
import { need, type ArrayResource, type Task } from '../../../compute/runtime/resource.ts';
import { condition, gaussPointsOf, scalarDouble, type AnyContext } from '../../declaration/checks.ts';
import { upAxis } from '../../declaration/context.ts';
import { defineNode } from '../../declaration/definition.ts';
import { INITIAL } from '../../declaration/state.ts';
import { describeFn, fnOf, gaussSite, siteOf } from '../../declaration/values.ts';
import { indexSetOn } from '../index-set.ts';
import { contents, variableFn } from '../mesh-variable.ts';
// The parts of an initial state that are no formula of position: each node's value depends on the rest of the mesh.
import { checked } from '../systems/coefficient-checks.ts';
import { domainOf } from './domain.ts';

function linear(mesh: Mesh, socket: string): Mesh {
  if (mesh.element === 'Q1') return mesh;
  throw new ModelError(`it needs a mesh of Q1 elements, not ${mesh.element}`, { socket });
}

/** UWGeodynamics, whose sums these are, has no other vertical than the last axis. */
function checkLastIsUp(context: AnyContext, { dimension }: Mesh, socket: string): void {
  if (upAxis(context, dimension) !== dimension - 1)
    throw new ModelError(`"${context.label(socket)}" acts along z, but the mesh says that y is up`, { socket });
}

const atGaussPoints = (context: AnyContext, mesh: Mesh, socket: string): ArrayResource =>
  context.audit(
    valuesAt(
      scalarDouble(context.in(INITIAL), socket, gaussSite(mesh)).parts,
      gaussPointsOf(context, mesh),
      context.name,
    ),
  );

/** `sources` are all that `build` depends on, its grid apart, which their keys hold. */
const field = (
  context: AnyContext,
  { periodic }: Grid,
  sources: readonly ({ key: string } | number)[],
  build: () => Task<Float64Array>,
): ArrayResource =>
  context.audit({
    key: hash(
      context.call.type,
      periodic,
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
    const { up, either } = domainOf(context);
    return [
      { name: 'on', kind: 'indexSet', default: { type: 'wall', settings: { wall: up === 2 ? 'Back' : 'Top' } } },
      { name: 'is', default: either('0 °C', 0) },
    ];
  },
  initialRows: 1,
  addRowLabel: 'Fix on a wall',
  lower(context) {
    const mesh = linear(context.get('mesh', 'mesh'), 'mesh');
    const start = contents(context.in(INITIAL), mesh, fnOf([constant(0)]));
    if (start.parts.length > 1) throw new ModelError(`a temperature is one number, not ${describeFn(start)}`);
    const fixed = context.rows
      .map((row) => indexSetOn(context, inRow('on', row), mesh))
      .reduce((all, set) => combineSets('union', all, set), wallSet(mesh, []));
    const { grid, dimension } = mesh;
    const first = valuesAt(start.parts, mesh, context.name);
    const iterate = { key: hash('iterate', first.key), build: () => need(first) };
    const [temperature] = interpolate({ ...mesh, values: iterate, size: 1 }, locate(grid, position(dimension)));
    const [diffusivity, heating, expansivity, reference] = COEFFICIENTS.map(
      (socket) => scalarDouble(context.in(INITIAL), socket, gaussSite(mesh)).parts[0],
    );
    const quadrature = gaussPointsOf(context, mesh);
    const [conduction, source] = [diffusivity, div(heating, sub(1, mul(expansivity, sub(temperature, reference))))].map(
      (part) => coefficientOf([part], quadrature, [iterate], context.name),
    );
    if (context.number('flux') !== 0) checkLastIsUp(context, mesh, 'flux');
    // The flux is upwards, so it counts the base's area as seen from above.
    const flattened = meshOn({ ...grid, deformed: valuesAt(position(dimension).with(-1, constant(0)), mesh) }, mesh);
    const base = wallSet(flattened, [2 * dimension - 2]);
    const faces = wallQuadrature(base, 2);
    const flux = coefficientOf([parameter(context.number('flux'))], faces, [], context.name);

    const values = field(context, grid, [first, fixed.mask, conduction, source, flux], function* () {
      if (!(yield* need(fixed.mask)).some(Boolean))
        throw new ModelError('no node has a fixed temperature: add a row for a wall');
      const { unknowns, residual = 0 } = yield* solveDiffusion({
        mesh,
        quadrature,
        diffusivity: checked(conduction, 'diffusivity', 'the diffusivity', 'positive'),
        source: checked(source, 'heating', 'the heating', 'finite'),
        boundary: { start: first, mask: fixed.mask, fluxes: [{ quadrature: faces, values: flux, mask: base.mask }] },
        iteration: { tolerance: 1e-11, most: 100 },
      });
      if (residual < 1e-8) return unknowns[0];
      throw new ModelError('no steady state was found: the heating runs away as the rock expands');
    });
    return variableFn(context, mesh, values, 1, start.units);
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
    checkLastIsUp(context, mesh, 'gravity');
    const bounds = context.bounds();
    if (!context.has('density') && bounds && bounds.surface < bounds.max[bounds.up])
      context.warn('the air above the surface weighs as much as rock: wire a density', { socket: 'density' });
    const [density, gravity] = [atGaussPoints(context, mesh, 'density'), Math.abs(context.number('gravity'))];
    const units = context.in(INITIAL).fn('density', gaussSite(mesh)).units && parseUnit('Pa').dimension;
    const values = field(context, mesh.grid, [density, gravity], () => overburden(mesh.grid, density, gravity));
    if (!context.settings.smooth) return variableFn(context, mesh, values, 1, units);
    const smoothed = field(context, mesh.grid, [values], function* () {
      return yield* smoothedInElements(mesh.grid, yield* need(values));
    });
    return variableFn(context, meshOn(mesh.grid, { ...mesh, element: 'dQ0' }), smoothed, 1, units);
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
    const [own] = locateInput(grid);
    const failing = valuesAt([select(passes, constant(-1), own)], swarm, context.name);
    const mask = field(context, grid, [failing], function* () {
      const isMixed = new Uint8Array(elementCount(grid));
      for (const element of yield* need(failing)) if (element >= 0) isMixed[element] = 1;
      const isWithin = new Float64Array(swarm.mesh.count).fill(1);
      yield* eachElement(grid, (element, nodes) => {
        if (isMixed[element]) for (const node of nodes) isWithin[node] = 0;
      });
      return isWithin;
    });
    return indexSetOf(swarm.mesh, mask);
  },
});

export const fieldNodes = [steadyTemperature, overburdenNode, nodesWithin];
