import { inRow } from '../../../../base/model/types.ts';
import { elementCount } from '../../../../compute/mesh/grid.ts';
import { WALLS } from '../../../../compute/mesh/index-set.ts';
import type { Mesh } from '../../../../compute/mesh/mesh.ts';
import type { System } from '../../../../graph/declaration/system.ts';
import { COEFFICIENTS } from '../../../../graph/nodes/geoscience/fields.ts';
import { SYSTEM_SETTINGS } from '../../../../graph/nodes/systems/equations.ts';
import { stokes } from '../../../../graph/nodes/systems/stokes.ts';
import { callWith } from '../../underworld2/figures/options.ts';
import { isClosed } from '../../underworld2/nodes/systems.ts';
import { isPlain, type Code } from '../../writer/code.ts';
import type { NodeWriter } from '../../writer/node-writer.ts';
import type { Spellings } from '../../writer/target.ts';
import { comment } from '../../writer/text.ts';
import { asOperand } from '../expressions.ts';
import { functionOf, meshCode, meshIn, variableIn } from '../places.ts';
import { boundariesIn, conditionLines, wallName } from './conditions.ts';
import { meshVariable } from './meshes.ts';

/** In 3D, beyond this many elements a factorisation needs more memory than a workstation has. */
const MOST_FACTORISED = 10_000;

export function refuseIfPeriodic(py: NodeWriter, { grid }: Mesh): void {
  if (grid.periodic?.includes(true)) py.refuse("Its mesh is periodic, and Underworld 3's boxes are not.");
}

/** A socket as a system's coefficient. */
function coefficient(py: NodeWriter, system: string, socket: string): string {
  const code = py.code(socket);
  return isPlain(code) ? asOperand(code).text : `coefficient(${system}, ${code.text})`;
}

const constitutive = (system: string, model: string, parameters: Record<string, string>): string[] => [
  `${system}.constitutive_model = uw.constitutive_models.${model}`,
  ...Object.entries(parameters).map(([name, value]) => `${system}.constitutive_model.Parameters.${name} = ${value}`),
];

/** Declares the system for a scalar that diffuses. */
export function diffusion(py: NodeWriter, heatingOf = (heating: string, _system: string) => heating): Code {
  const { mesh } = py.node.variable('temperature');
  refuseIfPeriodic(py, mesh);
  py.keep();
  const made = `uw.systems.Poisson(${meshCode(py, mesh)}, u_Field=${variableIn(py, 'temperature')})`;
  const system = py.declare(made);
  const name = system.text;
  py.statement(
    ...constitutive(name, 'DiffusionModel', { diffusivity: coefficient(py, name, 'diffusivity') }),
    `${name}.f = ${heatingOf(coefficient(py, name, 'heating'), name)}`,
    ...conditionLines(py, name),
    `solve_directly(${name})`,
  );
  return system;
}

/** Has a system solved wherever the script needs that. */
function solved(py: NodeWriter, system: Code, afterwards?: string): Code {
  const { node } = py;
  const { solve, options, leftOut } = py.settings({ settings: SYSTEM_SETTINGS });
  py.keep();
  if (node.has('after')) py.code('after');
  if (options.length > 0) py.caution("Its options are for version 2's solver, and are left out.");
  if (node.has('swarm')) py.caution("It is integrated at Gauss points, and not over the particles' Voronoi cells.");
  for (const thing of leftOut)
    py.statement(...comment(`The original script also has ${thing}, which is left out here.`));
  const iteration = (py.value as System).isNonLinear && {
    iterations: node.has('iterations') ? py.numbers('iterations', 'int').text : '500',
    tolerance: node.has('tolerance') ? py.numbers('tolerance').text : '0.01',
  };
  if (solve) py.acts([callWith('solve', [system.text], { ...iteration, afterwards })]);
  return system;
}

