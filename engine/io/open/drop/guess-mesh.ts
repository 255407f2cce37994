import type { DataBlock } from '../../../base/model/types.ts';
import { spreadIndex } from '../../../base/util/numbers.ts';
import { productOf, stridesOf } from '../../../compute/mesh/grid.ts';
import { isContinuous, SUB_NODES, type Element } from '../../../compute/mesh/mesh.ts';

const LONGEST_ASPECT = 64;
const SAMPLES = 2000;
const CLEARLY_ROUGHER = 4;

const nodesInElement = (element: Element, dimension: number): number =>
  isContinuous(element) ? 1 : SUB_NODES[element][dimension].length;

/** How many nodes a mesh or a submesh has. */
export function nodeCount(element: Element, resolution: readonly number[]): number {
  if (isContinuous(element)) return productOf(resolution.map((count) => count * Number(element[1]) + 1));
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
    const node = spreadIndex(sample, count);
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

/** How far from smooth a variable's values would be on a mesh. Differences within rounding error count alike. */
function roughnessOn({ columns, values }: DataBlock, element: Element): (resolution: readonly number[]) => number {
  const noise = 1e-6 * (values.subarray(0, 1e6).reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0) || 1);
  return (resolution) => {
    const shape = isContinuous(element) ? resolution.map((count) => nodeCount(element, [count])) : resolution;
    return noise + roughness(values, columns * nodesInElement(element, resolution.length), shape);
  };
}

/**
 * The resolution of the mesh that a variable was most likely saved from. Several have its count of nodes, but only in
 * the right one do its rows line up and its values vary smoothly. Failing that evidence, it is the squarest.
 */
export function guessResolution(block: DataBlock, element: Element): number[] | undefined {
  const rows = block.values.length / block.columns;
  const roughnessOf = roughnessOn(block, element);
  // A vector most likely has a component for each axis.
  const candidates = (block.columns === 3 ? [3, 2] : [2, 3]).flatMap((dimension, rank) => {
    const inElement = nodesInElement(element, dimension);
    if (rows % inElement !== 0) return [];
    return factorings(rows / inElement, dimension).flatMap((shape) => {
      const resolution = shape.map((count) => (isContinuous(element) ? (count - 1) / Number(element[1]) : count));
      const aspect = Math.max(...resolution) / Math.min(...resolution);
      if (!resolution.every(Number.isInteger) || aspect > LONGEST_ASPECT) return [];
      const score = roughnessOf(resolution) * aspect ** 0.25 * 2 ** rank;
      // Of two that are otherwise equal, the wider.
      return [{ resolution, score: score * (resolution[0] < resolution[1] ? 1.01 : 1) }];
    });
  });
  return candidates.toSorted((a, b) => a.score - b.score || 0)[0]?.resolution;
}

/** Whether a variable's rows line up on a mesh that has its count of nodes about as well as on any other. */
export function linesUp(block: DataBlock, element: Element, resolution: readonly number[]): boolean {
  const roughnessOf = roughnessOn(block, element);
  const own = roughnessOf(resolution);
  return own === Infinity || own <= CLEARLY_ROUGHER * roughnessOf(guessResolution(block, element) ?? resolution);
}
