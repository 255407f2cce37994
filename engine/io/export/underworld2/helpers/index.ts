import { rgb } from 'd3-color';
import type { ColourMap } from '../../../../graph/declaration/figure.ts';
import { rampOf, type Palette } from '../../../../inspect/figures/palette.ts';
import { COLOUR_TABLES } from '../../../../inspect/figures/scientific-maps.ts';
import { FIELD_HELPERS } from './fields.ts';
import { FIGURE_HELPERS } from './figures.ts';
import { FUNCTION_HELPERS } from './functions.ts';
import { PARALLEL_HELPERS } from './parallel.ts';
import { RUN_HELPERS } from './run.ts';
import { SYSTEM_HELPERS } from './systems.ts';

/**
 * The functions that an exported script may define, by name, each after those that it calls. The writer adds those that
 * a script uses, and the reader knows them again.
 */
export const HELPERS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    ...FUNCTION_HELPERS,
    ...PARALLEL_HELPERS,
    ...FIELD_HELPERS,
    ...SYSTEM_HELPERS,
    ...RUN_HELPERS,
    ...FIGURE_HELPERS,
  }),
);

/** Evenly spaced colours of a map, as Underworld takes them: it knows few maps by name. */
export function colourStops(palette: Palette, count: number): string {
  const ramp = rampOf({ ...palette, tables: COLOUR_TABLES });
  return Array.from({ length: count }, (_, i) => rgb(ramp(i / (count - 1))).formatHex()).join(' ');
}

export const colourMapName = (map: ColourMap, reverse: boolean): string =>
  map.replace('-', '_') + (reverse ? '_reversed' : '');
