// NumPy on pint's quantities: it works on their numbers in one unit, which the result has or lacks by the function.
import { offsetOf } from '../../../base/units/unit.ts';
import { toArray } from '../core/arrays.ts';
import type { Context } from '../core/context.ts';
import { mapMembers, Native, type Members } from '../core/natives.ts';
import { list, Num, Seq, type Arguments, type NdArray, type PyValue } from '../core/values.ts';
import { rankOf } from '../core/views.ts';
import { arrayMember } from './array-methods.ts';
import { PintQuantity } from './quantity.ts';
import { powersOf } from './unit-powers.ts';

const named = (names: string): Set<string> => new Set(names.split(/\s+/));

const JOINS = named('concatenate hstack vstack stack column_stack');
/** Of temperatures in °C, these are in kelvin. */
const DIFFERENCES = named('diff std ptp');
const KEEPS_UNIT = named(`T transpose flatten ravel reshape squeeze swapaxes repeat take tile flip sort append insert
  atleast_1d atleast_2d copy astype floor ceil round round_ around rint hypot min max amin amax nanmin nanmax mean
  median average sum cumsum`);
const DROPS_UNIT = named('shape size ndim argmin argmax argsort sign isclose allclose zeros_like ones_like');

const keepsUnit = (name: string): boolean => [JOINS, DIFFERENCES, KEEPS_UNIT].some((names) => names.has(name));
const isQuantity = (value: PyValue): value is PintQuantity => value instanceof PintQuantity;

const numbersIn = (lead: PintQuantity | undefined, value: PyValue): PyValue =>
  lead && isQuantity(value) ? value.to(lead.powers).plain() : value;

const leadFor = (name: string, first: PintQuantity): PintQuantity =>
  DIFFERENCES.has(name) && offsetOf(first.powers) ? first.to(powersOf('K')) : first;

const resultOf = (name: string, lead: PintQuantity, result: PyValue): PyValue =>
  keepsUnit(name) ? lead.withMagnitude(result) : result;

function callInUnitsOf(lead: PintQuantity, plain: Native, args: Arguments): PyValue {
  const bare = (value: PyValue): PyValue =>
    value instanceof Seq && value.items.some(isQuantity) ? list(value.items.map(bare)) : numbersIn(lead, value);
  return plain.call({
    positional: args.positional.map(bare),
    named: new Map([...args.named].map(([key, value]) => [key, bare(value)])),
  });
}

function forQuantities(name: string, plain: Native): Native {
  const wrapped = new Native((args) => {
    const [given = args.named.get('a') ?? null] = args.positional;
    const first = JOINS.has(name) && given instanceof Seq ? given.items.find(isQuantity) : given;
    if (!first || !isQuantity(first)) return plain.call(args);
    const lead = leadFor(name, first);
    return resultOf(name, lead, callInUnitsOf(lead, plain, args));
  });
  return Object.assign(wrapped, { members: plain.members, arity: plain.arity });
}

/** Its positions have one unit, and its values another. */
const interpForQuantities = (plain: Native): Native =>
  new Native((args) => {
    const [across, up] = [args.positional.slice(0, 2), args.positional.slice(2)].map((part) => part.find(isQuantity));
    const positional = args.positional.map((value, i) => numbersIn(i < 2 ? across : up, value));
    return up
      ? up.withMagnitude(callInUnitsOf(up, plain, { ...args, positional }))
      : plain.call({ ...args, positional });
  });

/** NumPy's functions, of which those that are named here take quantities too. */
export const takingQuantities = (members: Members): Members =>
  mapMembers(members, (member, name) => {
    if (!(member instanceof Native)) return member;
    if (name === 'interp') return interpForQuantities(member);
    return keepsUnit(name) || DROPS_UNIT.has(name) ? forQuantities(name, member) : member;
  });

/** What a quantity has because its magnitude is an array. */
export function quantityArrayMember(ctx: Context, quantity: PintQuantity, name: string): PyValue | undefined {
  // The method sorts in place and gives nothing, unlike the function.
  if (name === 'sort' || !(keepsUnit(name) || DROPS_UNIT.has(name))) return undefined;
  const lead = leadFor(name, quantity);
  const member = arrayMember(ctx, toArray(ctx, lead.plain()), name);
  if (member instanceof Native) return new Native((args) => resultOf(name, lead, callInUnitsOf(lead, member, args)));
  return member === undefined ? undefined : resultOf(name, lead, member);
}

/** What a plain array takes of a value. NumPy strips a quantity of its unit, unless it goes into a single entry. */
export function storable(ctx: Context, array: NdArray, key: PyValue, value: PyValue): PyValue {
  if (!isQuantity(value) || value.powers.length === 0 || value.hasUnknownUnit) return value;
  const keys = key instanceof Seq && key.type === 'tuple' ? key.items : [key];
  if (keys.length === rankOf(array) && keys.every((each) => each instanceof Num)) return value;
  ctx.diagnostics.warn('NumPy drops the unit of a quantity that is stored in a plain array, and does not scale it');
  return value.plain();
}
