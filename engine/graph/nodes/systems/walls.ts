// Conditions as people say them: one choice for each wall.
import { ModelError } from '../../../base/model/problem.ts';
import type { Call, Term } from '../../../base/model/types.ts';
import { constant } from '../../../compute/compile/expression.ts';
import { WALLS, wallSet } from '../../../compute/mesh/index-set.ts';
import type { Mesh } from '../../../compute/mesh/mesh.ts';
import type { Context, ModelContext } from '../../declaration/context.ts';
import { defineNode, type Socket } from '../../declaration/definition.ts';
import { settingsOf, type Setting } from '../../declaration/settings.ts';
import type { Condition, Constraint } from '../../declaration/system.ts';
import { domainOf } from '../geoscience/domain.ts';
import { CONDITION_OUTPUT, conditionedVariable, constraintFrom } from './conditions.ts';

/** What a choice does on its wall. */
interface WallChoice {
  kind: Constraint['kind'];
  /** Which components: all, or the one across the wall. */
  on: 'all' | 'normal';
  /** Whether a socket gives its value, which is otherwise 0. */
  isGiven?: true;
}

type Choices = Record<string, WallChoice | undefined>;

const VELOCITY_CHOICES: Choices = {
  'free slip': { kind: 'dirichlet', on: 'normal' },
  'no slip': { kind: 'dirichlet', on: 'all' },
  open: undefined,
  velocity: { kind: 'dirichlet', on: 'all', isGiven: true },
  'normal velocity': { kind: 'dirichlet', on: 'normal', isGiven: true },
  traction: { kind: 'neumann', on: 'all', isGiven: true },
};

const TEMPERATURE_CHOICES: Choices = {
  insulated: undefined,
  temperature: { kind: 'dirichlet', on: 'all', isGiven: true },
  flux: { kind: 'neumann', on: 'all', isGiven: true },
};

/** Each is the name of a setting, and of the socket for that wall's value. */
export const WALL_NAMES = WALLS.map((wall) => wall.toLowerCase());

const wallSettings = (choices: Choices): Record<string, Setting> =>
  Object.fromEntries(
    WALLS.map((label, wall) => {
      const options = Object.keys(choices);
      const help = wall < 4 ? undefined : 'Across z, so only in 3D.';
      return [WALL_NAMES[wall], { kind: 'choice', label, options, default: options[0], onNode: wall < 4, help }];
    }),
  );

const wallSockets =
  (choices: Choices, label: string) =>
  (call: Call): Socket[] => {
    const chosen = settingsOf(wallSettings(choices), call);
    const given = WALL_NAMES.filter((name) => choices[String(chosen[name])]?.isGiven);
    return [{ name: 'variable', label }, ...given.map((name) => ({ name, label: `${name} ${chosen[name]}` }))];
  };

/** The walls that have a condition, by their places in `WALLS`. A periodic wall is no boundary, and has none. */
export function chosenWalls(context: Context, mesh: Mesh, isVector: boolean): (WallChoice & { wall: number })[] {
  return WALL_NAMES.slice(0, 2 * mesh.dimension).flatMap((name, wall) => {
    const choice = (isVector ? VELOCITY_CHOICES : TEMPERATURE_CHOICES)[String(context.settings[name])];
    return choice && !mesh.grid.periodic?.[wall >> 1] ? { ...choice, wall } : [];
  });
}

/** The constraints in the order in which they are set. At a corner the component across a wall is last, so that no wall leaks. */
function onWalls(context: Context, isVector: boolean): Condition {
  const variable = conditionedVariable(context);
  const { mesh, size } = variable;
  if (size !== (isVector ? mesh.dimension : 1)) {
    const wanted = isVector ? `a velocity, which has ${mesh.dimension} numbers` : 'a scalar';
    throw new ModelError(`"${context.label('variable')}" must be ${wanted}, but it has ${size}`, {
      socket: 'variable',
    });
  }
  const [along, across]: Constraint[][] = [[], []];
  chosenWalls(context, mesh, isVector).forEach(({ wall, kind, on, isGiven }) => {
    const [name, axis] = [WALL_NAMES[wall], wall >> 1];
    const sets = Array.from({ length: size }, () => wallSet(mesh, [wall]));
    const given = isGiven && constraintFrom(context, name, variable, on === 'all' ? size : 1, { kind, sets });
    const values = sets.map((_, i) => given?.values?.[on === 'all' ? i : 0] ?? constant(0));
    const whole = { kind, sets, values, units: given?.units };
    if (on === 'all') along.push(whole);
    if (isVector && kind === 'dirichlet')
      across.push({ ...whole, sets: sets.map((set, i) => (i === axis ? set : undefined)) });
  });
  return { kind: 'condition', variable, constraints: [...along, ...across] };
}

export const velocityWalls = defineNode({
  type: 'velocityWalls',
  title: 'Velocity conditions',
  family: 'Systems',
  help: 'One choice for each wall. Free slip lets rock slide along it, no slip holds it still, and an open wall bears no stress. A normal velocity is along the axis that crosses the wall, and lets rock slide too.',
  keywords: ['boundary conditions', 'walls', 'free slip', 'no slip', 'open', 'free surface', 'inflow', 'traction'],
  underworld: 'uw.conditions.DirichletCondition',
  conditions: 'walls',
  inputs: wallSockets(VELOCITY_CHOICES, 'velocity'),
  outputs: CONDITION_OUTPUT,
  settings: wallSettings(VELOCITY_CHOICES),
  lower: (context) => onWalls(context, true),
});

export const temperatureWalls = defineNode({
  type: 'temperatureWalls',
  title: 'Temperature conditions',
  family: 'Systems',
  help: 'One choice for each wall: insulated, a temperature, or a flux into the domain. The flux is the diffusivity times the gradient.',
  keywords: ['boundary conditions', 'walls', 'insulated', 'heat flux', 'fixed temperature', 'hydraulic head'],
  underworld: 'uw.conditions.DirichletCondition',
  conditions: 'walls',
  inputs: wallSockets(TEMPERATURE_CHOICES, 'temperature'),
  outputs: CONDITION_OUTPUT,
  settings: wallSettings(TEMPERATURE_CHOICES),
  lower: (context) => onWalls(context, false),
});

/** A wall's choices in 2D, each with a value to start from if it takes one. With `free`, the wall is left alone. */
export function choicesFor(
  isVector: boolean,
  wall: number,
  context: ModelContext,
): { type: string; free: string; choices: { choice: string; value?: Term }[] } {
  const { either } = domainOf(context);
  const [outwards, isTop] = [wall & 1 ? 1 : -1, wall === 3];
  const [across, along] = wall < 2 ? [`(${outwards}, 0)`, '(0, 1)'] : [`(0, ${outwards})`, '(1, 0)'];
  const values: Record<string, Term> = {
    velocity: either(`${along} cm/yr`, along),
    'normal velocity': either(`${outwards} cm/yr`, outwards),
    traction: either(`${across} MPa`, across),
    temperature: either(isTop ? '0 °C' : '1300 °C', isTop ? 0 : 1),
    flux: either('1e-8 K m/s', 1),
  };
  const choices = Object.keys(isVector ? VELOCITY_CHOICES : TEMPERATURE_CHOICES);
  return {
    type: (isVector ? velocityWalls : temperatureWalls).type,
    free: isVector ? 'open' : 'insulated',
    choices: choices.map((choice) => ({ choice, value: values[choice] })),
  };
}
