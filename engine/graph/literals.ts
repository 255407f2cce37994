import { parameter } from '../compile/expression.ts';
import type { Table } from '../declaration/context.ts';
import type { TableSetting } from '../declaration/settings.ts';
import { fnOf, type Fn } from '../declaration/values.ts';
import { parseLiteral, type Quantity } from '../formula/literal.ts';
import { scaleOf } from '../formula/scaling.ts';
import { checkLimit, LIMITS } from '../model/limits.ts';
import { ModelError } from '../model/problem.ts';
import type { Literal, Model } from '../model/types.ts';
import { givenArray } from '../runtime/points.ts';
import { quickResource } from '../runtime/resource.ts';

/** A literal in the numbers that the engine computes with. */
export function scaledLiteral(literal: Literal, model: Model): Quantity {
  const quantity = parseLiteral(literal);
  const scale = scaleOf(quantity.units, model.scaling);
  return { ...quantity, values: quantity.values.map((value) => value / scale) };
}

export function literalFn(literal: Literal, model: Model): Fn {
  const { type, values, units } = scaledLiteral(literal, model);
  checkLimit(values.length, LIMITS.components, 'components');
  return fnOf(
    values.map((value) => parameter(value)),
    { type, units },
  );
}

export function readTable(setting: TableSetting, model: Model): Table {
  if (!Array.isArray(setting)) {
    if (!Object.hasOwn(model.data, setting.data))
      throw new ModelError('its data is not in the model; drop the file here again');
    const { columns, values } = model.data[setting.data];
    return {
      columns,
      rows: values.length / columns,
      values,
      resource: quickResource(setting.data, () => values),
      units: [],
    };
  }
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
