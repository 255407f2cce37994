// Underworld's Dirichlet condition only names nodes: their values are whatever the variable holds there.
import { AXES } from '../../../../base/model/names.ts';
import { inRow } from '../../../../base/model/types.ts';
import { PRECEDENCE } from '../../../../base/syntax/operators.ts';
import { bracketed } from '../../../../base/syntax/printed.ts';
import { WALLS, wallSet, type IndexSet } from '../../../../compute/mesh/index-set.ts';
import type { Condition, Constraint } from '../../../../graph/declaration/system.ts';
import { siteOf, type Fn } from '../../../../graph/declaration/values.ts';
import { chosenWalls, WALL_NAMES } from '../../../../graph/nodes/systems/walls.ts';
import { isPlain, objectCode, type Code, type Conditions } from '../../writer/code.ts';
import type { NodeWriter } from '../../writer/node-writer.ts';
import type { Spellings } from '../../writer/target.ts';
import { placeCode } from '../expressions.ts';
import { valuesAt } from '../mpi.ts';

const variableOf = (py: NodeWriter): Condition['variable'] => (py.value as Condition).variable;

function construction(py: NodeWriter, sets: readonly (string | undefined)[], flux?: string): string {
  const perComponent = sets.map((set) => set ?? 'None').join(', ') + (sets.length === 1 ? ',' : '');
  const start = `${py.code('variable').text}, (${perComponent})`;
  return flux
    ? `uw.conditions.NeumannCondition(${start}, fn_flux=${flux})`
    : `uw.conditions.DirichletCondition(${start})`;
}

/** The statement that stores a socket's values on a set, in one component or in all. With no socket it stores 0, and the variable itself needs none. */
function storing(py: NodeWriter, set: IndexSet, code: Code, socket?: string, component?: number): string[] {
  const isAsHeld = (fn: Fn): boolean =>
    fn.nodal?.identity === variableOf(py).identity && fn.parts.length === variableOf(py).size;
  if (socket && isAsHeld(py.node.fn(socket, siteOf(set)))) return [];
  const isPart = component !== undefined && variableOf(py).size > 1;
  const target = `${py.code('variable').text}.data[${bracketed(code, PRECEDENCE.atom)}.data${isPart ? `, ${component}` : ''}]`;
  if (!socket) return [`${target} = 0.0`];
  const values = py.atEachUse(() => valuesAt(py, socket, set, code));
  if (!isPart) return [`${target} = ${values}`];
  const given = py.writer.socket(py.instance, socket);
  const column = py.node.fn(socket, siteOf(set)).parts.length > 1 ? component : 0;
  return [`${target} = ${isPlain(given) ? (given.items?.[column] ?? given).text : `${values}[:, ${column}]`}`];
}

function conditionsCode(
  py: NodeWriter,
  named: Code,
  objects: Conditions['objects'],
  values: string[],
  sockets: string[],
): Code {
  py.keep();
  const site = siteOf(variableOf(py).mesh);
  const moves = py.writer.analysis.changes.moves(variableOf(py).mesh);
  const areChanging = sockets.some(
    (socket) =>
      py.changes(py.readsOf((node) => node.fn(socket, site))) ||
      (moves && !isPlain(py.writer.socket(py.instance, socket))),
  );
  return { ...named, conditions: { objects, values, areChanging } };
}

const axesOf = (py: NodeWriter): (string | undefined)[] =>
  AXES.slice(0, variableOf(py).size).map((axis) => (py.node.has(axis) ? axis : undefined));

function onSets(py: NodeWriter, kind: Constraint['kind'], flux?: string): [Code, Conditions['objects']] {
  const named = py.declare(construction(py, axesOf(py).map((axis) => axis && py.code(axis).text), flux)); // oxfmt-ignore
  return [named, [{ kind, name: named.text }]];
}

function onWalls(py: NodeWriter, isVector: boolean): Code {
  const { mesh, size } = variableOf(py);
  const chosen = chosenWalls(py.node, mesh, isVector).map((choice) => {
    const name = WALL_NAMES[choice.wall];
    const code = py.local(name, `${placeCode(py, mesh).text}.specialSets["${WALLS[choice.wall]}_VertexSet"]`);
    return { ...choice, code, axis: choice.wall >> 1, name, socket: choice.isGiven && name };
  });
  const fixed = chosen.filter(({ kind }) => kind === 'dirichlet');
  const fluxes = chosen.filter(({ kind }) => kind === 'neumann');
  const components = Array.from({ length: size }, (_, i) => i);
  const sets = components.map((i) => {
    const holding = fixed.filter(({ on, axis }) => on === 'all' || axis === i);
    return holding.map(({ code }) => code.text).join(' + ') || undefined;
  });
  const made = [
    ...(fixed.length > 0 || fluxes.length === 0
      ? [{ kind: 'dirichlet' as const, text: construction(py, sets), name: '' }]
      : []),
    ...fluxes.map(({ kind, name, code }) => ({
      kind,
      name,
      text: construction(
        py,
        components.map(() => code.text),
        py.code(name).text,
      ),
    })),
  ];
  const objects = made.map(({ kind, name, text }, i) => ({
    kind,
    name: (i === 0 ? py.declare(text) : py.local(`${name}_flux`, text)).text,
  }));

  const store = ({ wall, code, socket }: (typeof fixed)[number], component?: number): string[] =>
    storing(py, wallSet(mesh, [wall]), code, socket, component);
  const whole = fixed.filter(({ on }) => on === 'all');
  // At a corner the component across a wall is set last, so that no wall leaks.
  const isUndone = (wall: (typeof fixed)[number]): boolean =>
    whole.some((other) => other.wall > wall.wall && other.axis !== wall.axis && (other.socket ?? wall.socket));
  const across = isVector ? fixed.filter((wall) => wall.on === 'normal' || isUndone(wall)) : [];
  const values = [...whole.flatMap((wall) => store(wall)), ...across.flatMap((wall) => store(wall, wall.axis))];
  return conditionsCode(
    py,
    objectCode(objects[0].name),
    objects,
    values,
    fixed.flatMap(({ socket }) => socket ?? []),
  );
}

export const CONDITIONS: Spellings = {
  dirichlet(py) {
    const sockets = py.node.has('value') ? ['value'] : [];
    const values = axesOf(py).flatMap((axis, i) =>
      axis ? sockets.flatMap((socket) => storing(py, py.node.get(axis, 'indexSet'), py.code(axis), socket, i)) : [],
    );
    return conditionsCode(py, ...onSets(py, 'dirichlet'), values, sockets);
  },
  neumann: (py) => conditionsCode(py, ...onSets(py, 'neumann', py.code('flux').text), [], []),
  velocityWalls: (py) => onWalls(py, true),
  temperatureWalls: (py) => onWalls(py, false),
};

/** The conditions in a node's rows. */
export const conditionsIn = (py: NodeWriter): Conditions[] =>
  py.node.rows.flatMap(
    (row) => (py.node.has(inRow('condition', row)) && py.code(inRow('condition', row)).conditions) || [],
  );

/** Some conditions as a system's argument. */
export function conditionList(conditions: readonly Conditions[]): string | false {
  const objects = conditions.flatMap((each) => each.objects);
  const names = objects.map(({ name }) => name).join(', ');
  const areDistinct = new Set(objects.map(({ kind }) => kind)).size === objects.length;
  return objects.length > 0 && (areDistinct ? `[${names}]` : `merged(${names})`);
}
