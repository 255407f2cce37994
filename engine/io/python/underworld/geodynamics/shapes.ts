// `UWGeodynamics.shapes`, as the nodes of the Geometry family.
import type { SceneContext } from '../../core/context.ts';
import { itemsOf } from '../../core/items.ts';
import { callValue, moduleOf, withAliases, type Members, type Namespace } from '../../core/natives.ts';
import { operate, order } from '../../core/operators.ts';
import { constant, isSym, joined, positionParts, sym, type Inputs, type Operand } from '../../core/terms.ts';
import { Num, tuple, type PyValue } from '../../core/values.ts';
import { getAttribute } from '../../library/access.ts';
import { PintQuantity } from '../../library/quantity.ts';
import { nonDimensional } from '../../library/scaling.ts';
import { Fn } from '../function.ts';
import { Mesh } from '../mesh.ts';
import type { TermBuilder } from './builder.ts';
import { withDefaults, type Parameters } from './parameter-set.ts';

/** A function that remembers what it was made from, such as `top`. */
export class Shape extends Fn {
  readonly #given: Record<string, PyValue>;

  constructor(ctx: SceneContext, term: Operand, given: Record<string, PyValue>) {
    super(ctx, term);
    this.#given = given;
  }

  /** The shape as a material has it, where that differs: a layer then lies level in 3D too. */
  upright?: () => Shape;

  /** A number that the script asks for again becomes a Constant, so that what is made from it stays linked. */
  given(name: string, owner = 'shape'): PyValue {
    const value = this.#given[name] ?? null;
    const term = value instanceof PintQuantity || value instanceof Num ? value.term : undefined;
    if (isSym(term) && !term.hint) Object.assign(term, { hint: `${owner}_${name}`, isKept: true });
    return value;
  }

