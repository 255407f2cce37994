import { givenArray } from '../runtime/points.ts';
import { add, clamp, constant, eq, load, parameter, select, type Expr } from './expression.ts';
import { fold } from './fold.ts';

/** From this many rows of plain numbers, a table is quicker than a test for each. */
const FEWEST_IN_TABLE = 6;
const LARGEST_TABLE_KEY = 4096;

/** The value that goes with a key, or else `otherwise`. `key` is whole or not finite; `keys` are distinct and from 0 up. */
export function byKey(key: Expr, keys: readonly number[], values: readonly Expr[], otherwise: Expr): Expr {
  const tested = (rows: readonly number[]): Expr =>
    rows.reduceRight((rest, row) => select(eq(key, parameter(keys[row])), values[row], rest), otherwise);
  const rows = keys.map((_, row) => row);
  const isPlain = (row: number): boolean => values[row].op === 'parameter' && keys[row] <= LARGEST_TABLE_KEY;
  // A map of numbers by a number must stay foldable, so it gets no table.
  if (rows.filter(isPlain).length < FEWEST_IN_TABLE || fold([key])) return tested(rows);

  // Each key from −1 to one past the last has a pair: whether it is listed, and its value.
  const end = 1 + Math.max(...keys.filter((_, row) => isPlain(row)));
  const pairs = new Float64Array(2 * (end + 2));
  values.forEach((value, row) => {
    if (value.op === 'parameter' && isPlain(row)) pairs.set([1, value.value], 2 * (keys[row] + 1));
  });
  const place = add(clamp(key, -1, parameter(end)), 1);
  const [table, start] = [givenArray(pairs), add(place, place)];
  return select(load(table, start), load(table, start, constant(0), 1), tested(rows.filter((row) => !isPlain(row))));
}
