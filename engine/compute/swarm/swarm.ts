import type { Dimension } from '../../base/units/dimension.ts';
import { valuesAt } from '../compile/evaluate.ts';
import { position } from '../compile/expression.ts';
import { locate } from '../mesh/locate.ts';
import type { Mesh } from '../mesh/mesh.ts';
import type { Quadrature } from '../mesh/quadrature.ts';
import { pickRows, rowsWhere, type Points } from '../runtime/points.ts';
import type { ArrayResource } from '../runtime/resource.ts';

/** Its points are its particles. A Voronoi swarm is a quadrature too. */
export interface Swarm extends Points, Partial<Omit<Quadrature, keyof Points>> {
  readonly kind: 'swarm';
  /** Shared by a swarm and its Voronoi swarm, whose points correspond one to one. */
  readonly family: string;
  /** The node that made it, for messages. */
  readonly name: string;
  readonly mesh: Mesh;
  /** Where it is known without building the swarm. */
  readonly count?: number;
  /** The coordinates that it was given, if it has no layout. Some may lie outside the mesh. A figure's key passes over a function. */
  readonly given?: () => Float64Array;
  readonly units?: Dimension;
}

/** Those of some points that lie in a mesh, in their order. */
export function withinMesh(mesh: Mesh, coordinates: ArrayResource): ArrayResource {
  const { dimension, grid } = mesh;
  const isInside = valuesAt([locate(grid, position(dimension)).inside], { dimension, coordinates });
  return pickRows(coordinates, dimension, rowsWhere(isInside));
}
