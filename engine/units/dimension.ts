import { BASE_QUANTITIES } from '../model/types.ts';

/** Powers of length, time, mass, temperature and substance. A bare number has none, and fits anything. */
export type Dimension = readonly number[];

export const DIMENSIONLESS: Dimension = [0, 0, 0, 0, 0];
export const LENGTH: Dimension = [1, 0, 0, 0, 0];

export const sameDimension = (a: Dimension, b: Dimension): boolean =>
  a.every((power, i) => Math.abs(power - b[i]) < 1e-9);

export const raised = (dimension: Dimension | undefined, exponent: number): Dimension | undefined =>
  dimension?.map((power) => power * exponent);

export const product = (a: Dimension | undefined, b: Dimension | undefined): Dimension | undefined =>
  a && b ? a.map((power, i) => power + b[i]) : (a ?? b);

export const quotient = (a: Dimension | undefined, b: Dimension | undefined): Dimension | undefined =>
  product(a, raised(b, -1));

export function describeDimension(dimension: Dimension): string {
  const factors = BASE_QUANTITIES.flatMap((quantity, i) => {
    const power = Number(dimension[i].toPrecision(4));
    return Math.abs(power) < 1e-9 ? [] : [power === 1 ? quantity : `${quantity}^${power}`];
  });
  return factors.length === 0 ? 'a pure number' : `a ${factors.join(' × ')}`;
}
