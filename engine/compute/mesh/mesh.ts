import type { Dimension } from '../../base/units/dimension.ts';
import type { Points } from '../runtime/points.ts';
import { positionsInElements, repeated } from './element-map.ts';
import { elementCount, nodePositions, nodesPerAxis, productOf, type Grid } from './grid.ts';

export type SubElement = 'dQ0' | 'dPc1' | 'dQ1';
export type Element = 'Q1' | 'Q2' | SubElement;

/** A mesh or its submesh. Its points are its nodes. */
export interface Mesh extends Points {
  readonly kind: 'mesh';
  /** Shared by a mesh and its deformed and reset forms, whose nodes correspond one to one. */
  readonly family: string;
  readonly grid: Grid;
  readonly element: Element;
  readonly subElement?: SubElement;
  readonly count: number;
  readonly units?: Dimension;
}

/** Where a submesh's nodes lie in each element, in 2D and in 3D, as measured on Underworld. */
// oxfmt-ignore
export const SUB_NODES: Record<SubElement, Record<number, number[][]>> = {
  dQ0: { 2: [[0.5, 0.5]], 3: [[0.5, 0.5, 0.5]] },
  dPc1: {
    2: [[0.25, 0.25], [0.75, 0.25], [0.5, 0.75]],
    3: [[0.25, 0.25, 0.25], [0.625, 0.625, 0.625], [0.75, 0.375, 0.25], [0.375, 0.75, 0.75]],
  },
  dQ1: {
    2: [[0.25, 0.25], [0.75, 0.25], [0.75, 0.75], [0.25, 0.75]],
    3: [0.25, 0.75].flatMap((z) => [[0.25, 0.25, z], [0.75, 0.25, z], [0.75, 0.75, z], [0.25, 0.75, z]]),
  },
};

export const isContinuous = (element: Element): element is 'Q1' | 'Q2' => element === 'Q1' || element === 'Q2';

export function meshOn(grid: Grid, traits: Pick<Mesh, 'family' | 'element' | 'subElement' | 'units'>): Mesh {
  const { family, element, subElement, units } = traits;
  const dimension = grid.resolution.length;
  const common = { kind: 'mesh', family, element, subElement, units, grid, dimension } as const;
  if (isContinuous(element))
    return { ...common, count: productOf(nodesPerAxis(grid)), coordinates: nodePositions(grid) };
  const locals = SUB_NODES[element][dimension];
  return {
    ...common,
    count: elementCount(grid) * locals.length,
    coordinates: positionsInElements(grid, repeated(locals)),
  };
}

/** Whether node i of one is node i of the other, so that a variable on one is read directly on the other. */
export const sameNodes = (a: Mesh, b: Mesh): boolean => a.family === b.family && a.element === b.element;