function flow(py: NodeWriter): Code {
  const { node } = py;
  const [{ mesh }] = (py.value as System).unknowns;
  refuseIfPeriodic(py, mesh);
  if (node.has('history')) py.refuse('Underworld 3 takes a stress history only through its own viscoelastic model.');
  py.caution(
    'Its velocity is quadratic and its pressure is linear and continuous, as Underworld 3 needs, so the numbers differ until the mesh resolves the flow.',
  );
  const [box, pressure] = [meshCode(py, mesh), variableIn(py, 'pressure')];
  const fields = { velocityField: variableIn(py, 'velocity'), pressureField: pressure };
  const system = py.declare(callWith('uw.systems.Stokes', [box], fields));
  const name = system.text;
  const given = (socket: string): string => coefficient(py, name, socket);
  py.statement(...constitutive(name, 'ViscousFlowModel', { shear_viscosity_0: given('viscosity') }));
  if (node.has('force')) py.statement(`${name}.bodyforce = ${given('force')}`);
  const softness = node.has('compressibility') && py.local('compressibility', given('compressibility')).text;
  const terms = [softness && `${softness} * ${pressure}.sym[0]`, node.has('source') && given('source')].filter(Boolean);
  if (terms.length > 0) py.statement(`${name}.constraints = sympy.Matrix([${name}.div_u + ${terms.join(' + ')}])`);
  py.statement(...conditionLines(py, name), callWith('solve_directly', [name], { compressibility: softness }));
  if (mesh.dimension === 3 && elementCount(mesh.grid) > MOST_FACTORISED)
    py.caution("To factorise it takes much memory. Delete its solve_directly line for Underworld's multigrid solver.");

  if (py.settings(stokes).smooth) py.caution('Its pressure is not smoothed between iterations.');

  const wall = WALLS.findIndex((one) => one === py.settings(stokes).datum);
  const over = wall < 0 ? '' : `, wall_nodes(${box}, (${wall >> 1}, ${wall & 1}))`;
  return solved(py, system, over || isClosed(py) ? `lambda: level(${pressure}${over})` : undefined);
}

export const SYSTEMS: Spellings = {
  stokes: flow,
  steadyHeat: (py) => solved(py, diffusion(py)),
  darcy(py) {
    const { mesh } = py.node.variable('pressure');
    refuseIfPeriodic(py, mesh);
    const system = py.declare(`uw.systems.Poisson(${meshCode(py, mesh)}, u_Field=${variableIn(py, 'pressure')})`);
    const name = system.text;
    const force = py.node.has('force') && { s: coefficient(py, name, 'force') };
    py.statement(
      ...constitutive(name, 'DarcyFlowModel', { permeability: coefficient(py, name, 'diffusivity'), ...force }),
      ...conditionLines(py, name, true),
      `solve_directly(${name})`,
    );
    return solved(py, system);
  },
  steadyTemperature(py) {
    const mesh = py.node.get('mesh', 'mesh');
    const [diffusivity, heating, expansivity, reference] = COEFFICIENTS.map((socket) => py.code(socket).text);
    const variable = meshVariable(py);
    const { text: heat } = py.local('heat', `uw.systems.Poisson(${meshIn(py, 'mesh')}, u_Field=${variable})`);
    const isLinear = expansivity === '0.0';
    const source = isLinear
      ? heating
      : `(${heating}) / (1.0 - (${expansivity}) * (${variable}.sym[0] - (${reference})))`;
    const fixed = py.node.rows.flatMap((row) =>
      boundariesIn(py, inRow('on', row)).map((on) => `add_fixed(${heat}, (${py.code(inRow('is', row)).text},), ${on})`),
    );
    const flux = py.numbers('flux');
    py.statement(
      ...constitutive(heat, 'DiffusionModel', { diffusivity: `coefficient(${heat}, ${diffusivity})` }),
      `${heat}.f = coefficient(${heat}, ${source})`,
      ...fixed,
      ...(flux.text === '0.0' ? [] : [`add_flux(${heat}, (${flux.text},), ${wallName(mesh, 2 * mesh.dimension - 2)})`]),
      `solve_directly(${heat})`,
    );
    py.fills(isLinear ? `solve(${heat})` : `solve(${heat}, iterations=100, tolerance=1e-10)`);
    return functionOf(py, variable, 1);
  },
};
