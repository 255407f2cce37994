// In version 1, depths were measured from the top of the mesh and along its last axis, and each figure had its own "up".
import type { Call, Term } from '../../types.ts';

/** The types that have a vertical, or whose defaults have. */
const HAS_VERTICAL = new Set(
  (
    'depth layer slab sinusoid box circle ellipse halfSpace move rotate gaussian linearGeotherm halfSpaceCooling ' +
    'plateCooling continentalGeotherm adiabat lithostatic overburden steadyTemperature druckerPrager ' +
    'strainWeakening frankKamenetskii thermalExpansion dislocationCreep diffusionCreep strength'
  ).split(' '),
);

/** A file is migrated before it is checked, so anything may stand where a list of objects belongs. */
const objectsIn = <Item>(list: unknown): Item[] =>
  Array.isArray(list) ? list.filter((item) => item?.constructor === Object) : [];

const firstMesh = (nodes: readonly Call[]): Call | undefined => nodes.find(({ type }) => type === 'mesh');

/** Gives the mesh the y that figures have for `vertical`, unless that would change the numbers of other nodes. */
export function moveVerticalToMesh(nodes: readonly Call[]): void {
  const mesh = firstMesh(nodes);
  if (
    mesh &&
    nodes.some(({ settings }) => settings?.vertical === 'y') &&
    !nodes.some(({ type }) => HAS_VERTICAL.has(type))
  )
    mesh.settings = { ...mesh.settings, up: 'y' };
  for (const { settings } of nodes) delete settings?.vertical;
}

/** The height of a corner that is plainly typed, such as `(0, -660) km`, in its own unit. Otherwise NaN. */
const heightOf = (corner: Term, axis: number): number =>
  Number(/^\(([^()]*)\)[ a-z]*$/.exec(String(corner))?.[1].split(',').at(axis));

/** Whether the surface is sure to be where it was, with nothing said. */
const isTopTheSurface = ({ inputs }: Call, axis: number): boolean =>
  inputs?.min === undefined || heightOf(inputs.min, axis) >= 0 || heightOf(inputs.max, axis) === 0;

export function toVersion2(saved: Record<string, unknown>): Record<string, unknown> {
  const own = objectsIn<Call>(saved.nodes);
  const nodes = [
    ...own,
    ...objectsIn<{ nodes: unknown }>(saved.groups).flatMap((group) => objectsIn<Call>(group.nodes)),
  ];
  moveVerticalToMesh(nodes);
  const mesh = firstMesh(own);
  const hasDepths = nodes.some(({ type }) => HAS_VERTICAL.has(type) || type === 'profile');
  if (mesh && hasDepths && !isTopTheSurface(mesh, mesh.settings?.up === 'y' ? 1 : -1))
    mesh.settings = { ...mesh.settings, surfaceAtTop: true };
  return saved;
}
