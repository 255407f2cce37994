// The keyword arguments of figures.
import type { PointsLayer, Range, SurfaceLayer } from '../../../../graph/declaration/figure.ts';
import { floatText, tuple, type Code } from '../../writer/code.ts';
import type { NodeWriter } from '../../writer/node-writer.ts';
import { oneLine, stringLiteral } from '../../writer/text.ts';
import { maths } from '../expressions.ts';
import { colourMapName, colourStops } from '../helpers/index.ts';
import { settingIn } from './units.ts';

/** One with no value is left out. */
export type Options = Record<string, string | false | undefined>;

/** A function as a figure shows it, and where. */
export interface Shown {
  value: string;
  place: string;
  unit: string;
}

export function callWith(callee: string, args: readonly string[], options: Options, ...unpacked: string[]): string {
  const keywords = Object.entries(options).flatMap(([name, value]) => (value ? `${name}=${value}` : []));
  return `${callee}(${[...args, ...keywords, ...unpacked.map((text) => `**${text}`)].join(', ')})`;
}

/** The ends that a range fixes. One end of a symmetric range fixes both. */
function endsOf(py: NodeWriter, range: Range, unit: string): (Code | undefined)[] {
  const ends = (['min', 'max'] as const).map((end) =>
    range[end] === undefined ? undefined : settingIn(py, String(py.node.settings[end]), unit),
  );
  const size = (end?: Code): number => Math.abs(end?.value ?? 0);
  const furthest = size(ends[0]) > size(ends[1]) ? ends[0] : ends[1];
  if (!range.symmetric) return ends;
  if (!furthest?.value) return [];
  return furthest.value < 0 ? [furthest, maths('abs', furthest)] : [maths('neg', furthest), furthest];
}

/** A range as the helpers take it. */
export function rangeOptions(py: NodeWriter, range: Range, unit: string): Options {
  const [low, high] = endsOf(py, range, unit);
  return { low: low?.text, high: high?.text, log: range.log && 'True', symmetric: range.symmetric && !low && 'True' };
}

/** Underworld takes both ends of a range or neither, and its own log scale is of one colour if any value is 0. */
function valueRange(py: NodeWriter, range: Range, { value, place, unit }: Shown): string | false {
  const [low, high] = endsOf(py, range, unit);
  if (low && high) return tuple([low, high]).text;
  const isMeasured = Boolean(low || high || range.symmetric || range.log);
  return isMeasured && callWith('value_range', [value, place], rangeOptions(py, range, unit));
}

export function colouringOptions(py: NodeWriter, layer: SurfaceLayer | PointsLayer, shown: Shown): Options {
  const { colouring, label, fn } = layer;
  const { map, colours, reverse, log, opacity } = colouring;
  // LavaVu would take a second line for another property.
  const name = label && stringLiteral(oneLine(label));
  const faintness = opacity < 1 && floatText(opacity);
  // Materials keep their own colours.
  const named = colours.length === 0 ? (fn.categories ?? []).flatMap(({ colour }) => colour ?? []) : [];
  if (named.length > 1) {
    const stops = stringLiteral(colourStops({ map, colours: named, reverse: false }, named.length));
    return { name, colours: stops, valueRange: `(0, ${named.length - 1})`, discrete: 'True', opacity: faintness };
  }
  return {
    name,
    colours:
      colours.length > 0
        ? stringLiteral(colourStops(colouring, Math.max(colours.length, 2)))
        : colourMapName(map, reverse),
    valueRange: valueRange(py, colouring, shown),
    logScale: log && 'True',
    opacity: faintness,
  };
}