  protected override members(): Members {
    const owner = isSym(this.term) ? this.term.hint : undefined;
    const given = Object.keys(this.#given).map((name) => [name, () => this.given(name, owner)]);
    return { ...Object.fromEntries(given), ...super.members() };
  }
}

/** The same number with a call of its own, which stays in the graph only if it is given a name. */
function nameable(value: PyValue): PyValue {
  const own = (num: Num): Num => (isSym(num.term) ? num : new Num(num.type, num.value, constant(num.term)));
  return value instanceof PintQuantity ? value.linked(own) : value instanceof Num ? own(value) : value;
}

function polygonShape(ctx: SceneContext, polygon: PyValue, vertices: PyValue): Shape {
  const rows = itemsOf(ctx, vertices).map((vertex) => itemsOf(ctx, vertex));
  const scaled = tuple(rows.map((row) => tuple(row.map((part) => nonDimensional(ctx, part)))));
  const heights = rows
    .map((row) => row[1])
    .toSorted((a, b) => order(ctx, nonDimensional(ctx, a), nonDimensional(ctx, b)));
  // UWGeodynamics has these two the wrong way round, and scripts that use them allow for it.
  const extent = { top: heights[0], bottom: heights[heights.length - 1] };
  return new Shape(ctx, (callValue(ctx, polygon, scaled) as Fn).term, { vertices, ...extent });
}

/** `polygon` is Underworld's own. */
export function shapesModule(ctx: SceneContext, build: TermBuilder, functions: PyValue): Namespace {
  const polygon = getAttribute(ctx, getAttribute(ctx, functions, 'shape'), 'Polygon');
  const point = (parts: readonly PyValue[]): Operand => joined(parts.map((part) => build.term(part)));
  const node = (type: string, inputs: Inputs): Operand => sym(type, inputs, { form: 'sockets' });
  /** In 3D, the shapes that are meant for 2D take y for the vertical. */
  const plane = (): Operand | undefined =>
    ctx.scene.objects.findLast((made) => made instanceof Mesh)?.dimension === 3
      ? joined(positionParts(3).slice(0, 2))
      : undefined;
  const shape = (parameters: Parameters, make: (given: Record<string, PyValue>) => Shape): PyValue =>
    withDefaults(ctx, parameters, (given) =>
      make(Object.fromEntries(Object.entries(given).map(([name, value]) => [name, nameable(value)]))),
    );
  const round = (term: Operand, given: Record<string, PyValue>, radius: PyValue): Shape => {
    const level = itemsOf(ctx, given.center)[1];
    const [top, bottom] = ['+', '-'].map((sign) => operate(ctx, sign, level, radius));
    return new Shape(ctx, term, { ...given, top, bottom });
  };

  const layer = (isUpright: boolean): PyValue =>
    shape({ top: null, bottom: null }, (given) => {
      const bounds = { top: build.term(given.top), bottom: build.term(given.bottom) };
      const position = isUpright ? undefined : plane();
      const upright = (): Shape => new Shape(ctx, node('layer', bounds), given);
      return Object.assign(new Shape(ctx, node('layer', { ...bounds, position }), given), position && { upright });
    });
  const box = shape({ top: null, bottom: null, minX: 0, maxX: 0, minY: null, maxY: null }, (given) => {
    const { top, bottom, minX, maxX, minY, maxY } = given;
    const isFlat = minY === null || maxY === null;
    const [min, max] = [
      [minX, minY, bottom],
      [maxX, maxY, top],
    ].map((parts) => point(isFlat ? parts.toSpliced(1, 1) : parts));
    return new Shape(ctx, node('box', { min, max, position: isFlat ? plane() : undefined }), given);
  });
  const disk = shape({ center: null, radius: null }, (given) => {
    const centre = point(itemsOf(ctx, given.center));
    return round(node('circle', { centre, radius: build.term(given.radius) }), given, given.radius);
  });
  const annulus = shape({ center: null, r1: null, r2: null }, (given) => {
    const [inner, outer] = [given.r1, given.r2].map((radius) => build.term(radius));
    const operands = { inner, outer, centre: point(itemsOf(ctx, given.center)) };
    return round(build.formula('inner < magnitude(position - centre) < outer', operands), given, given.r2);
  });
  const halfSpace = shape({ normal: null, origin: null, reverse: false }, (given) => {
    const outwards = itemsOf(ctx, given.normal);
    const normal = point(given.reverse === true ? outwards.map((part) => operate(ctx, '-', false, part)) : outwards);
    const origin = given.origin === null ? joined(outwards.map(() => 0)) : point(itemsOf(ctx, given.origin));
    return new Shape(ctx, node('halfSpace', { point: origin, normal }), given);
  });
  const combined = (operator: string): PyValue =>
    withDefaults(ctx, { shapes: null }, ({ shapes }) =>
      itemsOf(ctx, shapes).reduce((a, b) => operate(ctx, operator, a, b)),
    );

  return moduleOf(
    'UWGeodynamics.shapes',
    withAliases({
      'Layer Layer2D': layer(false),
      Layer3D: layer(true),
      Box: box,
      'Disk Sphere': disk,
      Annulus: annulus,
      HalfSpace: halfSpace,
      Polygon: withDefaults(ctx, { vertices: null }, ({ vertices }) => polygonShape(ctx, polygon, vertices)),
      MultiShape: combined('|'),
      CombinedShape: combined('&'),
      fn: functions,
    }),
  );
}

/** UWGeodynamics's far taper mirrors the near one only where 1/r is a whole number. */
const TAPERED =
  '0 if along < 0 or along > 1 or y < bottom or y > top else (1 + cos(pi*(2*along/r - 1)))/2 if along < r/2 else 1 if along < 1 - r/2 else (1 + cos(pi*(2*along/r + 1)))/2';

export const tukeyWindow = (ctx: SceneContext, build: TermBuilder): PyValue =>
  withDefaults(ctx, { r: null, centre: null, width: null, top: null, bottom: null }, (given) => {
    const terms = Object.fromEntries(Object.entries(given).map(([name, value]) => [name, build.term(value)]));
    const along = build.formula('(x - centre)/width + 0.5', terms);
    return new Fn(ctx, build.formula(TAPERED, { ...terms, along }));
  });
