// Python's own classes, and the tests of what belongs to them.
import { ModelError } from '../../../base/model/problem.ts';
import { copyOf } from '../core/arrays.ts';
import type { Context } from '../core/context.ts';
import { advance, cursorOf, itemsOf, mappedDict, setOf } from '../core/items.ts';
import { callWith, membersNamed, native, Native, nativeClass, NO_OP, type Members } from '../core/natives.ts';
import { converted, linkable, toNum } from '../core/numbers.ts';
import { truthOf } from '../core/operators.ts';
import { listedRows } from '../core/point-lists.ts';
import { show } from '../core/text.ts';
import {
  asBuiltIn,
  Dict,
  Num,
  numOf,
  PyError,
  refuseValue,
  rowsBehind,
  Seq,
  textOf,
  typeNameOf,
  Unknown,
  type NumType,
  type PyValue,
} from '../core/values.ts';
import { Instance, PyClass } from '../interpreter/classes.ts';
import { dictFrom, dictMethod } from './collections.ts';
import { LazyIterable, mapped, symbolicItemOf } from './iteration.ts';
import { PintQuantity } from './quantity.ts';

/** The classes, other than its own, that an object of the library belongs to. */
const KINDS: Record<string, string> = {
  bool: 'int',
  MeshVariable: 'Function',
  SwarmVariable: 'Function',
  constant: 'Function',
  Polygon: 'Function',
  FeMesh_Cartesian: 'FeMesh',
  Model: 'Material',
};

export const isKind = (name: string, { className = '' }: Native): boolean =>
  [name, name.startsWith('Sol') ? '_SolBase' : KINDS[name], 'object'].includes(className);

export function isInstance(value: PyValue, type: PyValue): boolean {
  if (type instanceof Unknown) type.refuse();
  if (value instanceof Unknown) value.refuse();
  if (type instanceof Seq) return type.items.some((each) => isInstance(value, each));
  if (value instanceof Instance && value.type.isKindOf(type)) return true;
  if (type instanceof PyClass)
    return value instanceof Dict && value.inherited ? refuseValue(value, 'an object of a known class') : false;
  if (!(type instanceof Native && type.className))
    throw new ModelError('which objects belong to this class is not read');
  if (value instanceof Instance && value.type.find('_asdict') && type.className === 'tuple') return true;
  return isKind(typeNameOf(value), type);
}

function numberClass(ctx: Context, type: NumType): Native {
  const make = native('x', (value) => {
    if (value instanceof PintQuantity) return converted(ctx, value.pure(), type);
    if (value instanceof Unknown && value.isInert) return value;
    if (type === 'bool') return truthOf(ctx, value);
    if (typeof value !== 'string') {
      const num = toNum(value ?? false);
      return asBuiltIn(converted(ctx, num.type === type ? num : linkable(ctx, num), type));
    }
    const number = Number(value.replace(/^\s*([-+]?)inf(inity)?\s*$/i, '$1Infinity').trim() || 'x');
    const isSound = type === 'int' ? /^\s*[-+]?\d+\s*$/.test(value) : !Number.isNaN(number) || /^nan$/i.test(value);
    if (!isSound) throw new PyError('ValueError', `"${value.slice(0, 40)}" is not a number`);
    return asBuiltIn(numOf(number, type));
  });
  return nativeClass(type, make);
}

const ERRORS =
  'Exception BaseException ValueError TypeError KeyError IndexError NameError ImportError ModuleNotFoundError IOError OSError ' +
  'FileNotFoundError RuntimeError AttributeError ZeroDivisionError LookupError ArithmeticError AssertionError NotImplementedError OverflowError StopIteration SystemExit KeyboardInterrupt';

/** Its rows can then be kept as those of an array, and so stay functions of position. */
function isZipOfColumns(ctx: Context, items: PyValue): boolean {
  const row = items instanceof LazyIterable ? symbolicItemOf(ctx, items)?.item : undefined;
  return row instanceof Seq && row.items.every((item) => item instanceof Num && item.type === 'float');
}

export function classMembers(ctx: Context): Members {
  const sequence = (type: 'list' | 'tuple'): Native =>
    native('items', (items) => {
      if (type === 'list' && isZipOfColumns(ctx, items)) return mapped(ctx, items, (row) => row);
      const array = type === 'list' && !cursorOf(items)?.taken ? rowsBehind(items) : undefined;

      if (!array?.over) return new Seq(type, items === null ? [] : itemsOf(ctx, items));
      advance(ctx, cursorOf(items));
      return new Seq(type, listedRows(ctx, copyOf(ctx, array)));
    });
  const makers: Record<string, Native> = {
    list: sequence('list'),
    tuple: sequence('tuple'),
    set: native('items', (items) => setOf(ctx, items === null ? [] : itemsOf(ctx, items))),
    dict: new Native((args) => dictFrom(ctx, args)),
    str: new Native(({ positional: [value = ''] }) => show(ctx, value)),
    object: native('', () => new Instance(ctx, new PyClass(ctx, 'object', [], new Map()))),
    ...Object.fromEntries(ERRORS.split(' ').map((name) => [name, native('**', () => name)])),
    ...Object.fromEntries((['int', 'float', 'bool'] as const).map((type) => [type, numberClass(ctx, type)])),
  };
  const named = Object.fromEntries(Object.entries(makers).map(([name, make]) => [name, nativeClass(name, make)]));
  const typeOf = (value: PyValue): PyValue => {
    if (value instanceof Unknown) return value.derived();
    const name = typeNameOf(value);
    return value instanceof Instance ? value.type : (named[name] ??= nativeClass(name));
  };
  const unbound = (name: string): Native =>
    new Native(({ positional: [self = null, ...positional], named: keywords }) => {
      const method = dictMethod(ctx, self instanceof Dict ? self : refuseValue(self, 'a dictionary'), name);
      return callWith(method ?? null, { positional, named: keywords });
    });
  named.dict.members = {
    ...membersNamed('__init__ __getitem__ __setitem__ get', unbound),
    __delitem__: unbound('pop'),
    fromkeys: native('keys value', (keys, value) => mappedDict(ctx, itemsOf(ctx, keys), (key) => [key, value])),
  };
  named.object.members = {
    __init__: NO_OP,
    __setattr__: native('self name value', (self, name, value) =>
      self instanceof Instance ? self.store(textOf(name), value) : refuseValue(self, 'an object'),
    ),
  };
  const { set, str } = named;
  return { ...named, frozenset: set, unicode: str, basestring: str, long: named.int, type: native('value', typeOf) };
}
