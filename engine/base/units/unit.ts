import { ModelError } from '../model/problem.ts';
import { memoize } from '../util/memoize.ts';
import { asKind, DIMENSIONLESS, KELVINS, TEMPERATURE_DIFFERENCE, type Dimension } from './dimension.ts';
import { namedUnit, type NamedUnit } from './names.ts';

/** A value in this unit is `value × factor + offset` in SI. */
export interface Unit {
  factor: number;
  offset: number;
  dimension: Dimension;
}

export interface UnitPower {
  unit: NamedUnit;
  power: number;
}

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺';
const LONGEST = 200;

const WORD = /^(?:[%℃]|[\p{L}°]+(?:_[\p{L}\d]+)*)/u;
/** Names whose digits are no power. To pint, `g0` is standard gravity and `a0` the Bohr radius. */
const NUMBERED = /^\p{L}+0(?![\d.])/u;
const DECIMAL = String.raw`[-+]?\s*(?:\d+(?:\.\d*)?|\.\d+)`;
/** `^-3.5`, `^(-7/2)`, or digits that touch the unit, as in `kg m-3`. */
const POWER = new RegExp(
  String.raw`^(?:\s*\^\s*(?:(${DECIMAL})|[({]\s*(${DECIMAL})\s*(?:/\s*(${DECIMAL})\s*)?[)}])|(-?\d+(?:\.\d+)?))`,
);

/** The same unit, with one spelling for each operator. */
const plainText = (text: string): string =>
  text
    .replace(/[⁻⁺]?[⁰¹²³⁴-⁹]+(?:[.·˙][⁰¹²³⁴-⁹]+)?/g, (run) =>
      ['^', ...Array.from(run, (mark) => '0123456789-+'[SUPERSCRIPTS.indexOf(mark)] ?? '.')].join(''),
    )
    .replaceAll('**', '^')
    .replace(/[−–]/g, '-')
    .replace(/[º˚]/g, '°')
    .replace(/(?:°|\bdeg(?:rees?)?)\s+([CFK])\b/g, '°$1')
    .replace(/[·⋅×]|\.(?=\p{L})/gu, '*')
    .replace(/\bper\b/g, '/');

/** The named units that a unit multiplies, each with its power. */
export function unitPowers(text: string): UnitPower[] {
  let rest = plainText(text);
  const refuse = (why: string): never => {
    throw new ModelError(`cannot read the unit "${text.trim().slice(0, 40)}": ${why}`);
  };
  const take = (pattern: RegExp): RegExpExecArray | null => {
    const match = pattern.exec(rest);
    if (match) rest = rest.slice(match[0].length);
    return match;
  };

  function base(): UnitPower[] {
    take(/^\s+/);
    if (take(/^1(?:\.0*)?(?![\d.])/)) return [];
    if (take(/^\(/)) {
      const inside = products();
      return take(/^\s*\)/) ? inside : refuse('a bracket is not closed');
    }
    const word =
      take(NUMBERED)?.[0] ??
      take(WORD)?.[0] ??
      refuse(rest ? `expected a unit at "${rest}"` : 'a unit is missing at the end');
    return [{ unit: namedUnit(word), power: 1 }];
  }

  function factor(sign: number): UnitPower[] {
    const powers = base();
    const [, plain, numerator, denominator = '1', touching] = take(POWER) ?? [];
    const exponent = Number((plain ?? numerator ?? touching ?? '1').replace(/\s/g, '')) / Number(denominator);
    if (/^\s*\^/.test(rest) || !Number.isFinite(exponent)) refuse('a power must be a number, as in Pa^-3.5');
    return powers.map(({ unit, power }) => ({ unit, power: sign * exponent * power }));
  }

  function products(): UnitPower[] {
    const powers = /^\s*\//.test(rest) ? [] : factor(1);
    for (let hasDivided = false; !/^\s*(\)|$)/.test(rest);) {
      const operator = take(/^\s*([*/])/)?.[1];
      const next = factor(operator === '/' ? -1 : 1);
      // People mean J/(mol K) by "J/mol K", and pint reads J K/mol.
      if (!operator && hasDivided && next.some(({ power }) => power > 0))
        refuse('it is not clear what is below the line; write it like J/(mol K) or J/mol/K');
      hasDivided = operator === '/';
      powers.push(...next);
    }
    return powers;
  }

  if (rest.length > LONGEST) refuse('it is too long');
  const powers = products();
  return rest.trim() ? refuse('a bracket is not opened') : powers;
}

/** °C and °F are temperatures when they stand alone, and differences in anything else, such as °C/km. */
export const offsetOf = (powers: readonly UnitPower[]): number =>
  powers.length === 1 && powers[0].power === 1 ? powers[0].unit.offset : 0;

/** The dimension of a number that is written in a unit. Only °C and °F say that it is a temperature. */
export function dimensionIn(text: string): Dimension {
  const { dimension, offset } = parseUnit(text);
  return offset === 0
    ? (asKind(/^(Δ|delta_)/.test(text) ? TEMPERATURE_DIFFERENCE : KELVINS, dimension) ?? dimension)
    : dimension;
}

/** Reads a unit such as `cm/yr`, `Pa s`, `°C`, `kg m⁻³` or `MPa^-3.5/s`. */
export const parseUnit = memoize((text): Readonly<Unit> => {
  const powers = unitPowers(text);
  return {
    factor: powers.reduce((factor, { unit, power }) => factor * unit.factor ** power, 1),
    offset: offsetOf(powers),
    dimension: DIMENSIONLESS.map((_, i) => powers.reduce((sum, { unit, power }) => sum + unit.dimension[i] * power, 0)),
  };
});
