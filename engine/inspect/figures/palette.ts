import { rgb } from 'd3-color';
import { interpolateRgb, piecewise } from 'd3-interpolate';
import * as d3 from 'd3-scale-chromatic';
import type { Colouring, ColourMap } from '../../graph/declaration/figure.ts';

type Ramp = (fraction: number) => string;

const backwards =
  (ramp: Ramp): Ramp =>
  (fraction) =>
    ramp(1 - fraction);

const MAPS: Record<ColourMap, Ramp> = {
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

export function rampOf({ map, colours, reverse }: Pick<Colouring, 'map' | 'colours' | 'reverse'>): Ramp {
  const ramp =
    colours.length === 0
      ? MAPS[map]
      : piecewise(interpolateRgb, colours.length === 1 ? ['white', ...colours] : colours);
  return reverse ? backwards(ramp) : ramp;
}

export function shadesOf(colouring: Colouring): Uint32Array {
  const ramp = rampOf(colouring);
  return Uint32Array.from({ length: SHADES }, (_, i) => packRgba(ramp((i + 0.5) / SHADES)));
}
