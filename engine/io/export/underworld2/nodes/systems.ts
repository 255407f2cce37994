import { dependenciesFirst } from '../../../../base/util/order.ts';
import type { System } from '../../../../graph/declaration/system.ts';
import { gaussSite, isPlace, siteOf } from '../../../../graph/declaration/values.ts';
import { SYSTEM_SETTINGS } from '../../../../graph/nodes/systems/equations.ts';
import { stokes } from '../../../../graph/nodes/systems/stokes.ts';
import { liveReads } from '../../writer/changes.ts';
import { isPlain, type Code } from '../../writer/code.ts';
import type { NodeWriter } from '../../writer/node-writer.ts';
import type { Spellings } from '../../writer/target.ts';
import { comment, stringLiteral } from '../../writer/text.ts';
import { placeCode, voronoiSwarmOf } from '../expressions.ts';
import { callWith, type Options } from '../figures/options.ts';
import { gathers } from '../mpi.ts';
import { asFloat, optionsOf, type Option } from '../solver-options.ts';
import { conditionList, conditionsIn } from './conditions.ts';

const systemOf = (py: NodeWriter): System => py.value as System;

/** A socket as a function to integrate over the mesh that is solved on, unless it is empty. */
export function coefficient(py: NodeWriter, socket: string, mesh: string, isOptional = false): string | false {
  if (isOptional && !py.node.has(socket)) return false;
  const code = py.code(socket);
  return gathers(py) && !isPlain(code) ? `at_gauss_points(${mesh}, ${code.text})` : code.text;
}

/** Whether a socket is a function of the unknowns themselves, and not merely of a measurement or a projection. */
function readsUnknowns(py: NodeWriter, socket: string): boolean {
  if (!py.node.has(socket)) return false;
  const { unknowns } = systemOf(py);
  const site = py.node.has('swarm') ? siteOf(py.node.get('swarm', 'swarm')) : gaussSite(unknowns[0].mesh);
  const read = dependenciesFirst(
    py.readsOf((node) => node.fn(socket, site)),
    (one) =>
      // oxfmt-ignore
      one.instance.definition?.measures || one.reads.some(({ value }) => isPlace(value)) ? [] : liveReads(one),
  );
  return read.some(({ instance }) => unknowns.some(({ identity }) => identity === instance.identity));
}

interface Method {
  className: string;
  unknowns: string[];
  coefficients(mesh: string): Options;
  /** The sockets in which Underworld looks for the unknowns. It iterates only if it finds one. */
  watched: string[];
  /** How each option that is no attribute is set, and the options that are set unless the node has its own. */
  setters: Record<string, (value: string) => string>;
  groups: RegExp;
  usual: Option[];
  /** Further arguments of each solve. */
  solving?(mesh: string): Options;
}

/** Arguments of `solve` that may be among a node's options. */
const SOLVE_OPTIONS = ['nonLinearMinIterations', 'nonLinearKillNonConvergent', 'print_stats'];

function iteration(py: NodeWriter, { watched }: Method): Options {
  const { node } = py;
  const isOnce = node.has('iterations') && node.number('iterations') === 1;
  const isSeen = watched.some((socket) => readsUnknowns(py, socket));
  if (!isSeen && !isOnce && systemOf(py).isNonLinear)
    py.caution('Underworld does not see that it is non-linear, and solves it once where the preview iterates.');
  if (!isSeen) return {};
  if (isOnce) return { nonLinearIterate: 'False' };
  return {
    nonLinearIterate: 'True',
    nonLinearTolerance: node.has('tolerance') && py.numbers('tolerance').text,
    nonLinearMaxIterations: node.has('iterations') && py.numbers('iterations', 'int').text,
  };
}

/** Writes a system's solver, and gives the statement that solves. */
function solverOf(py: NodeWriter, system: Code, method: Method, mesh: string): string {
  const { setters, groups, usual } = method;
  const isKnown = (name: string): boolean =>
    Object.hasOwn(setters, name) || SOLVE_OPTIONS.includes(name) || groups.test(name);
  const own = optionsOf(py, py.settings({ settings: SYSTEM_SETTINGS }).options, isKnown);
  const { text: solver } = py.local('solver', `uw.systems.Solver(${system.text})`);
  const added = usual.filter(
    ({ name }) => !own.some((option) => ALIKE[option.name]?.test(name) ?? option.name === name),
  );
  for (const { name, value } of [...added, ...own].filter((option) => !SOLVE_OPTIONS.includes(option.name)))
    py.statement(`${solver}.${Object.hasOwn(setters, name) ? setters[name](value) : `${name} = ${value}`}`);
  const passed = own.filter(({ name }) => SOLVE_OPTIONS.includes(name)).map(({ name, value }) => [name, value]);
  return callWith(`${solver}.solve`, [], {
    ...iteration(py, method),
    ...Object.fromEntries(passed),
    ...method.solving?.(mesh),
  });
}

/** Options that are set in two ways. */
const ALIKE: Partial<Record<string, RegExp>> = { 'options.scr.ksp_rtol': /^outer_rtol$/, penalty: /Q22_pc_type$/ };

