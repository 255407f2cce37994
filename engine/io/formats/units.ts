import { tryOrUndefined } from '../../base/model/problem.ts';
import { hasScaling, type DataBlock } from '../../base/model/types.ts';
import { DIMENSIONLESS, sameDimension } from '../../base/units/dimension.ts';
import { parseUnit } from '../../base/units/unit.ts';
import { NOWHERE } from '../../graph/declaration/values.ts';
import type { Lowering } from '../../graph/lowering/lowering.ts';

/** Numbers as a file has them, with the unit that it states for each column, or else empty text. */
export interface BlockWithUnits extends DataBlock {
  columnUnits?: string[];
}

/** The text itself if it is a unit that has a dimension. Degrees of longitude, for one, must not become radians. */
export function usableUnit(text: string | undefined): string {
  const unit = text ? tryOrUndefined(() => parseUnit(text)) : undefined;
  return text && unit && !sameDimension(unit.dimension, DIMENSIONLESS) ? text : '';
}

/** Whether a model's numbers have units, so that a heading's `km` means something to it. Nothing, if it has no mesh. */
export function hasUnits(lowering: Lowering): boolean | undefined {
  if (hasScaling(lowering.model)) return true;
  const first = lowering.first('mesh');
  const mesh = first && lowering.lower(first.name, NOWHERE).value;
  return mesh?.kind === 'mesh' ? mesh.units !== undefined : undefined;
}
