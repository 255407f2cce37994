// Attributes and items, of every kind of value.
import { ModelError, tryOrUndefined } from '../../../base/model/problem.ts';
import { toArray } from '../core/arrays.ts';
import { refuseVarying } from '../core/columns.ts';
import type { Context } from '../core/context.ts';
import { arrayItem, setArrayItem } from '../core/indexing.ts';
import { invalidate, invalidateAll } from '../core/invalidation.ts';
import { cursorOf, editable, itemsOf, keyOf, lookUpEntry } from '../core/items.ts';
import { callValue, memberOf, Namespace } from '../core/natives.ts';
import { arithmetic, choose, chooseItem, MOST_CHOICES, toNum, wholeOf } from '../core/numbers.ts';
import { checkedIndex, sliceIndices } from '../core/selection.ts';
import { isKind } from '../core/terms.ts';
import { show } from '../core/text.ts';
import {
  Dict,
  int,
  isArray,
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

/** What scripts ask for to tell arrays, quantities and functions from plain values, none of which has it. */
const OF_ARRAYS = /^(shape|ndim|size|dtype|data|T|astype|flatten|ravel|tolist)$/;
const OF_OTHERS = /^(units?|u|m|magnitude|dimensionality|to|to_base_units|evaluate|value|fn_gradient|__call__)$/;

function builtInHas(owner: PyValue, name: string): boolean | undefined {
  const isScalar = owner === null || typeof owner === 'boolean' || owner instanceof Num;
  if (/^__(len|iter|getitem)__$/.test(name))
    return cursorOf(owner) || (name === '__getitem__' && (owner instanceof Num || typeNameOf(owner) === 'set'))
      ? undefined
      : !isScalar;
  if (OF_ARRAYS.test(name)) return owner instanceof Num && !owner.isBuiltIn ? undefined : isArray(owner);
  if (/^(keys|items|values|get)$/.test(name)) return owner instanceof Dict;
  if (name === 'append') return typeNameOf(owner) === 'list';
  return OF_OTHERS.test(name) || (owner === null && !name.startsWith('__')) ? false : undefined;
}

/** Nothing where that is not sure: a stand-in has only some of what it stands for. */
export function hasAttribute(ctx: Context, owner: PyValue, name: string): boolean | undefined {
  if (owner instanceof Num && (owner.role?.kind === 'member' || asUnknown(ctx, owner))) return undefined;
  const isOpen = (owner instanceof PyObject && !isArray(owner)) || (owner instanceof Dict && owner.hasAttributes);
  if (!isOpen) return builtInHas(owner, name);
  const value = tryOrUndefined(() => attributeOf(ctx, owner, name));
  if (value !== undefined) return value instanceof Unknown ? undefined : true;
  const isScripted = owner instanceof Dict || (owner instanceof PyObject && owner.isScripted);
  return isScripted &&
    (!name.startsWith('__') ||
      (owner instanceof Instance && !owner.type.fields && /^__(len|iter|getitem|call)__$/.test(name)))
    ? false
    : undefined;
}

export function getAttribute(ctx: Context, owner: PyValue, name: string): PyValue {
  const isCaught = ctx.flow.isIn('try') && !(owner instanceof PyObject) && hasAttribute(ctx, owner, name) === false;
  const value = isCaught ? undefined : attributeOf(ctx, owner, name);
  if (value !== undefined) return value;
  if (hasAttribute(ctx, owner, name) === false)
    throw new PyError('AttributeError', `${typeNameOf(owner)} has no attribute ${name}`);
  throw new ModelError(`the attribute ${name} of ${typeNameOf(owner)} is not read`);
}

/** Something unknown may be a view of what it was made from, or a part of it. */
function storeInUnknown(ctx: Context, owner: Unknown, key: PyValue, value: PyValue): void {
  if (!owner.isInert) invalidateAll(ctx, owner.sources, owner);
  if (typeof key === 'string') ctx.undoLog.set(owner.stored, key, value);
  else if (!owner.isInert) invalidate(ctx, owner, owner);
}

export function setAttribute(ctx: Context, owner: PyValue, name: string, value: PyValue): void {
  if (owner instanceof Either) refuseVarying(ctx);
  if (owner === value && name === '__dict__') return;
  if (owner instanceof Dict && owner.hasAttributes) putEntry(ctx, owner, name, value);
  else if (owner instanceof Unknown) storeInUnknown(ctx, owner, name, value);
  else if (owner instanceof Namespace && owner.replaceable?.test(name)) ctx.undoLog.set(owner.stored, name, value);
  else if (owner instanceof NdArray && name === 'shape' && !ctx.flow.isUndecided)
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
  // An array gives a copy of what a mask picks, and only a table has rows that are views.
  if (key instanceof Unknown)
    return key.derived(undefined, owner instanceof NdArray && (owner.over || owner.shape.length < 2) ? [] : [owner]);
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

/** A class that derives from dict may have a `__setitem__` of its own. */
function setEntry(ctx: Context, dict: Dict, key: PyValue, value: PyValue): void {
  const own = dict.inherited?.('__setitem__');
  if (own instanceof PyObject && own.changes) callValue(ctx, own, key, value);
  else putEntry(ctx, dict, key, value);
}

export function setItem(ctx: Context, owner: PyValue, key: PyValue, value: PyValue): void {
  if (owner instanceof Either) refuseVarying(ctx);
  if (owner instanceof Unknown) storeInUnknown(ctx, owner, key, value);
  else if (owner instanceof PyObject && owner.setItem) owner.setItem(key, value);
  else if (owner instanceof Transposed || owner instanceof NdArray) {
    const [array, at] = owner instanceof Transposed ? pickedIn(ctx, owner, key) : [owner, key];
    setArrayItem(ctx, array, at, storable(ctx, array, at, value));
  } else if (owner instanceof Dict) setEntry(ctx, owner, key, value);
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
  else if (owner instanceof Unknown) storeInUnknown(ctx, owner, null, null);
  else throw new ModelError(`deleting an item of ${typeNameOf(owner)} is not read`);
}
