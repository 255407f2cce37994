import type { Dimension } from '../../base/units/dimension.ts';
import type { ArrayResource } from './resource.ts';

/** A table setting, read and scaled. */
export interface Table {
  columns: number;
  rows: number;
  values: Float64Array;
  resource: ArrayResource;
  /** Of each column. */
  units: (Dimension | undefined)[];
}
