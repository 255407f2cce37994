// Attributes and items, of every kind of value.
import { ModelError } from '../../../base/model/problem.ts';
import { toArray } from '../core/arrays.ts';
import { refuseMany } from '../core/columns.ts';
import { arrayItem, setArrayItem } from '../core/indexing.ts';
import { editable, itemsOf, keyOf, lookUpEntry } from '../core/items.ts';
import { memberOf } from '../core/natives.ts';
import { arithmetic, choose, chooseItem, MOST_CHOICES, toNum, wholeOf } from '../core/numbers.ts';
import { checkedIndex, sliceIndices } from '../core/picks.ts';
import type { Run } from '../core/run.ts';
import { show } from '../core/text.ts';
import {
  Dict,
  int,
  list,
  NdArray,
  Num,
  Opaque,
  PyError,
  PyObject,
  refuseValue,
  Seq,
  Slice,
  Transposed,
  typeNameOf,
  type Value,
} from '../core/values.ts';
import { lengthsOf, reshaped, withAxesReversed } from '../core/views.ts';
import { Instance } from '../interpreter/classes.ts';
import { Either, merged } from '../interpreter/merging.ts';
import { arrayMember } from './array-methods.ts';
import { dictMembers, putEntry, seqMembers } from './collections.ts';
import { storable } from './quantity-arrays.ts';
import { quantityMember } from './quantity-members.ts';
import { Quantity } from './quantity.ts';
import { textMembers } from './text-methods.ts';
import { pickedIn, transposedMember } from './transposed.ts';

/** An unknown that has been through arithmetic may have been an array all along. */
function asUnknown(run: Run, value: Value): Opaque | undefined {
  const isOpen = value instanceof Num && value.value === undefined && !value.place;
  const cause = isOpen ? run.callsIn(value.term).find(({ type }) => type === 'placeholder') : undefined;
  return cause && new Opaque(String(cause.settings?.reason), cause.isInert);
}

export function attributeOf(run: Run, owner: Value, name: string): Value | undefined {
  if (owner instanceof Transposed)
    return transposedMember(run, owner, name) ?? arrayMember(run, withAxesReversed(run, owner.array), name);
  if (owner instanceof Quantity) return quantityMember(run, owner, name);
  if (owner instanceof PyObject) return owner.attribute?.(name);
  if (typeof owner === 'string') return memberOf(textMembers(run, owner), name);
  if (owner instanceof Seq) return memberOf(seqMembers(run, owner), name);
  if (owner instanceof Dict)
    return owner.hasAttributes && owner.values.has(name)
      ? owner.values.get(name)
      : (owner.inherited?.(name) ?? memberOf(dictMembers(run, owner), name));
  // An enumeration's members are read as plain numbers.
  if (owner instanceof Num && name === 'name' && owner.label) return owner.label;
  if (owner instanceof Num && (name === 'value' || name === 'real')) return owner;
  const unknown = asUnknown(run, owner);
  if (unknown && !/^(copy|astype|item|clip|is_integer|tolist)$/.test(name)) return unknown.attribute(name);
  return owner instanceof NdArray || owner instanceof Num ? arrayMember(run, toArray(run, owner), name) : undefined;
}

export function getAttribute(run: Run, owner: Value, name: string): Value {
  const value = attributeOf(run, owner, name);
  if (value !== undefined) return value;
  const isSure =
    owner === null ||
    owner instanceof Instance ||
    owner instanceof Dict ||
    (owner instanceof Num && owner.value !== undefined);
  if (isSure) throw new PyError('AttributeError', `${typeNameOf(owner)} has no attribute ${name}`);
  throw new ModelError(`the attribute ${name} of ${typeNameOf(owner)} is not read`);
}

export function setAttribute(run: Run, owner: Value, name: string, value: Value): void {
  if (owner instanceof Either) refuseMany(run);
  if (owner === value && name === '__dict__') return;
  if (owner instanceof Dict && owner.hasAttributes) putEntry(run, owner, name, value);
  else if (owner instanceof NdArray && name === 'shape')
    Object.assign(owner, reshaped(run, owner, lengthsOf(run, value)));
  else if (owner instanceof PyObject && owner.setAttribute) owner.setAttribute(name, value);
  else throw new ModelError(`setting the attribute ${name} of ${typeNameOf(owner)} is not read`);
}

