import { ModelError } from '../../../base/model/problem.ts';
import type { Term } from '../../../base/model/types.ts';
import { splitUnit } from '../../../base/syntax/literal.ts';
import { describeDimension, sameDimension, type Dimension } from '../../../base/units/dimension.ts';
import { parseUnit } from '../../../base/units/unit.ts';
import { fold } from '../../../compute/compile/fold.ts';
import { doubles, scalarDouble, typedText, type AnyContext } from '../../declaration/checks.ts';
import { ALIKE, POSITION, type Socket } from '../../declaration/definition.ts';
import { describeFn, type Fn } from '../../declaration/values.ts';

export const PURE = 'dimensionless';
export const ANGLE = 'rad';

export interface PhysicalSocket extends Socket {
  /** It is a scalar, unless it is a point (as long as the position) or a strain rate (which may be a tensor). */
  form?: 'point' | 'rate';
  isPositive?: boolean;
  /** What a negative number does here, for a warning. */
  ifNegative?: string;
  /** 100 °C would be read as 373.15 K here, where 100 K is meant. */
  isDifference?: boolean;
}

export const POSITION_SOCKET: PhysicalSocket = {
  name: 'position',
  unit: 'm',
  form: 'point',
  default: POSITION,
  isDetail: true,
  help: 'Wire a Move or a Rotate node here to move or turn it.',
};

export const VISCOSITY_OUTPUT = { name: 'value', label: 'viscosity', unit: 'Pa s' };

/** For a property that no rock has less than none of. */
export const UNPHYSICAL = 'which no material has';

export const depthSocket = (): PhysicalSocket => ({
  name: 'depth',
  unit: 'm',
  default: { type: 'depth' },
  isDetail: true,
  help: 'Left unwired, it is the depth below the surface of the mesh.',
});

/** A length that must be above zero. */
export const sizeSocket = (name: string, usual: Term): PhysicalSocket => ({
  name,
  unit: 'm',
  isPositive: true,
  default: usual,
});

/** The numbers of a socket that is typed, or wired from a Constant. */
export function typedNumbers(context: AnyContext, socket: string): number[] | undefined {
  const { parts } = context.fn(socket);
  return parts.every((part) => part.op === 'parameter') ? parts.map(({ value }) => value) : undefined;
}

function warnOfSlips(context: AnyContext, { name, unit, isDifference }: PhysicalSocket, { units }: Fn): void {
  const typed = (unit === ANGLE || isDifference) && typedText(context, name);
  if (!typed) return;
  const label = context.label(name);
  const { number, unit: typedUnit } = splitUnit(typed.text);
  const [value] = typedNumbers(context, name) ?? [0];
  if (unit === ANGLE && !units && value !== 0 && (Number.isInteger(value) || Math.abs(value) > 2 * Math.PI)) {
    context.warn(`"${label}" is ${number} radians; write ${number}° for degrees`, {
      socket: name,
      fixes: typed.fix(`${number}°`),
    });
  }
  if (isDifference && typedUnit && parseUnit(typedUnit).offset !== 0) {
    context.warn(`"${label}" is a difference, but ${typed.text} counts from absolute zero; write it in K`, {
      socket: name,
      fixes: parseUnit(typedUnit).factor === 1 ? typed.fix(`${number} K`) : [],
    });
  }
}

function point(context: AnyContext, socket: string): Fn {
  const fn = doubles(context, socket);
  const size = context.fn('position').parts.length;
  const details = { socket, code: context.has('position') ? 'invalid' : 'misplaced' } as const;
  if (size !== 2 && size !== 3)
    throw new ModelError(`"position" must be a 2D or 3D point, not ${describeFn(context.fn('position'))}`, details);
  if (fn.parts.length === size) return fn;
  throw new ModelError(
    `"${context.label(socket)}" needs ${size} numbers in ${size}D, but it is ${describeFn(fn)}`,
    details,
  );
}

/** Warns of a socket whose dimension is not the expected one. A bare number fits. */
export function expectDimension(context: AnyContext, socket: string, expected: Dimension): void {
  const { units } = context.fn(socket);
  if (!units || sameDimension(units, expected)) return;
  const [wanted, given] = [expected, units].map(describeDimension);
  context.warn(`"${context.label(socket)}" should be ${wanted}, but it is ${given}`, { socket });
}

/** A socket's function, with its form, its sign and its dimension checked. */
export function checkedSocket(context: AnyContext, socket: PhysicalSocket): Fn {
  const { name, unit, form, isPositive, ifNegative } = socket;
  const isTensor = form === 'rate' && context.fn(name).shape !== 'plain';
  const fn = form === 'point' ? point(context, name) : (isTensor ? doubles : scalarDouble)(context, name);
  if (isPositive && typedNumbers(context, name)?.some((value) => !(value > 0)))
    throw new ModelError(`"${context.label(name)}" must be above zero`, { socket: name });
  if (ifNegative && !isTensor && fold(fn.parts)?.some((value) => value < 0))
    context.warn(`"${context.label(name)}" is negative, ${ifNegative}`, { socket: name });
  if (unit && unit !== ALIKE) expectDimension(context, name, parseUnit(unit).dimension);
  warnOfSlips(context, socket, fn);
  return fn;
}
