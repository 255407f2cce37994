// Attributes and items, of every kind of value.
import { ModelError } from '../../../base/model/problem.ts';
import { toArray } from '../core/arrays.ts';
import { refuseVarying } from '../core/columns.ts';
import type { Context } from '../core/context.ts';
import { arrayItem, setArrayItem } from '../core/indexing.ts';
import { editable, itemsOf, keyOf, lookUpEntry } from '../core/items.ts';
import { memberOf } from '../core/natives.ts';
import { arithmetic, choose, chooseItem, MOST_CHOICES, toNum, wholeOf } from '../core/numbers.ts';
import { checkedIndex, sliceIndices } from '../core/selection.ts';
import { isKind } from '../core/terms.ts';
import { show } from '../core/text.ts';
import {
  Dict,
  int,
  list,
  NdArray,
  Num,
  PyError,
  PyObject,
  refuseValue,
  Seq,
  Slice,
  Transposed,
  typeNameOf,
  Unknown,
  type PyValue,
} from '../core/values.ts';
import { lengthsOf, reshaped, withAxesReversed } from '../core/views.ts';
import { Instance } from '../interpreter/classes.ts';
import { Either, merged } from '../interpreter/merging.ts';
import { arrayMember } from './array-methods.ts';
import { dictMembers, putEntry, seqMembers } from './collections.ts';
import { storable } from './quantity-arrays.ts';
import { quantityMember } from './quantity-members.ts';
import { PintQuantity } from './quantity.ts';
import { textMembers } from './text-methods.ts';
import { pickedIn, transposedMember } from './transposed.ts';

/** An unknown that has been through arithmetic may have been an array all along. */
function asUnknown(ctx: Context, value: PyValue): Unknown | undefined {
  const isOpen = value instanceof Num && value.value === undefined && !value.place;
  const cause = isOpen ? ctx.callsIn(value.term).find((call) => isKind(call, 'unknown')) : undefined;
  return cause && new Unknown(cause.reason, cause.isInert);
}

export function attributeOf(ctx: Context, owner: PyValue, name: string): PyValue | undefined {
  if (owner instanceof Transposed)
    return transposedMember(ctx, owner, name) ?? arrayMember(ctx, withAxesReversed(ctx, owner.array), name);
  if (owner instanceof PintQuantity) return quantityMember(ctx, owner, name);
  if (owner instanceof PyObject) return owner.attribute?.(name);
  if (typeof owner === 'string') return memberOf(textMembers(ctx, owner), name);
  if (owner instanceof Seq) return memberOf(seqMembers(ctx, owner), name);
  if (owner instanceof Dict)
    return owner.hasAttributes && owner.values.has(name)
      ? owner.values.get(name)
      : (owner.inherited?.(name) ?? memberOf(dictMembers(ctx, owner), name));
  // An enumeration's members are read as plain numbers.
  if (owner instanceof Num && name === 'name' && owner.role?.kind === 'member') return owner.role.name;
  if (owner instanceof Num && (name === 'value' || name === 'real')) return owner;
  const unknown = asUnknown(ctx, owner);
  if (unknown && !/^(copy|astype|item|clip|is_integer|tolist)$/.test(name)) return unknown.attribute(name);
  return owner instanceof NdArray || owner instanceof Num ? arrayMember(ctx, toArray(ctx, owner), name) : undefined;
}

export function getAttribute(ctx: Context, owner: PyValue, name: string): PyValue {
  const value = attributeOf(ctx, owner, name);
  if (value !== undefined) return value;
  const isSure =
    owner === null ||
    owner instanceof Instance ||
    owner instanceof Dict ||
    (owner instanceof Num && owner.value !== undefined);
  if (isSure) throw new PyError('AttributeError', `${typeNameOf(owner)} has no attribute ${name}`);
  throw new ModelError(`the attribute ${name} of ${typeNameOf(owner)} is not read`);
}

export function setAttribute(ctx: Context, owner: PyValue, name: string, value: PyValue): void {
  if (owner instanceof Either) refuseVarying(ctx);
  if (owner === value && name === '__dict__') return;
  if (owner instanceof Dict && owner.hasAttributes) putEntry(ctx, owner, name, value);
  else if (owner instanceof NdArray && name === 'shape')
    Object.assign(owner, reshaped(ctx, owner, lengthsOf(ctx, value)));
  else if (owner instanceof PyObject && owner.setAttribute) owner.setAttribute(name, value);
  else throw new ModelError(`setting the attribute ${name} of ${typeNameOf(owner)} is not read`);
}

const pointKey = (key: PyValue): Num | undefined => {
  const num = key instanceof NdArray && !key.over && key.cells.length === 1 ? key.nums[0] : key;
  return num instanceof Num && num.place ? num : undefined;
};

