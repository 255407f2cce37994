import { scaleLinear } from 'd3-scale';
import { fractionIn, type AxisLabel, type AxisRange } from '../../../engine/web/inspect.ts';
import { toDigits } from '../../../engine/web/model.ts';
import type { DisplayUnit } from '../../units/display.ts';
import type { Text } from './pen.ts';

interface Tick {
  /** How far along the span it lies. */
  fraction: number;
  /** A minor tick has none. */
  text?: Text;
}

/** One that `isReversed` starts at its maximum. */
export type Span = AxisLabel & AxisRange & { isReversed?: boolean };

export interface Axis {
  title: Text;
  ticks: Tick[];
}

const withMinus = (text: string): string => text.replace('-', '−');

const powerOf = (value: number): number => Math.floor(Math.log10(Math.abs(value)) + 1e-12);

const isPlain = (power: number): boolean => power >= -3 && power <= 4;

/** A number as a paper prints it. */
export function numberText(value: number, digits = 4): Text {
  const rounded = toDigits(value, digits);
  if (rounded === 0 || isPlain(powerOf(rounded))) return withMinus(String(rounded));
  const [mantissa, power] = rounded.toExponential().split('e');
  return [mantissa === '1' ? '10' : `${withMinus(mantissa)}×10`, withMinus(String(Number(power)))];
}

/** Texts one after another. */
export function joined(...texts: Text[]): string[] {
  return texts.reduce<string[]>((whole, text) => {
    const [first, ...rest] = typeof text === 'string' ? [text] : text;
    return whole.length % 2 ? [...whole.slice(0, -1), whole.at(-1) + first, ...rest] : [...whole, first, ...rest];
  }, []);
}

/** A unit with its powers raised. */
export const unitText = (unit: string): Text =>
  unit.split(/\^(-?[\d.]+)/).map((part, i) => (i % 2 ? withMinus(part) : part));

export function titleOf(label: string, unit: string, power = 0): Text {
  const factor = power === 0 ? '' : ['×10', withMinus(String(power)), unit && ' '];
  return factor || unit ? joined(label && `${label} (`, factor, unitText(unit), label && ')') : label;
}

function logTicks(low: number, high: number, count: number): { value: number; text?: Text }[] {
  const [first, last] = [powerOf(low), powerOf(high)];
  const decades = Math.log10(high) - Math.log10(low);
  const every = Math.ceil(decades / count);
  const labelled = decades > count / 3 || decades > 2 ? [1] : [1, 2, 5];
  const multiples = decades > count ? [1] : [1, 2, 3, 4, 5, 6, 7, 8, 9];
  const usesPowers = !isPlain(first) || !isPlain(last);
  return Array.from({ length: last - first + 1 }, (_, i) => first + i).flatMap((power) =>
    multiples.flatMap((multiple) => {
      const value = Number(`${multiple}e${power}`);
      const text = usesPowers ? [multiple === 1 ? '10' : `${multiple}×10`, withMinus(String(power))] : String(value);
      if (labelled.includes(multiple) && power % every === 0) return [{ value, text }];
      return decades > 8 * count ? [] : [{ value }];
    }),
  );
}

/**
 * About `count` ticks at numbers that are round in the user's unit. With `ends`, the ends of the span are written too,
 * in place of ticks that would touch them.
 */
export function axisOf(axis: Span, unit: DisplayUnit, count: number, ends = false): Axis {
  if (axis.isReversed) {
    const { title, ticks } = axisOf({ ...axis, isReversed: false }, unit, count, ends);
    return { title, ticks: ticks.map((tick) => ({ ...tick, fraction: 1 - tick.fraction })) };
  }
  const [low, high] = [axis.min, axis.max].map(unit.fromScaled);
  const title = titleOf(axis.label, unit.label);
  if (low === high) return { title, ticks: [{ fraction: 0.5, text: numberText(low, 6) }] };
  const fractionOf = fractionIn(axis);
  const placed = (ticks: { value: number; text?: Text }[]): Tick[] =>
    ticks
      .map(({ value, text }) => ({ fraction: fractionOf(unit.toScaled(value)), text }))
      .filter(({ fraction }) => fraction > -1e-9 && fraction < 1 + 1e-9);
  // Over a narrower span, a log scale is as good as linear.
  if (axis.log && low > 0 && high >= 1.5 * low) {
    const choices = [1, 1.5, 2, 3, 5].map((more) => placed(logTicks(low, high, more * Math.max(count, 2))));
    const own = [low, high].map((end, fraction) => ({ fraction, text: numberText(end, 3) }));
    return { title, ticks: choices.find((ticks) => ticks.filter(({ text }) => text).length >= 2) ?? own };
  }

  const largest = powerOf(Math.max(Math.abs(low), Math.abs(high)));
  const power = isPlain(largest) ? 0 : Math.max(largest, -300);
  const factor = Number(`1e${power}`);
  const [start, end] = [low / factor, high / factor];
  const rounds = [count, 2 * count].map((wanted) => scaleLinear([start, end], [0, 1]).ticks(Math.max(wanted, 2)));
  const values = rounds.find(({ length }) => length >= 2) ?? [start, end];
  const decimals = Math.min(Math.max(0, -powerOf(values[1] - values[0])), 20);
  const fixed = (value: number, places: number): string =>
    withMinus((Number(value.toFixed(places)) + 0).toFixed(places));
  let ticks = placed(values.map((value) => ({ value: value * factor, text: fixed(value, decimals) })));
  if (ends) {
    const places = Math.min(Math.max(decimals, 2 - powerOf(end - start)), 20);
    const clearance = 0.45 / Math.max(count, 2);
    const endText = (value: number): string =>
      fixed(value, Number(value.toFixed(places)) === Number(value.toFixed(decimals)) ? decimals : places);
    ticks = [
      { fraction: 0, text: endText(start) },
      ...ticks.filter(({ fraction }) => fraction > clearance && fraction < 1 - clearance),
      { fraction: 1, text: endText(end) },
    ];
  }
  return { title: titleOf(axis.label, unit.label, power), ticks };
}

export const textsOf = ({ ticks }: Axis): Text[] => ticks.flatMap(({ text }) => (text === undefined ? [] : [text]));

/** The roundest number that is no further than `slack` from a value. */
export function roundest(value: number, slack: number): number {
  if (!(slack > 0) || Math.abs(value) <= slack) return slack > 0 ? 0 : value;
  for (let digits = 1; digits < 17; digits++) {
    const rounded = toDigits(value, digits);
    if (Math.abs(rounded - value) <= slack) return rounded;
  }
  return value;
}
