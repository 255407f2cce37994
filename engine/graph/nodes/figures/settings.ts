import { rgb } from 'd3-color';
import { AXES } from '../../../base/model/names.ts';
import { asModelError, ModelError, tryOrUndefined } from '../../../base/model/problem.ts';
import { isWire } from '../../../base/model/types.ts';
import { parseLiteral } from '../../../base/syntax/literal.ts';
import { asKind, isDifference, isTemperature, TEMPERATURE } from '../../../base/units/dimension.ts';
import { fold } from '../../../compute/compile/fold.ts';
import type { Mesh } from '../../../compute/mesh/mesh.ts';
import type { AnyContext } from '../../declaration/checks.ts';
import { upAxis } from '../../declaration/context.ts';
import {
  COLOUR_MAPS,
  type Colouring,
  type Figure,
  type Range,
  type Slice,
  type Titles,
} from '../../declaration/figure.ts';
import type { SettingValues } from '../../declaration/settings.ts';
import type { Fn } from '../../declaration/values.ts';
import { auditsOf } from './sampling.ts';

export const FIGURE_OUTPUT = [{ name: 'value', label: 'figure', kind: 'figure' }] as const;

const AXIS_LABEL = {
  kind: 'text',
  default: '',
  placeholder: 'auto',
  help: 'What to call it. Its unit is added.',
} as const;

export const TITLES = {
  title: { kind: 'text', label: 'Title', default: '', placeholder: 'auto', help: "Left empty, it is the node's name." },
  horizontalLabel: { ...AXIS_LABEL, label: 'Horizontal axis' },
  verticalLabel: { ...AXIS_LABEL, label: 'Vertical axis' },
} as const;

/** A figure's own titles, or else those of the one `below` it. */
export const titlesOf = (own: Titles, below?: Titles): Titles => ({
  title: own.title || (below?.title ?? ''),
  horizontalLabel: own.horizontalLabel || (below?.horizontalLabel ?? ''),
  verticalLabel: own.verticalLabel || (below?.verticalLabel ?? ''),
});

/** The height that a figure of a mesh measures depths from. */
export function surfaceOf(context: AnyContext, { dimension, grid }: Mesh): number {
  const bounds = context.bounds();
  return bounds?.min.length === dimension ? bounds.surface : grid.max[upAxis(context, dimension)];
}

export const SLICE = {
  slice: { kind: 'choice', label: 'Slice across (3D)', options: ['none', 'x', 'y', 'z'], default: 'none' },
  sliceAt: {
    kind: 'text',
    label: 'Slice at (3D)',
    default: '',
    placeholder: 'auto',
    help: 'Left empty, it is the middle.',
  },
} as const;

const LIMIT_HELP = 'Such as 1e19 Pa s. Left empty, it follows the data.';

export const RANGE = {
  min: { kind: 'text', label: 'Minimum', default: '', placeholder: 'auto', help: LIMIT_HELP },
  max: { kind: 'text', label: 'Maximum', default: '', placeholder: 'auto', help: LIMIT_HELP },
  symmetric: { kind: 'flag', label: 'Symmetric about 0', default: false },
  log: { kind: 'flag', label: 'Log scale', default: false },
} as const;

export const LABEL = {
  label: {
    kind: 'text',
    label: 'Label',
    default: '',
    placeholder: 'auto',
    help: 'What to call the function. Left empty, it is its name.',
  },
} as const;

export const COLOURING = {
  colourMap: { kind: 'choice', label: 'Colour map', options: COLOUR_MAPS, default: 'viridis' },
  colours: { kind: 'colours', label: 'Own colours', default: [] as string[], help: 'They replace the colour map.' },
  reverse: { kind: 'flag', label: 'Reverse the colours', default: false },
  ...RANGE,
  ...LABEL,
  names: {
    kind: 'texts',
    label: 'Legend names',
    default: [] as string[],
    help: 'For ints and bools: the names of 0, 1, 2 and so on. An entry such as "7: crust" names one value.',
  },
  opacity: { kind: 'number', label: 'Opacity', default: 1, min: 0, max: 1 },
} as const;

