import { LIMITS } from '../../base/model/limits.ts';
import { AXES } from '../../base/model/names.ts';
import { ModelError, type Fix } from '../../base/model/problem.ts';
import { vectorMeant } from '../../base/syntax/repair.ts';
import { valuesAt } from '../../compute/compile/evaluate.ts';
import { all, guard, lt, unary } from '../../compute/compile/expression.ts';
import { isContinuous, meshOn, type Mesh, type SubElement } from '../../compute/mesh/mesh.ts';
import type { ArrayResource } from '../../compute/runtime/resource.ts';
import { doubles, typedText, wholeNumbers, type AnyContext } from '../declaration/checks.ts';
import { upAxis, type Bounds, type Context } from '../declaration/context.ts';
import { ALIKE, defineNode, POSITION } from '../declaration/definition.ts';
import type { SettingSpecs } from '../declaration/settings.ts';
import { describeFn, NOWHERE, siteOf } from '../declaration/values.ts';
import { coarserMesh } from './coarser.ts';

const ELEMENTS = ['Q1/dQ0', 'Q2/dPc1', 'Q2/dQ1', 'Q1/dPc1', 'Q1/dQ1', 'Q2/dQ0', 'Q1', 'Q2'] as const;
const MESH_INPUT = { name: 'mesh', kind: 'mesh' } as const;
const MESH_OUTPUT = [{ name: 'value', label: 'mesh', kind: 'mesh' }] as const;

const CORNERS = ['min', 'max'];

const VERTICAL = {
  up: {
    kind: 'choice',
    label: 'Up, in 3D',
    options: ['z', 'y'],
    default: 'z',
    help: 'Depths, layers, slabs, profiles and figures all take this axis for the vertical. In 2D it is y.',
  },
  surfaceAtTop: {
    kind: 'flag',
    label: 'The surface is the top',
    default: false,
    unless: 'surface',
    help: 'Depths are measured from the top of the mesh, wherever that is.',
  },
} as const satisfies SettingSpecs;

type MeshContext = Pick<Context<typeof VERTICAL>, 'settings'> & AnyContext;

/** A mesh that lies at least two thirds below 0 has its ground there, and what it has above that is air. */
function surfaceOf(context: MeshContext, bottom: number, top: number): number {
  if (!context.has('surface')) return bottom + 2 * top <= 0 && !context.settings.surfaceAtTop ? 0 : top;
  const surface = context.number('surface');
  if (surface > bottom && surface < Infinity) return surface;
  throw new ModelError('"surface" must be a height above the bottom of the mesh', { socket: 'surface' });
}

function warnIfOverruled(context: MeshContext, { min, up }: Bounds): void {
  // The first mesh is not given its own bounds.
  if (!context.bounds()) return;
  if (context.has('surface') || (context.call.settings?.up !== undefined && up !== upAxis(context, min.length)))
    context.warn('the surface and the vertical are those of the first mesh: set them there');
}

function boundsOf(context: MeshContext, dimension: number): Bounds {
  const [min, max] = CORNERS.map((socket, usual) => {
    const corner = context.has(socket) ? context.numbers(socket) : Array<number>(dimension).fill(usual);
    if (corner.length === dimension && corner.every(Number.isFinite)) return corner;
    throw new ModelError(`"${socket}" needs ${dimension} finite numbers, one for each axis of the resolution`, {
      socket,
    });
  });
  const flat = min.findIndex((low, axis) => !(low < max[axis]));
  if (flat >= 0) throw new ModelError(`"max" must be above "min" along ${AXES[flat]}`, { socket: 'max' });
  const units = CORNERS.map((socket) => (context.has(socket) ? context.fn(socket, NOWHERE).units : undefined));
  const up = dimension === 3 ? AXES.indexOf(context.settings.up) : 1;
  return { min, max, units: units.findLast(Boolean), up, surface: surfaceOf(context, min[up], max[up]) };
}

/** `64×64` is a product, and `64` alone is likely meant for each way. */
function asCounts(context: AnyContext): Fix[] {
  const typed = typedText(context, 'resolution');
  const counts = /^\d+$/.test(typed?.text ?? '')
    ? `(${typed?.text}, ${typed?.text})`
    : typed && vectorMeant(typed.text);
  return typed && counts ? typed.fix(counts) : [];
}

