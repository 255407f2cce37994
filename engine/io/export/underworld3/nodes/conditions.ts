// Underworld 3 has no object for a condition. Each is a call on a system, so a node only hands on that call's arguments.
import { AXES } from '../../../../base/model/names.ts';
import { WALLS } from '../../../../compute/mesh/index-set.ts';
import type { Mesh } from '../../../../compute/mesh/mesh.ts';
import type { Condition, Constraint } from '../../../../graph/declaration/system.ts';
import { chosenWalls, WALL_NAMES } from '../../../../graph/nodes/systems/walls.ts';
import { conditionsIn } from '../../underworld2/nodes/conditions.ts';
import { isPlain, numberCode, objectCode, type Code, type Conditions } from '../../writer/code.ts';
import type { NodeWriter } from '../../writer/node-writer.ts';
import type { Spellings } from '../../writer/target.ts';
import { componentOf } from '../expressions.ts';
import { meshIn } from '../places.ts';

/** In 3D, Underworld 3 has z upwards. */
const WALLS_3D = ['Left', 'Right', 'Front', 'Back', 'Bottom', 'Top'];

export const wallName = ({ dimension }: Mesh, wall: number): string =>
  `"${(dimension === 2 ? WALLS : WALLS_3D)[wall]}"`;

/** A value for each component that it holds for. */
interface Entry {
  kind: Constraint['kind'];
  boundary: string;
  values: (Code | undefined)[];
}

const ZERO = numberCode(0);

function conditionsCode(py: NodeWriter, entries: readonly Entry[]): Code {
  py.keep();
  const objects = entries.map(({ kind, boundary, values }) => {
    const texts = values.map((value) => value?.text ?? (kind === 'dirichlet' ? 'None' : ZERO.text));
    return { kind, name: `(${texts.join(', ')}${texts.length === 1 ? ',' : ''}), ${boundary}` };
  });
  const areChanging = entries.some(({ values }) => values.some((value) => value && !isPlain(value)));
  return { ...objectCode(''), conditions: { objects, values: [], areChanging } };
}

/** The names of a set's walls, or else of a boundary that is made for it. */
export function boundariesIn(py: NodeWriter, socket: string): string[] {
  const [{ walls, mesh }, set] = [py.node.get(socket, 'indexSet'), py.code(socket)];
  if (walls) return walls.map((wall) => wallName(mesh, wall));
  return [py.local('boundary', `boundary_of(${meshIn(py, socket)}, ${set.text})`).text];
}

function onSets(py: NodeWriter, kind: Entry['kind'], socket: string): Code {
  const { size } = (py.value as Condition).variable;
  const value = py.code(socket);
  const entries = new Map<string, Entry>();
  AXES.slice(0, size).forEach((axis, i) => {
    if (!py.node.has(axis)) return;
    if (kind === 'neumann' && !py.node.get(axis, 'indexSet').walls)
      py.refuse('In Underworld 3 a flux is on whole walls. Give it on those, as a function that is zero elsewhere.');
    for (const boundary of boundariesIn(py, axis)) {
      const entry = entries.get(boundary) ?? { kind, boundary, values: Array.from({ length: size }, () => undefined) };
      entry.values[i] = componentOf(value, size, i);
      entries.set(boundary, entry);
    }
  });
  return conditionsCode(py, [...entries.values()]);
}

function onWalls(py: NodeWriter, isVector: boolean): Code {
  const { mesh, size } = (py.value as Condition).variable;
  const chosen = chosenWalls(py.node, mesh, isVector);
  function entryOf({ wall, kind, on, isGiven }: (typeof chosen)[number], isAcross: boolean): Entry {
    const valueOf = (i: number): Code =>
      isGiven ? componentOf(py.code(WALL_NAMES[wall]), on === 'all' ? size : 1, i) : ZERO;
    const values = Array.from({ length: size }, (_, i) => (isAcross && i !== wall >> 1 ? undefined : valueOf(i)));
    return { kind, boundary: wallName(mesh, wall), values };
  }
  // At a corner the component across a wall is set last, so that no wall leaks.
  const isMoving = chosen.some(({ on, isGiven }) => on === 'all' && isGiven);
  const across = chosen.filter(({ kind, on }) => isVector && kind === 'dirichlet' && (on === 'normal' || isMoving));
  return conditionsCode(py, [
    ...chosen.filter(({ on }) => on === 'all').map((choice) => entryOf(choice, false)),
    ...across.map((choice) => entryOf(choice, true)),
  ]);
}

export const CONDITIONS: Spellings = {
  dirichlet: (py) => onSets(py, 'dirichlet', py.node.has('value') ? 'value' : 'variable'),
  neumann: (py) => onSets(py, 'neumann', 'flux'),
  velocityWalls: (py) => onWalls(py, true),
  temperatureWalls: (py) => onWalls(py, false),
};

/** The statements that give a system the conditions in the node's rows. */
export function conditionLines(py: NodeWriter, system: string, isOutwards = false): string[] {
  const lineOf = ({ kind, name }: Conditions['objects'][number], areFunctions: boolean): string => {
    if (kind === 'neumann') return `add_flux(${system}, ${name}${isOutwards ? ', outwards=True' : ''})`;
    return areFunctions ? `add_fixed(${system}, ${name})` : `${system}.add_dirichlet_bc(${name})`;
  };
  return conditionsIn(py).flatMap(({ objects, areChanging }) => objects.map((one) => lineOf(one, areChanging)));
}
