import type { Model } from '../../../base/model/types.ts';
import { scalerFor } from '../../../base/syntax/scaling.ts';
import { LENGTH, sameDimension } from '../../../base/units/dimension.ts';
import { parseUnit } from '../../../base/units/unit.ts';
import { toDigits } from '../../../base/util/numbers.ts';
import type { BlockWithUnits } from '../../formats/units.ts';

export interface Extent {
  min: number[];
  max: number[];
  /** Without one, they are the engine's own numbers. */
  unit?: string;
}

/** The box around points: in their unit of length if they share one, and else in the engine's numbers. */
export function extentOf({ columns, values, columnUnits = [] }: Omit<BlockWithUnits, 'source'>, model: Model): Extent {
  const min = Array.from({ length: columns }, () => Infinity);
  const max = min.map(() => -Infinity);
  for (let i = 0; i < values.length; i++) {
    const axis = i % columns;
    if (!Number.isFinite(values[i])) continue;
    min[axis] = Math.min(min[axis], values[i]);
    max[axis] = Math.max(max[axis], values[i]);
  }
  const [unit] = columnUnits;
  if (unit && columnUnits.every((other) => other === unit) && sameDimension(parseUnit(unit).dimension, LENGTH))
    return { min, max, unit };
  const inEngine = (value: number, axis: number): number => scalerFor(columnUnits[axis], model)(value);
  return { min: min.map(inEngine), max: max.map(inEngine) };
}

/** A box with round corners' coordinates that holds an extent, and has some width along every axis. */
export function roundedOut({ min, max, unit }: Extent): Extent {
  const widest = Math.max(...max.map((high, axis) => high - min[axis]));
  const ends = min.map((low, axis) => {
    const high = max[axis];
    if (!(low <= high)) return [0, 1];
    const step = 10 ** (Math.round(Math.log10(high - low || widest || Math.abs(low) || 1)) - 1);
    const tidy = (steps: number): number => toDigits(steps * step, 12);
    const spare = Number(high === low);
    return [Math.min(low, tidy(Math.floor(low / step) - spare)), Math.max(high, tidy(Math.ceil(high / step) + spare))];
  });
  return { min: ends.map(([low]) => low), max: ends.map(([, high]) => high), unit };
}

/** The same box in the numbers that the engine computes with. */
export function scaled({ min, max, unit }: Extent, model: Model): Extent {
  const scale = scalerFor(unit, model);
  return { min: min.map(scale), max: max.map(scale) };
}