/** The entry of a dictionary or a list whose key depends on position. */
function chosen(ctx: Context, key: Num, owner: PyValue): PyValue {
  // The script may count on the error of a key that is missing at some points.
  if (ctx.flow.isIn('try') && ctx.flow.isIn('symbolicLoop')) refuseVarying(ctx);
  const entries = owner instanceof Dict ? owner.entries() : itemsOf(ctx, owner).map((item, i) => [int(i), item]);
  const items = entries.map(([, item]) => item);
  if (entries.length > MOST_CHOICES || items.every((item) => item instanceof Num || typeof item === 'boolean'))
    return owner instanceof Dict ? choose(ctx, key, entries) : chooseItem(ctx, key, items);
  // A negative place in a list counts from its end.
  const place = owner instanceof Dict ? key : arithmetic(ctx, '%', key, int(items.length));
  return entries
    .slice(0, -1)
    .reduceRight(
      (rest, [own, item]) => merged(arithmetic(ctx, '==', place, toNum(own)), item, rest) as PyValue,
      items[items.length - 1],
    );
}

function entryOf(ctx: Context, dict: Dict, key: PyValue): PyValue {
  if (dict.fallback && !dict.values.has(keyOf(ctx, key))) putEntry(ctx, dict, key, dict.fallback());
  const value = lookUpEntry(ctx, dict, key);
  if (value === undefined) throw new PyError('KeyError', `the dictionary has no key ${String(show(ctx, key))}`);
  return value;
}

export function getItem(ctx: Context, owner: PyValue, key: PyValue): PyValue {
  const varying = pointKey(key);
  if (owner instanceof Transposed) return arrayItem(ctx, ...pickedIn(ctx, owner, key));
  if (owner instanceof PyObject && owner.item) return owner.item(key);
  if (key instanceof Unknown) return key.derived();
  if (varying?.rowOf && owner instanceof Seq) return arrayItem(ctx, toArray(ctx, owner), key);
  if (varying && !varying.rowOf && !(owner instanceof NdArray && owner.over)) return chosen(ctx, varying, owner);
  if (owner instanceof NdArray) return arrayItem(ctx, owner, key);
  if (owner instanceof Dict) return entryOf(ctx, owner, key);
  const items = owner instanceof Seq ? owner.items : typeof owner === 'string' ? owner : undefined;
  if (items === undefined) return asUnknown(ctx, owner) ?? refuseValue(owner, 'something with items');
  if (!(key instanceof Slice))
    return items[checkedIndex(wholeOf(ctx, key), items.length, owner instanceof Seq ? owner.shortness : undefined)];
  const picked = sliceIndices(ctx, key, items.length).map((i) => items[i]);
  return owner instanceof Seq ? new Seq(owner.type, picked) : (picked as string[]).join('');
}

export function setItem(ctx: Context, owner: PyValue, key: PyValue, value: PyValue): void {
  if (owner instanceof Either) refuseVarying(ctx);
  if (owner instanceof PyObject && owner.setItem) owner.setItem(key, value);
  else if (owner instanceof Transposed || owner instanceof NdArray) {
    const [array, at] = owner instanceof Transposed ? pickedIn(ctx, owner, key) : [owner, key];
    setArrayItem(ctx, array, at, storable(ctx, array, at, value));
  } else if (owner instanceof Dict) putEntry(ctx, owner, key, value);
  else if (!(owner instanceof Seq)) refuseValue(asUnknown(ctx, owner) ?? owner, 'something with items');
  else if (key instanceof Slice) {
    const [places, given] = [sliceIndices(ctx, key, owner.items.length), itemsOf(ctx, value)];
    const items = editable(ctx, owner);
    const start = sliceIndices(ctx, new Slice([null, key.bounds[0] ?? int(0)]), items.length).length;
    if ((key.bounds[2] ?? null) === null) items.splice(start, places.length, ...given);
    else if (places.length === given.length) places.forEach((place, i) => (items[place] = given[i]));
    else throw new PyError('ValueError', 'the items do not fit the slice');
  } else editable(ctx, owner)[checkedIndex(wholeOf(ctx, key), owner.items.length)] = value;
}

export function deleteItem(ctx: Context, owner: PyValue, key: PyValue): void {
  if (owner instanceof Dict) ctx.undoLog.set(owner.values, keyOf(ctx, key), undefined);
  else if (key instanceof Slice) setItem(ctx, owner, key, list([]));
  else if (owner instanceof Seq) editable(ctx, owner).splice(checkedIndex(wholeOf(ctx, key), owner.items.length), 1);
}
