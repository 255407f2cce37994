// Numbers as messages show them.
import { toDigits } from './numbers.ts';

export const formatCount = (count: number): string =>
  count < 1e15 ? count.toLocaleString('en-US') : count.toExponential(1);

/** Such as "no nodes", "1 node" or "4,225 nodes". */
export const counted = (count: number, thing: string): string =>
  `${count === 0 ? 'no' : formatCount(count)} ${thing}${count === 1 ? '' : 's'}`;

export const formatPoint = (point: readonly number[]): string =>
  `(${point.map((coordinate) => toDigits(coordinate, 6)).join(', ')})`;
