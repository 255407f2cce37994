import { checkLimit, LIMITS } from '../../base/model/limits.ts';
import { ModelError } from '../../base/model/problem.ts';
import type { DataBlock, Literal, Model } from '../../base/model/types.ts';
import { parseLiteral, type ParsedLiteral } from '../../base/syntax/literal.ts';
import { inverseScaleOf, scalerFor } from '../../base/syntax/scaling.ts';
import { dimensionIn } from '../../base/units/unit.ts';
import { hash } from '../../base/util/hash.ts';
import { parameter } from '../../compute/compile/expression.ts';
import { givenArray } from '../../compute/runtime/points.ts';
import { quickResource } from '../../compute/runtime/resource.ts';
import type { Table } from '../../compute/runtime/table.ts';
import type { StoredTable, TableSetting } from '../declaration/settings.ts';
import { fnOf, type Fn } from '../declaration/values.ts';

/** A literal in the numbers that the engine computes with. */
export function scaledLiteral(literal: Literal, model: Model): ParsedLiteral {
  const quantity = parseLiteral(literal);
  const inverse = inverseScaleOf(quantity.units, model.scaling);
  return { ...quantity, values: quantity.values.map((value) => value * inverse) };
}

export function literalFn(literal: Literal, model: Model): Fn {
  const { type, values, units } = scaledLiteral(literal, model);
  checkLimit(values.length, LIMITS.components, 'components');
  return fnOf(
    values.map((value) => parameter(value)),
    { type, units },
  );
}

/** A large block is scaled once, and not on every edit. */
const lastScaled = new WeakMap<Float64Array, { key: string; values: Float64Array }>();

function scaledBlock(
  { columns, values }: DataBlock,
  units: readonly string[],
  key: string,
  model: Model,
): Float64Array {
  const known = lastScaled.get(values);
  if (known?.key === key) return known.values;
  const scaled = new Float64Array(values.length);
  for (let column = 0; column < columns; column++) {
    const scale = scalerFor(units[column], model);
    for (let i = column; i < values.length; i += columns) scaled[i] = scale(values[i]);
  }
  lastScaled.set(values, { key, values: scaled });
  return scaled;
}

function storedTable({ data, units = [] }: StoredTable, model: Model): Table {
  if (!Object.hasOwn(model.data, data)) throw new ModelError('its data is not in the model; drop the file here again');
  const block = model.data[data];
  const hasUnits = units.some(Boolean);
  const key = hasUnits ? hash(data, units, JSON.stringify(model.scaling)) : data;
  const values = hasUnits ? scaledBlock(block, units, key, model) : block.values;
  return {
    columns: block.columns,
    rows: values.length / block.columns,
    values,
    resource: quickResource(key, () => values),
    units: units.map((unit) => (unit ? dimensionIn(unit) : undefined)),
  };
}

export function readTable(setting: TableSetting, model: Model): Table {
  if (!Array.isArray(setting)) return storedTable(setting, model);
  const columns = setting[0]?.length ?? 0;
  const values = new Float64Array(setting.length * columns);
  const units: Table['units'] = [];
  setting.forEach((row, i) => {
    if (row.length !== columns)
      throw new ModelError(`row ${i + 1} has ${row.length} numbers, but the first has ${columns}`);
    row.forEach((cell, j) => {
      const quantity = scaledLiteral(cell, model);
      if (quantity.values.length !== 1) throw new ModelError(`row ${i + 1} has "${cell}" where one number belongs`);
      values[i * columns + j] = quantity.values[0];
      units[j] ??= quantity.units;
    });
  });
  return { columns, rows: setting.length, values, resource: givenArray(values), units };
}
