import { inSlices, type Task } from '../../compute/runtime/resource.ts';
import type { Colouring, Series } from '../../graph/declaration/figure.ts';
import type { Fn } from '../../graph/declaration/values.ts';
import { isShown, type SampledField } from '../../graph/nodes/figures/sampling.ts';
import { axisRangeOf, fractionIn, isAutomatic } from './axis-range.ts';
import { INVALID_COLOURS, invalidKindOf, jointDataRange } from './data-range.ts';
import {
  apartFrom,
  DISTINCT_COLOURS,
  packRgba,
  rampOf,
  SHADES,
  shadesOf,
  type ColourTables,
  type Palette,
} from './palette.ts';
import type { InvalidPoints, LegendEntry, Legend, AxisRange } from './picture.ts';

interface ColourScale {
  /** None for a bar that no value lies on. */
  legends: Legend[];
  span: AxisRange;
  invalid: InvalidPoints[];
  /** Of a sound value. */
  colourOf(value: number): number;
}

const BOOL_COLOURS = ['#e4e9f0', '#2f6fd0'];

/** Gives invalid points colours that no sound value has. */
function invalidAmong(used: Iterable<number>, invalid: readonly InvalidPoints[]): InvalidPoints[] {
  const colours = invalid.length > 0 ? apartFrom(used, INVALID_COLOURS) : INVALID_COLOURS;
  return invalid.map((each) => ({ ...each, colour: colours[each.kind] }));
}

export const isCategorical = ({ type, categories }: Fn): boolean => type !== 'double' || categories !== undefined;

/** A value's name in a legend, if it has one: the user's, or else the function's own. */
export function categoryName(value: number, fn: Fn, names: readonly string[] = []): string | undefined {
  const entries = names.map((text, i) => {
    const [, number, name] = /^\s*(-?\d+)\s*[:=]\s*(.*)$/.exec(text) ?? [text, i, text];
    return { value: Number(number), label: name };
  });
  return [...entries, ...(fn.categories ?? [])].find((entry) => entry.value === value && entry.label)?.label;
}

/** A value keeps its colour, as far as it can, while other values come and go. */
export function legendEntries(
  present: ReadonlySet<number>,
  fn: Fn,
  colouring?: Colouring & Palette,
): Map<number, LegendEntry> {
  const values = fn.type === 'bool' ? [0, 1] : [...present].toSorted((a, b) => a - b);
  const own = colouring?.colours ?? [];
  const indexes = (list: readonly string[]): boolean => values.every((value) => list[value] !== undefined);
  const colourOf = (value: number, rank: number): string => {
    if (colouring && (own.length > 0 || colouring.map !== 'viridis')) {
      const list = colouring.reverse ? own.toReversed() : own;
      if (indexes(list)) return list[value];
      return list.length === values.length
        ? list[rank]
        : rampOf(colouring)(values.length === 1 ? 0.5 : rank / (values.length - 1));
    }
    if (fn.type === 'bool') return BOOL_COLOURS[colouring?.reverse ? 1 - value : value];
    return (
      fn.categories?.find((category) => category.value === value)?.colour ??
      DISTINCT_COLOURS[indexes(DISTINCT_COLOURS) ? value : rank]
    );
  };
  return new Map(
    values.map((value, rank) => [
      value,
      {
        label: categoryName(value, fn, colouring?.names) ?? String(fn.type === 'bool' ? value !== 0 : value),
        colour: colourOf(value, rank),
      },
    ]),
  );
}

/** Colours that suit all of some fields: a legend for a few ints or bools, and otherwise a colour bar. */
export function* colourScale(
  { fn, label, colouring }: Series & { colouring: Colouring },
  fields: readonly SampledField[],
  tables?: ColourTables,
  swarm?: string,
): Task<ColourScale> {
  const palette = { ...colouring, tables };
  const wantsKeys = (isCategorical(fn) || colouring.names.length > 0) && isAutomatic(colouring);
  const extent = yield* jointDataRange(fields, { log: colouring.log, distinct: wantsKeys, swarm });
  const { invalid, distinct } = extent;
  const span = axisRangeOf(colouring, extent);
  if (distinct) {
    const keys = legendEntries(distinct, fn, palette);
    const colours = new Map([...keys].map(([value, { colour }]) => [value, packRgba(colour)]));
    return {
      span,
      invalid: invalidAmong(colours.values(), invalid),
      legends: [{ kind: 'keys', label, keys: [...keys.values()] }],
      colourOf: (value) => colours.get(value) as number,
    };
  }
  const shades = shadesOf(palette);
  if (span.min === span.max) shades.fill(shades[SHADES / 2]);
  const fractionOf = fractionIn(span);
  const bar: Legend = { kind: 'bar', label, units: fn.units, ...span, colours: new Uint8Array(shades.buffer.slice(0)) };
  return {
    span,
    invalid: invalidAmong(shades, invalid),
    legends: extent.min > extent.max ? [] : [bar],
    colourOf: (value) => shades[Math.max(0, Math.min(SHADES - 1, Math.floor(fractionOf(value) * SHADES)))],
  };
}

/** Nothing for a scale that has no colour bar. */
export const barSpanOf = ({ legends, span }: ColourScale): AxisRange | undefined =>
  legends[0]?.kind === 'bar' ? span : undefined;

/** The colour of each point of a field, which is 0 for those that are not shown. */
export function* colourPoints(field: SampledField, { span, invalid, colourOf }: ColourScale): Task<Uint32Array> {
  const { values, codes, count, isMasked } = field;
  const stride = field.parts.length;
  const floor = span.log ? 0 : -Infinity;
  const colours = new Uint32Array(count);
  const flawed = Object.fromEntries(invalid.map(({ kind, colour }) => [kind, packRgba(colour)]));
  yield* inSlices(count, (from, to) => {
    let [previous, colour] = [NaN, 0];
    for (let i = from; i < to; i++) {
      if (isMasked && !isShown(field, i)) continue;
      const value = values[i * stride];
      const hasFailed = codes !== undefined && codes[i] !== 0;
      if (hasFailed || !(value > floor && value < Infinity)) {
        colours[i] = flawed[invalidKindOf(value, hasFailed)];
        continue;
      }
      if (value !== previous) colour = colourOf(value);
      previous = value;
      colours[i] = colour;
    }
  });
  return colours;
}
