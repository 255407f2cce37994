import { ModelError } from '../../base/model/problem.ts';
import { inRow } from '../../base/model/types.ts';
import { PRECEDENCE } from '../../base/syntax/operators.ts';
import { quotient, type Dimension } from '../../base/units/dimension.ts';
import { valuesAt } from '../../compute/compile/evaluate.ts';
import { column, guard, position, select, trusted, type Expr } from '../../compute/compile/expression.ts';
import { gradient, interpolate, withinOwnElement, type NodalField } from '../../compute/mesh/interpolate.ts';
import { locate, locateOwnNode } from '../../compute/mesh/locate.ts';
import type { Location } from '../../compute/mesh/location.ts';
import { isContinuous, sameNodes, type Mesh } from '../../compute/mesh/mesh.ts';
import type { ArrayResource } from '../../compute/runtime/resource.ts';
import { checkInputSize, commonUnits, type AnyContext } from '../declaration/checks.ts';
import { defineNode } from '../declaration/definition.ts';
import { atEach, prefixed } from '../declaration/layouts.ts';
import { SAVED_VARIABLE } from '../declaration/saved.ts';
import { INITIAL, movedIn } from '../declaration/state.ts';
import { describeFn, fnOf, OWN_NODES, siteOf, type Fn } from '../declaration/values.ts';
import { indexSetOn } from './index-set.ts';

const isAtNodes = ({ site: { place } }: AnyContext, mesh: Mesh): boolean =>
  place?.kind === 'mesh' && sameNodes(place, mesh);

/** Reads a variable's array wherever the input lies in its mesh. */
function atInput(
  context: AnyContext,
  mesh: Mesh,
  values: ArrayResource,
  size: number,
  read: (field: NodalField, location: Location) => Expr[],
): Expr[] {
  checkInputSize(context, mesh.dimension, 'its mesh');
  const location =
    isContinuous(mesh.element) && isAtNodes(context, mesh)
      ? locateOwnNode(mesh.grid)
      : locate(mesh.grid, position(mesh.dimension));
  const fault = { explain: () => ({ message: 'it is evaluated outside its mesh' }) };
  const field = { grid: mesh.grid, element: mesh.element, values, size };
  // In an integral, Underworld hands the outer element's local coordinates to the submesh as they are.
  const isIntegrated = context.site.integrates === mesh.family;
  return read(field, isIntegrated ? location : withinOwnElement(field, location)).map((part) =>
    trusted(guard(part, location.inside, fault)),
  );
}

/** The function that an array of `size` numbers for each of a mesh's nodes stands for. */
export function nodalFn(context: AnyContext, mesh: Mesh, values: ArrayResource, size: number, units?: Dimension): Fn {
  const read =
    context.site === OWN_NODES || isAtNodes(context, mesh)
      ? Array.from({ length: size }, (_, i) => column(values, size, i))
      : atInput(context, mesh, values, size, interpolate);
  return fnOf(read, { units, nodal: { mesh, values } });
}

/** Likewise for a variable, which starts as `initial`, and holds what a system has left in it since. */
export function variableFn(
  context: AnyContext,
  initialMesh: Mesh,
  initial: ArrayResource,
  size: number,
  initialUnits?: Dimension,
): Fn {
  const { identity } = context;
  const mesh = movedIn(initialMesh, context.state);
  const { values, units } = context.state.get(identity) ?? { values: initial, units: initialUnits };
  return { ...nodalFn(context, mesh, values, size, units), nodal: { mesh, values, identity } };
}

/** What a variable holds: `start`, and then each row's value on that row's index set. */
export function contents(context: AnyContext, mesh: Mesh, start: Fn): Fn {
  const site = siteOf(mesh);
  return context.rows.reduce((before, row) => {
    const { mask } = indexSetOn(context, inRow('on', row), mesh);
    const socket = inRow('is', row);
    const after = context.fn(socket, site);
    const size = Math.max(before.parts.length, after.parts.length);
    if (![before, after].every(({ parts }) => parts.length === size || parts.length === 1)) {
      throw new ModelError(
        `"${context.label(socket)}" is ${describeFn(after)}, but the variable is ${describeFn(before)}`,
        { socket },
      );
    }
    const parts = Array.from({ length: size }, (_, i) =>
      select(column(mask), after.parts[i] ?? after.parts[0], before.parts[i] ?? before.parts[0]),
    );
    return fnOf(parts, { units: commonUnits(context, [before, after], 'stores') });
  }, start);
}

const meshVariable = defineNode({
  type: 'meshVariable',
  title: 'Mesh variable',
  family: 'Mesh',
  help: "Stores a function's values at a mesh's nodes, and interpolates between them. Each row sets other values on an index set, such as a wall.",
  keywords: ['field', 'temperature', 'velocity', 'nodal', 'add_variable', 'boundary values'],
  underworld: 'uw.mesh.MeshVariable',
  stores: 'node',
  readsInput: 'point',
  takesAnyType: true,
  inputs: [
    { name: 'mesh', kind: 'mesh' },
    { name: 'value', default: 0 },
  ],
  rowInputs: [
    { name: 'on', kind: 'indexSet' },
    { name: 'is', default: 0 },
  ],
  initialRows: 0,
  addRowLabel: 'Set on a wall',
  settings: SAVED_VARIABLE,
  inTex: atEach('node'),
  lower(context) {
    const setUp = context.in(INITIAL);
    const mesh = setUp.get('mesh', 'mesh');
    const { parts, units } = contents(setUp, mesh, setUp.fn('value', siteOf(mesh)));
    return variableFn(context, mesh, context.audit(valuesAt(parts, mesh, context.name)), parts.length, units);
  },
});

const gradientNode = defineNode({
  type: 'gradient',
  title: 'Gradient',
  family: 'Mesh',
  symbol: '∇',
  help: 'The gradient of a mesh variable. Of a vector it is a tensor, by rows: ∂vᵢ/∂xⱼ.',
  keywords: ['derivative', 'slope', 'grad'],
  underworld: 'fn_gradient',
  readsInput: 'position',
  inputs: [{ name: 'value', label: 'variable' }],
  inTex: prefixed('\\nabla ', PRECEDENCE.product, PRECEDENCE.atom),
  lower(context) {
    const { nodal, parts, units } = context.fn('value');
    if (!nodal) {
      const fixes = context.wrap('Store it in a mesh variable', 'value', (value) => ({
        type: 'meshVariable',
        inputs: { value },
      }));
      throw new ModelError('only a mesh variable has a gradient', { socket: 'value', fixes });
    }
    const { mesh, values } = nodal;
    if (mesh.element === 'dQ0')
      throw new ModelError('a dQ0 variable is constant in each element, and Underworld gives it no gradient', {
        socket: 'value',
      });
    const shape = parts.length === mesh.dimension ? 'tensor' : 'plain';
    return fnOf(atInput(context, mesh, values, parts.length, gradient), {
      shape,
      units: units && quotient(units, mesh.units),
    });
  },
});

export const meshVariableNodes = [meshVariable, gradientNode];