function write(py: NodeWriter, method: Method): Code {
  const { solve, leftOut } = py.settings({ settings: SYSTEM_SETTINGS });
  const [unknown] = systemOf(py).unknowns;
  const mesh = placeCode(py, unknown.mesh).text;
  py.keep();
  if (py.node.has('after')) py.code('after');
  const conditions = conditionsIn(py);
  const values = conditions.flatMap((each) => each.values);
  const options = { voronoi_swarm: voronoiSwarmOf(py), conditions: conditionList(conditions) };
  const given = { ...method.coefficients(mesh) };
  for (const [name, value] of Object.entries(options)) given[name] = value || given[name];
  // A solve leaves fixed values as they are, so they need storing again only if something else changes them.
  const areSettled =
    py.writer.analysis.changes.changersOf(unknown.identity).size === 1 && !conditions.some((each) => each.areChanging);
  if (areSettled && solve) py.statement(...values);
  for (const thing of leftOut)
    py.statement(...comment(`The original script also has ${thing}, which is left out here.`));
  const system = py.declare(
    callWith(
      `uw.systems.${method.className}`,
      method.unknowns.map((socket) => py.code(socket).text),
      given,
    ),
  );
  const solving = solverOf(py, system, method, mesh);
  if (solve) py.acts([...(areSettled ? [] : values), solving]);
  return system;
}

/** Whether its conditions fix the flow through every wall, which leaves the pressure's level free. */
export function isClosed(py: NodeWriter): boolean {
  const { unknowns, conditions } = systemOf(py);
  const { dimension, grid } = unknowns[0].mesh;
  const fixing = conditions.flatMap(({ constraints }) => constraints).filter(({ kind }) => kind === 'dirichlet');
  const isShut = (wall: number): boolean =>
    Boolean(grid.periodic?.[wall >> 1]) || fixing.some(({ sets }) => sets[wall >> 1]?.walls?.includes(wall));
  return !py.node.has('compressibility') && Array.from({ length: 2 * dimension }, (_, wall) => wall).every(isShut);
}

const DIFFUSION = {
  setters: {
    inner_method: (value: string) => `configure(${value})`,
    configure: (value: string) => `configure(${value})`,
  },
  groups: /^options\.EnergySolver\.\w+$/,
  usual: [{ name: 'options.EnergySolver.ksp_rtol', value: '1e-10' }],
};

export const SYSTEMS: Spellings = {
  stokes(py) {
    const { dimension, grid } = systemOf(py).unknowns[0].mesh;
    // A direct solver suits 2D. Multigrid suits 3D, if the mesh can be halved.
    const isDirect = dimension === 2 || grid.resolution.some((count) => count % 2 === 1);
    return write(py, {
      className: 'Stokes',
      unknowns: ['velocity', 'pressure'],
      coefficients: (mesh) => ({
        fn_viscosity: coefficient(py, 'viscosity', mesh),
        fn_bodyforce: coefficient(py, 'force', mesh, true),
        fn_one_on_lambda: coefficient(py, 'compressibility', mesh, true),
        fn_source: coefficient(py, 'source', mesh, true),
        fn_stresshistory: coefficient(py, 'history', mesh, true),
      }),
      watched: ['viscosity', 'force'],
      setters: {
        inner_method: (value) => `set_inner_method(${value})`,
        mg_levels: (value) => `set_mg_levels(${value})`,
        penalty: (value) => `set_penalty(${asFloat(value)})`,
        inner_rtol: (value) => `set_inner_rtol(${asFloat(value)})`,
        outer_rtol: (value) => `set_outer_rtol(${asFloat(value)})`,
      },
      groups: /^options\.(A11|scr|main|mg|mg_accel|rhsA11|backsolveA11)\.\w+$/,
      usual: [
        ...(isDirect ? [{ name: 'inner_method', value: '"mumps"' }] : []),
        { name: 'outer_rtol', value: '1e-8' },
        // Underworld's own preconditioner stalls at the viscosity contrasts of a lithosphere.
        { name: 'options.main.Q22_pc_type', value: '"uwscale"' },
      ],
      solving(mesh) {
        const { datum, smooth } = py.settings(stokes);
        const wall = datum === 'nowhere' ? [] : [stringLiteral(`${datum}_VertexSet`)];
        const pressure = py.code('pressure').text;
        const level =
          datum !== 'nowhere' || isClosed(py) ? [callWith('pressure_datum', [mesh, pressure, ...wall], {})] : [];
        const [made] = smooth ? [callWith('then_smoothed', [mesh, pressure, ...level], {})] : level;
        return made ? { callback_post_solve: py.local('datum', made).text } : {};
      },
    });
  },
  steadyHeat: (py) =>
    write(py, {
      ...DIFFUSION,
      className: 'SteadyStateHeat',
      unknowns: ['temperature'],
      coefficients: (mesh) => ({
        fn_diffusivity: coefficient(py, 'diffusivity', mesh),
        fn_heating: coefficient(py, 'heating', mesh, true),
      }),
      watched: ['diffusivity', 'heating'],
    }),
  darcy(py) {
    const fluxes = conditionsIn(py).flatMap(({ objects }) => objects.filter(({ kind }) => kind === 'neumann'));
    if (fluxes.length > 0) py.statement('allow_darcy_fluxes()');
    return write(py, {
      ...DIFFUSION,
      className: 'SteadyStateDarcyFlow',
      unknowns: ['pressure'],
      // It multiplies the two as they are given.
      coefficients: (mesh) => ({
        fn_diffusivity: isPlain(py.code('diffusivity'))
          ? py.object('diffusivity')
          : coefficient(py, 'diffusivity', mesh),
        fn_bodyforce: coefficient(py, 'force', mesh, true),
        voronoi_swarm: 'no_swarm()',
      }),
      watched: [],
    });
  },
};
