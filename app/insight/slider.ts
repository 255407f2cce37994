import {
  clampTo,
  isLiteral,
  parseLiteral,
  parseUnit,
  splitUnit,
  toDigits,
  tryOrUndefined,
  type Json,
  type Literal,
  type ModelNode,
} from '../../engine/web/model.ts';

/** Positions along a slider. */
export const STEPS = 200;

/** A pinned constant's slider. Its numbers are in the unit that the constant was typed in. */
export interface Slider {
  value: number;
  unit: string;
  from: number;
  to: number;
  isLog: boolean;
  isWhole: boolean;
}

function inUnit(literal: Json | undefined, unit: string): number | undefined {
  if (literal === undefined || literal === '' || typeof literal === 'object') return undefined;
  return tryOrUndefined(() => {
    const { values, units, type } = parseLiteral(literal);
    const { factor, offset } = units && unit ? parseUnit(unit) : { factor: 1, offset: 0 };
    return values.length === 1 && type !== 'bool' && Number.isFinite(values[0])
      ? (values[0] - offset) / factor
      : undefined;
  });
}

/** A round range about a value. */
function rangeAbout(value: number, isLog: boolean): [number, number] {
  const decade = 10 ** Math.floor(Math.log10(Math.abs(value) || 0.5));
  if (isLog) return [decade / 100, decade * 1000];
  const reach = ([2, 5, 10].find((step) => step * decade >= 1.5 * Math.abs(value)) ?? 20) * decade;
  return value < 0 ? [-reach, 0] : [0, value === 0 ? 1 : reach];
}

/** Nothing for a constant that is not one finite number, or that only part of its graph follows. With no range of its own, it spans `about`, or else its value. */
export function sliderOf({ inputs, settings }: ModelNode, about?: number): Slider | undefined {
  const literal = inputs.value ?? 1;
  if (!isLiteral(literal) || settings.type === 'bool' || settings.unlinked) return undefined;
  const { unit } = splitUnit(String(literal));
  const value = inUnit(literal, unit);
  if (value === undefined) return undefined;
  const wantsLog = settings.log === true && value > 0;
  const [low, high] = rangeAbout(about ?? value, wantsLog);
  const [from, to] = [inUnit(settings.from, unit) ?? low, inUnit(settings.to, unit) ?? high];
  return {
    value,
    unit,
    from,
    to,
    isLog: wantsLog && from > 0 && to > 0,
    isWhole: settings.type === 'int' || String(literal).startsWith('int('),
  };
}

/** How far along its range the value is, from 0 to 1. */
export function fractionOf({ value, from, to, isLog }: Slider): number {
  const fraction = isLog ? Math.log(value / from) / Math.log(to / from) : (value - from) / (to - from);
  return Math.min(1, Math.max(0, fraction || 0));
}

/** The value at a fraction of the range, with no more digits than a slider can mean. */
export function literalAt({ unit, from, to, isLog, isWhole }: Slider, fraction: number): Literal {
  const exact = isLog ? from * (to / from) ** fraction : from + (to - from) * fraction;
  const step = 10 ** (Math.floor(Math.log10(isLog ? exact : Math.abs(to - from) || 1)) - 2);
  const value = isWhole ? Math.round(exact) : toDigits(Math.round(exact / step) * step, 12) + 0;
  const text = Math.abs(value) >= 1e6 ? value.toExponential().replace('+', '') : String(value);
  return unit ? `${text} ${unit}` : text === String(value) ? value : text;
}

/** The nearest other value in a direction. A slider has more positions than values, so one position on may be no change. */
export function literalBeside(slider: Slider, direction: number): Literal {
  const [start, here] = [fractionOf(slider), slider.value];
  const way = direction * Math.sign(slider.to - slider.from);
  for (let step = 1; ; step++) {
    const fraction = clampTo(start + (direction * step) / STEPS, 0, 1);
    const literal = literalAt(slider, fraction);
    const moved = ((inUnit(literal, slider.unit) ?? here) - here) * way;
    if (moved > 1e-9 * Math.abs(here) || fraction === 0 || fraction === 1) return literal;
  }
}
