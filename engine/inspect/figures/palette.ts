import { rgb } from 'd3-color';
import { interpolateRgb, piecewise } from 'd3-interpolate';
import * as d3 from 'd3-scale-chromatic';
import type { Colouring, ColourMap, SCIENTIFIC_MAPS } from '../../graph/declaration/figure.ts';

type Ramp = (fraction: number) => string;

const backwards =
  (ramp: Ramp): Ramp =>
  (fraction) =>
    ramp(1 - fraction);

/** For each map that is a table, the six hexadecimal digits of each of its shades. */
export type ColourTables = Record<(typeof SCIENTIFIC_MAPS)[number], string>;

/** A choice of colours, with the tables if its map has one. */
export type Palette = Pick<Colouring, 'map' | 'colours' | 'reverse'> & { tables?: ColourTables };

const MAPS: Record<Exclude<ColourMap, keyof ColourTables>, Ramp> = {
  viridis: d3.interpolateViridis,
  magma: d3.interpolateMagma,
  inferno: d3.interpolateInferno,
  plasma: d3.interpolatePlasma,
  cividis: d3.interpolateCividis,
  turbo: d3.interpolateTurbo,
  greys: d3.interpolateGreys,
  blues: d3.interpolateBlues,
  'blue-red': backwards(d3.interpolateRdBu),
  'purple-orange': d3.interpolatePuOr,
  'brown-teal': d3.interpolateBrBG,
  spectral: backwards(d3.interpolateSpectral),
};

/** Told apart at a glance, and from the colours of invalid points. */
export const DISTINCT_COLOURS: readonly string[] = [
  ...d3.schemeTableau10.slice(0, 9),
  ...d3.schemeDark2.slice(0, 7),
  ...d3.schemeSet3.slice(0, 8),
];

export const SHADES = 256;

/** A colour's four bytes, read as one number. */
export function packRgba(colour: string): number {
  const { r, g, b } = rgb(colour).clamp();
  return new Uint32Array(Uint8Array.of(r, g, b, 255).buffer)[0];
}

export const isTabulated = (map: ColourMap): map is keyof ColourTables => !(map in MAPS);

function namedRamp(map: ColourMap, tables?: ColourTables): Ramp {
  if (!isTabulated(map)) return MAPS[map];
  if (!tables) throw new Error(`the table of ${map} has not been loaded`);
  return (fraction) => {
    const start = 6 * Math.min(Math.floor(fraction * SHADES), SHADES - 1);
    return `#${tables[map].slice(start, start + 6)}`;
  };
}

export function rampOf({ map, colours, reverse, tables }: Palette): Ramp {
  const ramp =
    colours.length === 0
      ? namedRamp(map, tables)
      : piecewise(interpolateRgb, colours.length === 1 ? ['white', ...colours] : colours);
  return reverse ? backwards(ramp) : ramp;
}

export function shadesOf(palette: Palette): Uint32Array {
  const ramp = rampOf(palette);
  return Uint32Array.from({ length: SHADES }, (_, i) => packRgba(ramp((i + 0.5) / SHADES)));
}

/** Colours that are this far apart in red, green and blue are never taken for each other. */
const APART = 48;

const SPARE_COLOURS = Array.from({ length: 64 }, (_, i) =>
  rgb(85 * (i & 3), 85 * ((i >> 2) & 3), 85 * (i >> 4)).formatHex(),
);

function distanceFrom(bytes: Uint8Array, colour: string): number {
  const { r, g, b } = rgb(colour);
  let least = Infinity;
  for (let i = 0; i < bytes.length; i += 4)
    least = Math.min(least, (bytes[i] - r) ** 2 + (bytes[i + 1] - g) ** 2 + (bytes[i + 2] - b) ** 2);
  return Math.sqrt(least);
}

/** Each of the `wanted` colours, unless it is like one that is `used`. Then it is the spare that is least like any. */
export function apartFrom<Key extends string>(
  used: Iterable<number>,
  wanted: Record<Key, string>,
): Record<Key, string> {
  const [shades, chosen] = [Uint32Array.from(used), { ...wanted }];
  for (const key of Object.keys(wanted) as Key[]) {
    if (distanceFrom(new Uint8Array(shades.buffer), wanted[key]) >= APART) continue;
    // White and black are the paper and the ink.
    const others = [...Object.values<string>(chosen), 'white', 'black'].map(packRgba);
    const taken = new Uint8Array(Uint32Array.of(...shades, ...others).buffer);
    const distances = SPARE_COLOURS.map((colour) => distanceFrom(taken, colour));
    chosen[key] = SPARE_COLOURS[distances.indexOf(Math.max(...distances))];
  }
  return chosen;
}
