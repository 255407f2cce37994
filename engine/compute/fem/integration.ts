// Integrals over elements. A form says what to add at each point, and is compiled for each kind of element and quadrature.
import { atPoint, errorOf } from '../../base/model/problem.ts';
import {
  GEOMETRY,
  geometryArguments,
  geometryIn,
  kindOf,
  lagrangeShapes,
  type ElementKind,
  type MappedPoint,
} from '../mesh/element-geometry.ts';
import { centreOf } from '../mesh/element-map.ts';
import { elementCount, type Grid } from '../mesh/grid.ts';
import { isContinuous, SUB_NODES, type Element } from '../mesh/mesh.ts';
import { pointsByElement } from '../mesh/points-by-element.ts';
import { volumeRule, type Quadrature } from '../mesh/quadrature.ts';
import { need, type Task } from '../runtime/resource.ts';
import type { Builder } from '../wasm/builder.ts';
import { defineKernel, runKernel, type Arguments, type Given, type Parameters } from '../wasm/kernel.ts';
import { add, dot, lt, mul, not, sub, type Operand, type Value } from '../wasm/values.ts';
import { invert } from './small-matrix.ts';

/**
 * `located` has a row for each point: its element and its local coordinates. Gauss points repeat, so for them it and
 * `weights` have only the first element's. Others are listed by element in `starts` and `items`.
 */
const POINTS = { ...GEOMETRY, located: 'f64', weights: 'f64', starts: 'i32', items: 'i32' } as const;

interface Variant extends ElementKind {
  element: Element;
  isScattered: boolean;
}

/** An element's shape functions, at a quadrature's points. */
export interface Integration {
  grid: Grid;
  variant: Variant;
  points: Given<typeof POINTS>;
  /** How many of the chosen shape functions an element has, and how many of the mesh's own. */
  shapeCount: number;
  nodeCount: number;
}

function countsOf({ dimension, order, element }: Variant): Pick<Integration, 'shapeCount' | 'nodeCount'> {
  const nodeCount = (order + 1) ** dimension;
  return { nodeCount, shapeCount: isContinuous(element) ? nodeCount : SUB_NODES[element][dimension].length };
}

function* pointsOf(grid: Grid, quadrature?: Quadrature): Task<Omit<Integration['points'], keyof typeof GEOMETRY>> {
  if (quadrature?.located) {
    const { starts, items } = yield* need(quadrature.byElement ?? pointsByElement(grid, quadrature.located));
    return { starts, items, located: yield* need(quadrature.located), weights: yield* need(quadrature.weights) };
  }
  const rule = volumeRule(grid);
  const located = Float64Array.from(rule.flatMap(({ local }) => [0, ...local]));
  return {
    starts: new Int32Array(0),
    items: new Int32Array(0),
    located,
    weights: Float64Array.from(rule, ({ weight }) => weight),
  };
}

/** Without `quadrature`, at the Gauss points. */
export function* integrationOf(grid: Grid, element: Element, quadrature?: Quadrature): Task<Integration> {
  const variant = { ...kindOf(grid), element, isScattered: quadrature?.located !== undefined };
  const points = { ...(yield* geometryArguments(grid)), ...(yield* pointsOf(grid, quadrature)) };
  return { grid, variant, points, ...countsOf(variant) };
}

/** The shape functions of a submesh's element. */
function innerShapes(k: Builder, element: Element, local: readonly Operand[]): Operand[] {
  if (element === 'dQ0') return [1];
  if (element === 'dQ1') {
    // A linear element, whose nodes lie a quarter of the way in from each side.
    const corners = SUB_NODES.dQ1[local.length].map((node) => node.map(Math.round));
    return lagrangeShapes(
      k,
      1,
      local.map((t) => k.keep(sub(mul(2, t), 0.5))),
      corners,
    ).shapes;
  }
  const nodes = SUB_NODES.dPc1[local.length];
  const terms = Float64Array.from(nodes.flatMap((node) => [1, ...node]));
  invert(terms, nodes.length);
  return nodes.map((_, node) =>
    k.keep(
      dot(
        [1, ...local],
        nodes.map((_each, term) => terms[term * nodes.length + node]),
      ),
    ),
  );
}

