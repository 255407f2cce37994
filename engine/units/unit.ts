import { ModelError } from '../model/problem.ts';
import type { Dimension } from './dimension.ts';

/** A value in this unit is `value × factor + offset` in SI. */
export interface Unit {
  factor: number;
  offset: number;
  dimension: Dimension;
}

const UNITS = new Map<string, Unit>([
  ['m', { factor: 1, offset: 0, dimension: [1, 0, 0, 0, 0] }],
  ['km', { factor: 1e3, offset: 0, dimension: [1, 0, 0, 0, 0] }],
  ['s', { factor: 1, offset: 0, dimension: [0, 1, 0, 0, 0] }],
  ['kg', { factor: 1, offset: 0, dimension: [0, 0, 1, 0, 0] }],
  ['K', { factor: 1, offset: 0, dimension: [0, 0, 0, 1, 0] }],
  ['mol', { factor: 1, offset: 0, dimension: [0, 0, 0, 0, 1] }],
]);

export function parseUnit(text: string): Unit {
  const unit = UNITS.get(text.trim());
  if (!unit) throw new ModelError(`"${text.trim()}" is neither a number nor a unit`);
  return unit;
}
