import { productOf, stridesOf } from '../../mesh/grid.ts';
import { SUB_NODES, type Element } from '../../mesh/mesh.ts';
import type { DataBlock } from '../../model/types.ts';

const LONGEST_ASPECT = 64;
const SAMPLES = 2000;

const nodesInElement = (element: Element, dimension: number): number =>
  element === 'Q1' || element === 'Q2' ? 1 : SUB_NODES[element][dimension].length;

/** How many nodes a mesh or a submesh has. */
export function nodeCount(element: Element, resolution: readonly number[]): number {
  if (element === 'Q1' || element === 'Q2') return productOf(resolution.map((count) => count * Number(element[1]) + 1));
  return productOf(resolution) * nodesInElement(element, resolution.length);
}

/** Every way to write `count` as a product of `length` factors of 2 or more. */
function factorings(count: number, length: number): number[][] {
  if (length === 1) return count >= 2 ? [[count]] : [];
  const factors = new Set<number>();
  for (let factor = 2; factor * factor <= count; factor++) {
    if (count % factor === 0) factors.add(factor).add(count / factor);
  }
  return [...factors].flatMap((factor) => factorings(count / factor, length - 1).map((rest) => [factor, ...rest]));
}

/** The mean second difference along the axes, were the values laid out in this shape. */
function roughness(values: Float64Array, width: number, shape: readonly number[]): number {
  const count = productOf(shape);
  const strides = stridesOf(shape);
  let sum = 0;
  let terms = 0;
  for (let sample = 0; sample < SAMPLES; sample++) {
    // Multiples of the golden ratio fall evenly, whatever the rows' length.
    const node = Math.floor(((sample * 0.6180339887498949) % 1) * count);
    shape.forEach((length, axis) => {
      const index = Math.floor(node / strides[axis]) % length;
      if (index === 0 || index === length - 1) return;
      const step = strides[axis] * width;
      for (let at = node * width; at < (node + 1) * width; at++) {
        sum += Math.abs(values[at - step] - 2 * values[at] + values[at + step]) || 0;
      }
      terms++;
    });
  }
  return terms > 0 ? sum / terms : Infinity;
}

/**
 * The resolution of the mesh that a variable was most likely saved from. Several have its count of nodes, but only in
 * the right one do its rows line up and its values vary smoothly. Failing that evidence, it is the squarest.
 */
export function guessResolution({ columns, values }: DataBlock, element: Element): number[] | undefined {
  const rows = values.length / columns;
  const noise = 1e-6 * (values.subarray(0, 1e6).reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0) || 1);
  // A vector most likely has a component for each axis.
  const candidates = (columns === 3 ? [3, 2] : [2, 3]).flatMap((dimension, rank) => {
    const inElement = nodesInElement(element, dimension);
    if (rows % inElement !== 0) return [];
    return factorings(rows / inElement, dimension).flatMap((shape) => {
      const resolution = shape.map((count) => (element[0] === 'Q' ? (count - 1) / Number(element[1]) : count));
      const aspect = Math.max(...resolution) / Math.min(...resolution);
      if (!resolution.every(Number.isInteger) || aspect > LONGEST_ASPECT) return [];
      const score = (noise + roughness(values, columns * inElement, shape)) * aspect ** 0.25 * 2 ** rank;
      // Of two that are otherwise equal, the wider.
      return [{ resolution, score: score * (resolution[0] < resolution[1] ? 1.01 : 1) }];
    });
  });
  return candidates.toSorted((a, b) => a.score - b.score || 0)[0]?.resolution;
}

export interface Extent {
  min: number[];
  max: number[];
}

export function extentOf({ columns, values }: Omit<DataBlock, 'source'>): Extent {
  const min = Array.from({ length: columns }, () => Infinity);
  const max = min.map(() => -Infinity);
  for (let i = 0; i < values.length; i++) {
    const axis = i % columns;
    if (!Number.isFinite(values[i])) continue;
    min[axis] = Math.min(min[axis], values[i]);
    max[axis] = Math.max(max[axis], values[i]);
  }
  return { min, max };
}

/** A box with round corners' coordinates that holds an extent, and has some width along every axis. */
export function roundedOut({ min, max }: Extent): Extent {
  const widest = Math.max(...max.map((high, axis) => high - min[axis]));
  const ends = min.map((low, axis) => {
    const high = max[axis];
    if (!(low <= high)) return [0, 1];
    const step = 10 ** (Math.round(Math.log10(high - low || widest || Math.abs(low) || 1)) - 1);
    const tidy = (steps: number): number => Number((steps * step).toPrecision(12));
    const spare = Number(high === low);
    return [Math.min(low, tidy(Math.floor(low / step) - spare)), Math.max(high, tidy(Math.ceil(high / step) + spare))];
  });
  return { min: ends.map(([low]) => low), max: ends.map(([, high]) => high) };
}