/** `shapes` are the chosen element's, and `gradients` those of the mesh's own. */
export interface FormPoint extends Pick<MappedPoint, 'shapes' | 'gradients'> {
  /** Its row among all of the quadrature's points. */
  index: Operand;
  weight: Operand;
}

/** An element, as a form's code sees it. */
export interface FormElement extends Variant, Pick<Integration, 'shapeCount' | 'nodeCount'> {
  index: Value;
  extent: Operand[];
  /** The rows of its points, if they are Gauss points. */
  gaussRows: Operand[];
  eachPoint(visit: (point: FormPoint) => void): void;
}

export type Form<P extends Parameters, Options> = (
  integration: Integration,
  given: Given<P>,
  options: Options,
  elements?: number,
) => Task<void>;

/** `write` gives the code for one element that has points. */
export function defineForm<const P extends Parameters, Options>(
  parameters: P,
  write: (k: Builder, args: Arguments<P>, element: FormElement, options: Options) => void,
): Form<P, Options> {
  const kernel = defineKernel({ ...parameters, ...POINTS }, (k, all, [variant, options]: [Variant, Options]) => {
    const args = all as Arguments<typeof POINTS>;
    const { dimension, order, element: chosen, isScattered, isDeformed } = variant;
    const gaussCount = (2 * order + 1) ** dimension;
    const geometryOf = geometryIn(k, args, variant);
    k.for(args.from, args.to, (element) => {
      const [first, end] = isScattered
        ? [0, 1].map((next) => k.let(args.starts.at(add(element, next))))
        : [0, gaussCount];
      k.if(lt(first, end), () => {
        const { extent, map } = geometryOf(element);
        const firstRow = k.keep(mul(element, gaussCount));
        const eachPoint: FormElement['eachPoint'] = (visit) =>
          k.for(first, end, (item) => {
            const row = isScattered ? k.let(args.items.at(item)) : item;
            const located = args.located.from(mul(row, dimension + 1));
            const local = extent.map((_, axis) => k.let(located.at(1 + axis)));
            const { shapes, gradients, determinant } = map(local);
            if (isDeformed) k.if(not(lt(0, determinant)), () => k.return(add(element, 1)));
            visit({
              index: isScattered ? row : k.keep(add(firstRow, item)),
              weight: k.keep(mul(args.weights.at(row), isScattered ? 1 : determinant)),
              shapes: isContinuous(chosen) ? shapes : innerShapes(k, chosen, local),
              gradients,
            });
          });
        const gaussRows = Array.from({ length: gaussCount }, (_, i) => add(firstRow, i));
        write(
          k,
          all as Arguments<P>,
          { ...variant, ...countsOf(variant), index: element, extent, gaussRows, eachPoint },
          options,
        );
      });
    });
  });
  return function* integrate({ grid, variant, points }, given, options, elements = elementCount(grid)) {
    const tangled = yield* runKernel(kernel([variant, options]), elements, { ...given, ...points } as Given<
      P & typeof POINTS
    >);
    if (tangled === 0) return;
    const point = yield* centreOf(grid, tangled - 1);
    throw errorOf({ code: 'tangled-mesh', ...atPoint('the mesh is tangled: an element is inside out', point, ' at') });
  };
}

const nothing = defineForm({}, (_k, _args, { eachPoint }, _options: null) => eachPoint(() => {}));

/** Throws where an element of a grid is inside out. */
export function* checkUntangled(grid: Grid): Task<void> {
  yield* nothing(yield* integrationOf(grid, `Q${grid.order}`), {}, null);
}
