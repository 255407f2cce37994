// A drawing's keyword arguments, as the settings of its node.
import { rgb } from 'd3-color';
import type { Json } from '../../../base/model/types.ts';
import { COLOUR_MAPS as NAMED_MAPS, SCIENTIFIC_MAPS } from '../../../graph/declaration/figure.ts';
import { definitionOf } from '../../../graph/nodes/catalogue.ts';
import { colourStops } from '../../export/underworld2/helpers/index.ts';
import { Num, PyObject, Seq, type Arguments, type PyValue } from '../core/values.ts';
import { typedCell } from '../library/tables.ts';

export type Settings = Record<string, Json>;

/** Stands for an argument that a helper works out when the script runs, and that a node has settings for. */
export class ComputedSettings extends PyObject {
  readonly typeName = 'tuple';
  readonly settings: Settings;

  constructor(settings: Settings) {
    super();
    this.settings = settings;
  }
}

// oxfmt-ignore
const COLOUR_MAPS: Record<string, string> = {
  viridis: 'viridis', magma: 'magma', inferno: 'inferno', plasma: 'plasma', cividis: 'cividis', turbo: 'turbo',
  greys: 'greys', blues: 'blues', spectral: 'spectral', diverge: 'blue-red', coolwarm: 'blue-red', polar: 'blue-red',
  ...Object.fromEntries(SCIENTIFIC_MAPS.map((map) => [map.toLowerCase(), map])),
};

/** Fewer colours than this are the user's own, even if they lie on a map. */
const FEWEST_SAMPLES = 5;

/** The named map, if any, that some colours are evenly spaced samples of, as they are in an exported script. */
function sampledMap(words: readonly string[]): Settings | undefined {
  if (words.length < FEWEST_SAMPLES) return undefined;
  for (const reverse of [false, true]) {
    const colourMap = NAMED_MAPS.find(
      (map) => colourStops({ map, colours: [], reverse }, words.length) === words.join(' '),
    );
    if (colourMap) return { colourMap, ...(reverse && { reverse }) };
  }
  return undefined;
}

export const numberIn = (value: PyValue | undefined): number | undefined =>
  value instanceof Num && Number.isFinite(value.value) ? value.value : undefined;

/** A number as the text of a setting, with its unit if it has one. */
export const settingText = (value: PyValue | undefined): string | undefined =>
  numberIn(value) === undefined ? undefined : String(typedCell(value as Num) ?? numberIn(value));

/** Those of some settings that are set. */
export const onlySet = (settings: Record<string, Json | undefined>): Settings =>
  Object.fromEntries(Object.entries(settings).filter((entry): entry is [string, Json] => Boolean(entry[1])));

function rangeIn(range: PyValue | undefined, log: boolean): Settings {
  if (range instanceof ComputedSettings) return range.settings;
  const ends = range instanceof Seq ? range.items : [];
  const [min = NaN, max = NaN] = ends.map(numberIn);
  const isSound = min < max && Number.isFinite(max - min) && (!log || min > 0);
  return isSound ? onlySet({ min: settingText(ends[0]), max: settingText(ends[1]) }) : {};
}

function colouringIn(named: Arguments['named']): Settings {
  const [colours, opacity = 1] = [named.get('colours'), numberIn(named.get('opacity'))];
  const log = named.get('logScale') === true;
  const words = (colours instanceof Seq ? colours.items : [colours]).flatMap((text) =>
    typeof text === 'string' ? text.trim().toLowerCase().split(/\s+/) : [],
  );
  const map = words.length === 1 && Object.hasOwn(COLOUR_MAPS, words[0]) ? COLOUR_MAPS[words[0]] : undefined;
  const areColours = words.length > 1 && words.every((word) => /^(#[\da-f]{3,8}|[a-z]+)$/.test(word));
  return {
    ...onlySet({ log, colourMap: map, opacity: opacity > 0 && opacity < 1 && opacity }),
    ...rangeIn(named.get('valueRange'), log),
    ...(areColours && (sampledMap(words) ?? { colours: words })),
  };
}

/** The ends of a range and the levels of contours, where a script gives them as bare numbers in a unit. */
export function inUnit(settings: Settings, unit: string): Settings {
  const typed = (text: Json): Json => (Array.isArray(text) ? text.map(typed) : `${text as string} ${unit}`);
  const numbers = Object.entries(settings).filter(([name]) => unit && ['min', 'max', 'levels'].includes(name));
  return { ...settings, ...Object.fromEntries(numbers.map(([name, text]) => [name, typed(text)])) };
}

function sliceIn(plane: PyValue | undefined): Settings {
  const [, slice, sliceAt] = (typeof plane === 'string' && /^([xyz])=(-?[\d.]+(?:e[-+]?\d+)?)$/.exec(plane)) || [];
  return onlySet({ slice, sliceAt });
}

/** Whether a type of layer shows its values in colours. */
export const isColoured = (type: string): boolean => Boolean(definitionOf(type)?.settings?.colourMap);

/** The settings of a layer's node, of the type `type`. */
export function layerSettings(type: string, named: Arguments['named']): Settings {
  if (isColoured(type)) return { ...colouringIn(named), ...sliceIn(named.get('crossSection')) };
  const [ink, limits] = [named.get('colour') ?? named.get('colours'), named.get('limits')];
  const colour = typeof ink === 'string' && !Number.isNaN(rgb(ink).r) && ink;
  return { ...onlySet({ colour }), ...(limits instanceof ComputedSettings && limits.settings) };
}
