import { ModelError } from '../../base/model/problem.ts';
import { valuesAt } from '../../compute/compile/evaluate.ts';
import { column } from '../../compute/compile/expression.ts';
import { combineSets, indexSetOf, invertSet, WALLS, wallSet, type IndexSet } from '../../compute/mesh/index-set.ts';
import { isContinuous, sameNodes, type Mesh } from '../../compute/mesh/mesh.ts';
import { condition, type AnyContext } from '../declaration/checks.ts';
import { defineNode } from '../declaration/definition.ts';
import { boolOf, siteOf } from '../declaration/values.ts';

const SET_OUTPUT = [{ name: 'value', label: 'set', kind: 'indexSet' }] as const;

/** A socket's index set, which must be of a mesh's nodes. */
export function indexSetOn(context: AnyContext, socket: string, mesh: Mesh): IndexSet {
  const set = context.get(socket, 'indexSet');
  if (sameNodes(set.mesh, mesh)) return set;
  throw new ModelError(`"${context.label(socket)}" is a set of another mesh's nodes`, { socket });
}

export const wallNode = defineNode({
  type: 'wall',
  title: 'Wall',
  family: 'Mesh',
  help: "The nodes on one of a mesh's walls, on all of them, or none. Left and Right are across x, Bottom and Top across y, Front and Back across z.",
  keywords: ['index set', 'boundary', 'VertexSet', 'MinI', 'MaxI', 'MinJ', 'MaxJ', 'MinK', 'MaxK', 'top', 'bottom'],
  underworld: 'mesh.specialSets',
  inputs: [{ name: 'mesh', kind: 'mesh' }],
  outputs: SET_OUTPUT,
  settings: {
    wall: { kind: 'choice', label: 'Wall', options: [...WALLS, 'AllWalls', 'Empty'], default: 'Top', onNode: true },
  },
  lower(context) {
    const mesh = context.get('mesh', 'mesh');
    const chosen = context.settings.wall;
    if (chosen === 'Empty') return wallSet(mesh, []);
    if (!isContinuous(mesh.element)) throw new ModelError('a submesh has no nodes on the walls', { socket: 'mesh' });
    const walls = [...WALLS.keys()].filter(
      (i) => i < 2 * mesh.dimension && (chosen === 'AllWalls' || chosen === WALLS[i]),
    );
    if (walls.length === 0) throw new ModelError(`a 2D mesh has no ${chosen} wall`);
    return wallSet(mesh, walls);
  },
});

const nodesWhere = defineNode({
  type: 'nodesWhere',
  title: 'Nodes where',
  family: 'Mesh',
  help: 'The nodes of a mesh at which a test is true.',
  keywords: ['index set', 'mask', 'region', 'select'],
  underworld: 'IndexSet.add',
  inputs: [{ name: 'mesh', kind: 'mesh' }, { name: 'test' }],
  outputs: SET_OUTPUT,
  lower(context) {
    const mesh = context.get('mesh', 'mesh');
    const { parts } = condition(context, 'test', siteOf(mesh));
    return indexSetOf(mesh, context.audit(valuesAt(parts, mesh, context.name)));
  },
});

export const combineSetsNode = defineNode({
  type: 'combineSets',
  title: 'Combine sets',
  family: 'Mesh',
  help: 'The union, intersection or difference of two index sets of one mesh.',
  keywords: ['index set', 'union', 'intersection', 'difference'],
  inputs: [
    { name: 'a', kind: 'indexSet' },
    { name: 'b', kind: 'indexSet' },
  ],
  outputs: SET_OUTPUT,
  settings: {
    operation: {
      kind: 'choice',
      label: 'Operation',
      options: ['union', 'intersection', 'difference'],
      default: 'union',
      onNode: true,
    },
  },
  lower(context) {
    const a = context.get('a', 'indexSet');
    return combineSets(context.settings.operation, a, indexSetOn(context, 'b', a.mesh));
  },
});

const invert = defineNode({
  type: 'invertSet',
  title: 'Invert set',
  family: 'Mesh',
  help: 'The nodes that are not in an index set.',
  keywords: ['index set', 'complement', 'interior'],
  underworld: 'IndexSet.invert',
  inputs: [{ name: 'set', kind: 'indexSet' }],
  outputs: SET_OUTPUT,
  lower: (context) => invertSet(context.get('set', 'indexSet')),
});

const inSet = defineNode({
  type: 'inSet',
  title: 'In set',
  family: 'Mesh',
  isFilled: true,
  help: "True at the nodes of an index set, and false at the mesh's others. It has no value between nodes.",
  keywords: ['index set', 'member', 'mask'],
  readsInput: 'point',
  inputs: [{ name: 'set', kind: 'indexSet' }],
  lower(context) {
    const { mesh, mask } = context.get('set', 'indexSet');
    const { place } = context.site;
    if (place?.kind === 'mesh' && sameNodes(place, mesh)) return boolOf(column(mask));
    throw new ModelError("it has values only at its mesh's nodes: store it in a mesh variable first", {
      code: 'misplaced',
    });
  },
});

export const indexSetNodes = [wallNode, nodesWhere, combineSetsNode, invert, inSet];