const pointKey = (key: Value): Num | undefined => {
  const num = key instanceof NdArray && !key.over && key.cells.length === 1 ? key.nums[0] : key;
  return num instanceof Num && num.place ? num : undefined;
};

/** The entry of a dictionary or a list whose key depends on position. */
function chosen(run: Run, key: Num, owner: Value): Value {
  // The script may count on the error of a key that is missing at some points.
  if (run.depth.tries > 0 && run.depth.walks > 0) refuseMany(run);
  const entries = owner instanceof Dict ? owner.entries() : itemsOf(run, owner).map((item, i) => [int(i), item]);
  const items = entries.map(([, item]) => item);
  if (entries.length > MOST_CHOICES || items.every((item) => item instanceof Num || typeof item === 'boolean'))
    return owner instanceof Dict ? choose(run, key, entries) : chooseItem(run, key, items);
  // A negative place in a list counts from its end.
  const place = owner instanceof Dict ? key : arithmetic(run, '%', key, int(items.length));
  return entries
    .slice(0, -1)
    .reduceRight(
      (rest, [own, item]) => merged(arithmetic(run, '==', place, toNum(own)), item, rest) as Value,
      items[items.length - 1],
    );
}

function entryOf(run: Run, dict: Dict, key: Value): Value {
  if (dict.fallback && !dict.values.has(keyOf(run, key))) putEntry(run, dict, key, dict.fallback());
  const value = lookUpEntry(run, dict, key);
  if (value === undefined) throw new PyError('KeyError', `the dictionary has no key ${String(show(run, key))}`);
  return value;
}

export function getItem(run: Run, owner: Value, key: Value): Value {
  const varying = pointKey(key);
  if (owner instanceof Transposed) return arrayItem(run, ...pickedIn(run, owner, key));
  if (owner instanceof PyObject && owner.item) return owner.item(key);
  if (key instanceof Opaque) return key.derived();
  if (varying?.rowOf && owner instanceof Seq) return arrayItem(run, toArray(run, owner), key);
  if (varying && !varying.rowOf && !(owner instanceof NdArray && owner.over)) return chosen(run, varying, owner);
  if (owner instanceof NdArray) return arrayItem(run, owner, key);
  if (owner instanceof Dict) return entryOf(run, owner, key);
  const items = owner instanceof Seq ? owner.items : typeof owner === 'string' ? owner : undefined;
  if (items === undefined) return asUnknown(run, owner) ?? refuseValue(owner, 'something with items');
  if (!(key instanceof Slice))
    return items[checkedIndex(wholeOf(run, key), items.length, owner instanceof Seq ? owner.shortness : undefined)];
  const picked = sliceIndices(run, key, items.length).map((i) => items[i]);
  return owner instanceof Seq ? new Seq(owner.type, picked) : (picked as string[]).join('');
}

export function setItem(run: Run, owner: Value, key: Value, value: Value): void {
  if (owner instanceof Either) refuseMany(run);
  if (owner instanceof PyObject && owner.setItem) owner.setItem(key, value);
  else if (owner instanceof Transposed || owner instanceof NdArray) {
    const [array, at] = owner instanceof Transposed ? pickedIn(run, owner, key) : [owner, key];
    setArrayItem(run, array, at, storable(run, array, at, value));
  } else if (owner instanceof Dict) putEntry(run, owner, key, value);
  else if (!(owner instanceof Seq)) refuseValue(asUnknown(run, owner) ?? owner, 'something with items');
  else if (key instanceof Slice) {
    const [places, given] = [sliceIndices(run, key, owner.items.length), itemsOf(run, value)];
    const items = editable(run, owner);
    const start = sliceIndices(run, new Slice([null, key.bounds[0] ?? int(0)]), items.length).length;
    if ((key.bounds[2] ?? null) === null) items.splice(start, places.length, ...given);
    else if (places.length === given.length) places.forEach((place, i) => (items[place] = given[i]));
    else throw new PyError('ValueError', 'the items do not fit the slice');
  } else editable(run, owner)[checkedIndex(wholeOf(run, key), owner.items.length)] = value;
}

export function deleteItem(run: Run, owner: Value, key: Value): void {
  if (owner instanceof Dict) run.journal.set(owner.values, keyOf(run, key), undefined);
  else if (key instanceof Slice) setItem(run, owner, key, list([]));
  else if (owner instanceof Seq) editable(run, owner).splice(checkedIndex(wholeOf(run, key), owner.items.length), 1);
}