export const meshNode = defineNode({
  type: 'mesh',
  title: 'Mesh',
  family: 'Mesh',
  help: 'A box of elements, in 2D or 3D. Three numbers for the resolution make it 3D.',
  keywords: ['grid', 'domain', 'box', 'elements', 'sticky air', 'up'],
  underworld: 'uw.mesh.FeMesh_Cartesian',
  resolution: 'resolution',
  takesAnyType: true,
  inputs: [
    { name: 'resolution', default: '(32, 32)', help: 'Elements along each axis.' },
    {
      name: 'min',
      unit: ALIKE,
      optional: true,
      isVector: true,
      placeholder: 'origin',
      help: 'The lowest corner. Left empty, it is the origin.',
    },
    {
      name: 'max',
      unit: ALIKE,
      optional: true,
      isVector: true,
      placeholder: '1 each way',
      help: 'The highest corner. Left empty, it is 1 along each axis.',
    },
    {
      name: 'surface',
      unit: ALIKE,
      optional: true,
      offNode: true,
      placeholder: 'auto',
      help: 'The height that all depths are measured from. Left empty, it is 0 if at least two thirds of the mesh lie below 0, and otherwise the top.',
    },
  ],
  outputs: MESH_OUTPUT,
  settings: {
    element: {
      kind: 'choice',
      label: 'Elements',
      options: ELEMENTS,
      default: 'Q1/dQ0',
      help: "The mesh's type of element, and its submesh's.",
    },
    periodic: {
      kind: 'text',
      label: 'Periodic axes',
      default: '',
      help: 'Such as x, or xz. What leaves by one wall of such an axis enters by the other.',
    },
    ...VERTICAL,
  },
  bounds(context) {
    // Given corners hold even while the resolution is unknown or half typed.
    const { length } = context.numbers(CORNERS.find((socket) => context.has(socket)) ?? 'resolution');
    return boundsOf(context, length === 3 ? 3 : 2);
  },
  lower(context) {
    const resolution = wholeNumbers(context, 'resolution', 1);
    if (resolution.length !== 2 && resolution.length !== 3) {
      throw new ModelError('"resolution" needs two numbers for 2D, or three for 3D, such as (64, 32)', {
        socket: 'resolution',
        fixes: asCounts(context),
      });
    }
    const bounds = boundsOf(context, resolution.length);
    warnIfOverruled(context, bounds);
    const { min, max, units } = bounds;
    const [element, subElement] = context.settings.element.split('/') as ['Q1' | 'Q2', SubElement?];
    const periodic = resolution.map((_, axis) => context.settings.periodic.toLowerCase().includes(AXES[axis]));
    const made = meshOn(
      {
        resolution,
        min,
        max,
        order: element === 'Q1' ? 1 : 2,
        periodic: periodic.includes(true) ? periodic : undefined,
      },
      { family: context.identity, element, subElement, units },
    );
    context.checkSize(made.count, LIMITS.meshNodes, 'mesh nodes', () => coarserMesh(context, made, made.count));
    return made;
  },
});

const submesh = defineNode({
  type: 'submesh',
  title: 'Submesh',
  family: 'Mesh',
  help: "A mesh's inner nodes, where pressure usually lives: dQ0 is constant in each element, dPc1 linear and dQ1 bilinear.",
  keywords: ['dQ0', 'dPc1', 'dQ1', 'cells', 'pressure'],
  underworld: 'mesh.subMesh',
  inputs: [MESH_INPUT],
  outputs: MESH_OUTPUT,
  lower(context) {
    const { grid, family, subElement, units } = context.get('mesh', 'mesh');
    if (!subElement)
      throw new ModelError('this mesh has no submesh: give it elements such as Q1/dQ0', { socket: 'mesh' });
    return meshOn(grid, { family, element: subElement, units });
  },
});

export function wholeMesh(context: AnyContext, verb: string): Mesh {
  const given = context.get('mesh', 'mesh');
  if (isContinuous(given.element)) return given;
  throw new ModelError(`a submesh follows its mesh: ${verb} the mesh instead`, { socket: 'mesh' });
}

/** Where a node's `position` socket puts each of a mesh's nodes. */
export function newPositions(context: AnyContext, before: Mesh): ArrayResource {
  const position = doubles(context, 'position', siteOf(before));
  if (position.parts.length !== before.dimension) {
    throw new ModelError(
      `a ${before.dimension}D mesh needs a ${before.dimension}-vector for each node, not ${describeFn(position)}`,
      { socket: 'position' },
    );
  }
  const isFinite = all(position.parts.map((part) => lt(unary('abs', part), Infinity)));
  const fault = { explain: () => ({ message: 'a node would have no finite position' }) };
  return valuesAt(
    position.parts.map((part) => guard(part, isFinite, fault)),
    before,
    context.name,
  );
}

const deform = defineNode({
  type: 'deform',
  title: 'Deform mesh',
  family: 'Mesh',
  help: 'Moves each node to the position that a function gives for it. Variables keep their values, node for node.',
  keywords: ['topography', 'warp', 'move', 'refine'],
  underworld: 'mesh.deform_mesh',
  inputs: [MESH_INPUT, { name: 'position', default: POSITION }],
  outputs: MESH_OUTPUT,
  lower(context) {
    const before = wholeMesh(context, 'deform');
    const deformed = context.audit(newPositions(context, before));
    return meshOn({ ...before.grid, deformed }, before);
  },
});

const reset = defineNode({
  type: 'reset',
  title: 'Reset mesh',
  family: 'Mesh',
  help: 'Moves the nodes of a deformed mesh back. Variables keep their values, node for node.',
  keywords: ['undeform', 'regular'],
  underworld: 'mesh.reset',
  inputs: [MESH_INPUT],
  outputs: MESH_OUTPUT,
  lower(context) {
    const before = wholeMesh(context, 'reset');
    return before.grid.deformed ? meshOn({ ...before.grid, deformed: undefined }, before) : before;
  },
});

export const meshNodes = [meshNode, submesh, deform, reset];