export const INK = {
  colour: { kind: 'colour', label: 'Colour', default: '', help: 'Left empty, it stands out from what lies below.' },
} as const;

/** The scaled value of a setting that holds a literal, such as `660 km`. Nothing if it is empty. */
export function typedNumber(context: AnyContext, label: string, text: string): number | undefined {
  if (text.trim() === '') return undefined;
  try {
    const values = fold(context.literal(text).parts);
    if (values?.length === 1 && Number.isFinite(values[0])) return values[0];
  } catch (error) {
    throw new ModelError(`"${label}": ${asModelError(error).message}`);
  }
  throw new ModelError(`"${label}" must be one finite number, not ${text}`);
}

export function sliceOf(context: AnyContext, settings: SettingValues<typeof SLICE>, mesh: Mesh): Slice | undefined {
  const axis = mesh.dimension === 3 ? AXES.indexOf(settings.slice) : -1;
  return axis < 0 ? undefined : { axis, at: typedNumber(context, 'Slice at', settings.sliceAt) };
}

export function rangeOf(context: AnyContext, settings: SettingValues<typeof RANGE>): Range {
  const { symmetric, log } = settings;
  const [min, max] = (['min', 'max'] as const).map((end) => typedNumber(context, RANGE[end].label, settings[end]));
  const automatic = context.fix('Let the range follow the data', { settings: { min: '', max: '' } });
  const linear = context.fix('Use a linear scale', { settings: { log: false } });
  if (min !== undefined && max !== undefined && min >= max)
    throw new ModelError('"Maximum" must be above "Minimum"', { fixes: automatic });
  if (log && symmetric) throw new ModelError('a log scale cannot be symmetric about 0', { fixes: linear });
  if (log && Math.min(min ?? 1, max ?? 1) <= 0)
    throw new ModelError('the range of a log scale must lie above 0', { fixes: [...automatic, ...linear] });
  return { min, max, symmetric, log };
}

/** A limit or a level in °C says that the function is a temperature. On a difference, 100 °C would stand at 373.15 K. */
function withCelsius(context: AnyContext, fn: Fn): Fn {
  const { min, max, levels } = context.call.settings ?? {};
  const typed = [min, max, levels]
    .flat()
    .find((text) => typeof text === 'string' && isTemperature(tryOrUndefined(() => parseLiteral(text).units)));
  if (!typed) return fn;
  if (!isDifference(fn.units)) return { ...fn, units: asKind(TEMPERATURE, fn.units) };
  context.warn(`it shows a difference of temperatures, but ${String(typed)} counts from absolute zero; write it in K`);
  return fn;
}

export function checkedColour(colour: string): string {
  if (!Number.isNaN(rgb(colour).r)) return colour;
  throw new ModelError(`"${colour}" is not a colour: use a name such as teal, or a code such as #1f77b4`);
}

export function colouringOf(context: AnyContext, settings: SettingValues<typeof COLOURING>): Colouring {
  const { colourMap: map, colours, reverse, names, opacity } = settings;
  return { ...rangeOf(context, settings), map, colours: colours.map(checkedColour), reverse, names, opacity };
}

/** What to call a socket's function: the user's words, or the name of the node that gives it. */
export function labelOf(context: AnyContext, socket: string, chosen = ''): string {
  const input = context.origin(socket)?.input;
  if (chosen || !isWire(input)) return chosen;
  return input.output && input.output !== 'value' ? `${input.from} ${input.output}` : input.from;
}

/** Checks a figure's limits, and has a full check find the points where it fails. */
export function audited(context: AnyContext, figure: Figure): Figure {
  const shown = figure.form === 'stack' ? figure.layers.at(-1) : figure.form === 'profile' ? figure.series[0] : figure;
  if (shown && 'fn' in shown) shown.fn = withCelsius(context, shown.fn);
  for (const resource of auditsOf(figure)) context.audit(resource);
  return figure;
}
