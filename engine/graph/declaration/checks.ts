import { LIMITS } from '../../base/model/limits.ts';
import { AXES } from '../../base/model/names.ts';
import { ModelError, type Fix } from '../../base/model/problem.ts';
import { isLiteral, type Literal } from '../../base/model/types.ts';
import { parseLiteral } from '../../base/syntax/literal.ts';
import { vectorOf } from '../../base/syntax/parser.ts';
import { asKind, describeDimension, sameDimension, type Dimension } from '../../base/units/dimension.ts';
import { kindOfChoice } from '../../base/units/temperature.ts';
import type { Mesh } from '../../compute/mesh/mesh.ts';
import { volumePointCount, volumeQuadrature, type Quadrature } from '../../compute/mesh/quadrature.ts';
import type { Context } from './context.ts';
import { describeFn, type Fn, type Site } from './values.ts';

/** The checks need none of a node's settings. */
export type AnyContext = Omit<Context, 'settings'>;

function asDoubles(literal: Literal): Literal {
  const { type, values } = parseLiteral(literal);
  if (type === 'double') return literal;
  return values.length === 1 ? values[0] : `(${values.join(', ')})`;
}

/** Changes a typed int or a Constant where it stands; anything else gets a cast. */
export function makeDouble(context: AnyContext, socket: string, { type, storage }: Fn): Fix[] {
  const label = `Make the ${storage ?? type} a double`;
  const source = context.origin(socket)?.constant;
  if (source) {
    const value = asDoubles((source.inputs.value ?? 1) as Literal);
    return [{ label, node: source.name, settings: { type: 'double' }, inputs: { value } }];
  }
  return context.wrap(label, socket, (value) =>
    isLiteral(value) ? asDoubles(value) : { type: 'double', inputs: { value } },
  );
}

export const spread = (context: AnyContext, socket: string, size: number): Fix[] =>
  context.wrap('Spread the scalar over the vector', socket, (value) => {
    const parts = Array.from({ length: size }, () => value);
    return isLiteral(value) ? `(${parts.join(', ')})` : vectorOf(parts);
  });

/** The usual ways to get one number from a vector or a tensor. */
function makeScalar(context: AnyContext, socket: string, { shape, parts }: Fn): Fix[] {
  const [label, type] =
    shape === 'plain' ? ['Take the magnitude', 'magnitude'] : ['Take the second invariant', 'secondInvariant'];
  const components = parts.slice(0, 3).flatMap((_, index) =>
    context.wrap(`Take component ${shape === 'plain' ? AXES[index] : index}`, socket, (value) => ({
      type: 'component',
      inputs: { value, index },
    })),
  );
  return [...context.wrap(label, socket, (value) => ({ type, inputs: { value } })), ...components];
}

/** A socket's function, which must be of doubles. */
export function doubles(context: AnyContext, socket: string, site?: Site): Fn {
  const fn = context.fn(socket, site);
  if (fn.type === 'double' && !fn.storage) return fn;
  const what = fn.type === 'double' ? 'stored in single precision' : describeFn(fn);
  const message = `"${context.label(socket)}" is ${what}, and Underworld takes only doubles here`;
  throw new ModelError(message, { socket, fixes: makeDouble(context, socket, fn) });
}

/** A socket's function, which must be one number of any type. */
export function scalar(context: AnyContext, socket: string, site?: Site): Fn {
  const fn = context.fn(socket, site);
  if (fn.parts.length === 1) return fn;
  const message = `"${context.label(socket)}" must be a scalar, but it is ${describeFn(fn)}`;
  throw new ModelError(message, { socket, fixes: makeScalar(context, socket, fn) });
}

export function scalarDouble(context: AnyContext, socket: string, site?: Site): Fn {
  scalar(context, socket, site);
  return doubles(context, socket, site);
}

/** A socket's function, which must be one bool. */
export function condition(context: AnyContext, socket: string, site?: Site): Fn {
  const fn = context.fn(socket, site);
  if (fn.type === 'bool' && fn.parts.length === 1) return fn;
  const fixes =
    fn.parts.length === 1
      ? context.wrap('Test whether it is above 0', socket, (a) => ({ type: 'greater', inputs: { a, b: 0 } }))
      : [];
  throw new ModelError(`"${context.label(socket)}" must be true or false, but it is ${describeFn(fn)}`, {
    socket,
    fixes,
  });
}

/** Refuses sockets `a` and `b` unless their functions have one size. `phrase` words it, as in "add A and B". */
export function checkSameSize(
  context: AnyContext,
  [a, b]: readonly [string, string],
  phrase: (a: string, b: string) => string,
): void {
  const [left, right] = [context.fn(a), context.fn(b)];
  if (left.parts.length === right.parts.length) return;
  const [socket, smaller, larger] = left.parts.length < right.parts.length ? [a, left, right] : [b, right, left];
  throw new ModelError(`cannot ${phrase(describeFn(left), describeFn(right))}`, {
    socket,
    fixes: smaller.parts.length === 1 ? spread(context, socket, larger.parts.length) : [],
  });
}

/** A socket's numbers, which must be whole and within a range. */
export function wholeNumbers(context: AnyContext, socket: string, least: number, most = Infinity): number[] {
  const values = context.numbers(socket);
  const wrong = values.find((value) => !Number.isInteger(value) || value < least || value > most);
  if (wrong === undefined) return values;
  const range = most === Infinity ? `${least} or more` : `from ${least} to ${most}`;
  throw new ModelError(`"${context.label(socket)}" must be a whole number, ${range}, not ${wrong}`, { socket });
}

export function wholeNumber(context: AnyContext, socket: string, least: number, most = Infinity): number {
  wholeNumbers(context, socket, least, most);
  return context.number(socket);
}

/** The units that functions share, with a warning if they differ. A bare number fits any. */
export function commonUnits(context: AnyContext, fns: readonly Fn[], doing: string): Dimension | undefined {
  const [first, ...rest] = fns.flatMap(({ units }) => (units ? [units] : []));
  const other = rest.find((units) => !sameDimension(units, first));
  if (!other) return asKind(kindOfChoice([first, ...rest]), first);
  context.warn(`this ${doing} ${describeDimension(first)} and ${describeDimension(other)}`);
  return undefined;
}

/** Refuses a site that has no input, or one of another size than `dimension`. `what` names the thing that needs it. */
export function checkInputSize({ site }: AnyContext, dimension: number, what: string): void {
  if (site.dimension === dimension) return;
  const given = site.dimension === 0 ? 'with no input' : `at ${site.dimension}D points`;
  throw new ModelError(`${what} is ${dimension}D, but it is evaluated ${given}`, { code: 'misplaced' });
}

/** A mesh's Gauss points, unless they are too many. */
export function gaussPointsOf(context: AnyContext, { grid }: Mesh): Quadrature {
  context.checkSize(volumePointCount(grid), LIMITS.integrationPoints, 'integration points');
  return volumeQuadrature(grid);
}

/** What was typed for a socket, in it or in its Constant, and a way to offer something else there. */
export function typedText(
  context: AnyContext,
  name: string,
): { text: string; fix(better: Literal, label?: string): Fix[] } | undefined {
  const origin = context.origin(name);
  if (!origin) return undefined;
  const [node, socket] = origin.constant ? [origin.constant, 'value'] : [origin.node, origin.socket];
  const typed = node.inputs[socket];
  if (!isLiteral(typed)) return undefined;
  return {
    text: String(typed),
    fix: (better, label = `Make it ${better}`) => [{ label, node: node.name, inputs: { [socket]: better } }],
  };
}
