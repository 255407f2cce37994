// `copy.copy` and `copy.deepcopy`.
import { copyOf } from '../core/arrays.ts';
import type { Context } from '../core/context.ts';
import { itemsOf, mappedDict } from '../core/items.ts';
import { callValue } from '../core/natives.ts';
import { Dict, NdArray, PyObject, Seq, type PyValue } from '../core/values.ts';
import { Instance } from '../interpreter/classes.ts';
import { getAttribute } from './access.ts';
import { PintQuantity } from './quantity.ts';

export function copyOfValue(ctx: Context, value: PyValue, isDeep: boolean): PyValue {
  ctx.budget.spend(2);
  const inner = (item: PyValue): PyValue => (isDeep ? copyOfValue(ctx, item, true) : item);
  if (value instanceof Seq) return new Seq(value.type, itemsOf(ctx, value).map(inner));
  if (value instanceof NdArray) return callValue(ctx, getAttribute(ctx, value, 'copy'));
  if (value instanceof Dict) {
    const dict = mappedDict(ctx, value.entries(), ([key, item]) => [key, inner(item)]);
    return Object.assign(dict, { hasAttributes: value.hasAttributes, fallback: value.fallback });
  }
  if (value instanceof PintQuantity)
    return value.magnitude instanceof NdArray
      ? value.withMagnitude(copyOf(ctx, value.magnitude))
      : value.to(value.powers);
  if (value instanceof PyObject && value.escapeTo && !value.isScripted && !value.copy)
    return ctx.diagnostics.unknown(`a copy of this ${value.typeName} is not read`);
  if (!(value instanceof Instance)) return (value instanceof PyObject && value.copy?.()) || value;
  const copy = new Instance(ctx, value.type);
  for (const [name, item] of value.attributes) copy.attributes.set(name, inner(item));
  return copy;
}
