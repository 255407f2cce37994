import { toArray } from '../core/arrays.ts';
import { isCarried } from '../core/carried.ts';
import { refuseMany } from '../core/columns.ts';
import { asIterator, cursorOf, itemsOf, iterate, lengthOf } from '../core/items.ts';
import { extremeOf } from '../core/nan.ts';
import { callValue, Namespace, native, Native, NOTHING, passedOver, spellings, type Members } from '../core/natives.ts';
import { arithmetic, fromNum, retyped, rounded, toNum, unlinked, wholeOf } from '../core/numbers.ts';
import { isTrue, operate, operateOnOne, truthOf } from '../core/operators.ts';
import { ELLIPSIS } from '../core/picks.ts';
import type { Run } from '../core/run.ts';
import { fixedText, format, show } from '../core/text.ts';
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
  rowsBehind,
  Slice,
  textOf,
  tuple,
  typeNameOf,
  type Seq,
  type Value,
} from '../core/values.ts';
import { Descriptor, PyClass } from '../interpreter/classes.ts';
import { merged } from '../interpreter/merging.ts';
import { attributeOf, getAttribute, setAttribute } from './access.ts';
import { reduced } from './axes.ts';
import { sorted } from './collections.ts';
import { openFile } from './files.ts';
import { inPython3AnIterator, iterators, mapped } from './iteration.ts';
import { inUnitsOfFirst } from './quantity.ts';
import { classMembers, isInstance, isKind } from './types.ts';

const isScalar = (value: Value): boolean => value instanceof Num || value instanceof NdArray || value instanceof Opaque;

const isIterator = (value: Value): boolean => Boolean(cursorOf(value)) || typeNameOf(value) === 'file';

function extreme(run: Run, which: 'min' | 'max'): Native {
  return new Native(({ positional, named }) => {
    const [only] = positional;
    const array = positional.length === 1 && named.size === 0 ? rowsBehind(only) : undefined;
    if (array) return reduced(run, which, array, null);
    const items = positional.length === 1 ? itemsOf(run, only) : positional;
    const key = named.get('key') ?? null;
    if (items.length === 0 && named.has('default')) return named.get('default') as Value;
    if (items.length === 0) throw new PyError('ValueError', `${which}() is given nothing`);
    if (key === null && items.every(isScalar)) return items.map(toNum).reduce((a, b) => pickNumber(run, which, a, b));
    const rank = (item: Value): Value => (key === null ? item : callValue(run, key, item));
    const ranked = items.map((item) => [item, rank(item)]);
    const [best] = ranked.reduce((a, b) => {
      const beats = truthOf(run, operate(run, which === 'min' ? '<' : '>', b[1], a[1]));
      return typeof beats === 'boolean' ? (beats ? b : a) : b.map((part, i) => merged(beats, part, a[i]) as Value);
    });
    return best;
  });
}

/** Python's `min` and `max` give one of their arguments, with its type. Nothing beats a NaN that comes first. */
function pickNumber(run: Run, which: string, a: Num, b: Num): Num {
  run.spend(2);
  const { type, value, term, place } = extremeOf(run, which, a, b, [a]);
  return new Num(value === undefined ? type : (value === a.value ? a : b).type, value, term, { place });
}

/** Python's `round` goes by a float's exact digits, where NumPy's first multiplies it. Python 2 takes a half away from 0. */
function round(run: Run, num: Num, given: Value): Num {
  const digits = wholeOf(run, given ?? false);
  const usual = retyped(rounded(run, num, digits), run.isPython2 ? 'float' : given === null ? 'int' : num.type);
  if (num.value === undefined || digits < 0 || digits > 20 || run.isUnlinked) return usual;
  const exact = Number(run.isPython2 ? num.value.toFixed(digits) : fixedText(num.value, digits));
  return exact === usual.value ? usual : unlinked(run, usual.type, [num], () => exact);
}

function anyOrAll(run: Run, which: 'any' | 'all'): Native {
  return native('items', (items) => {
    if (items instanceof NdArray) return reduced(run, which, items, null);
    const truths = itemsOf(run, items).map((item) => toNum(truthOf(run, item)));
    return fromNum(truths.reduce((a, b) => arithmetic(run, which === 'any' ? '|' : '&', a, b), toNum(which === 'all')));
  });
}

export function builtins(run: Run, globals: Dict): Members {
  const descriptor = (kind: Descriptor['typeName']): Native =>
    native('fget fset', (target, setter) => Object.assign(new Descriptor(kind, target), { setter }));
  const refused = (why: string): Native => native('**', () => run.unknown(why));
  return {
    ...classMembers(run),
    ...iterators(run),
    ...spellings([
      ['print display help', NOTHING],
      ['exit quit', refused('the script stops here; the rest is read all the same')],
      ['eval exec execfile compile __import__', refused('code that is made from text is not read')],
      ['input raw_input', refused('what a user types is not known')],
      ['globals locals', native('', () => globals)],
    ]),
    Ellipsis: ELLIPSIS,
    open: openFile(run),
    get_ipython: passedOver('a notebook command'),
    len: native('items', (items) => lengthOf(run, items)),
    abs: native('x', (value) => operateOnOne(run, 'abs', value)),
    pow: native('base exp', (a, b) => operate(run, '**', a, b)),
    divmod: native('a b', (a, b) => tuple([operate(run, '//', a, b), operate(run, '%', a, b)])),
    round: native('number ndigits', (value, digits) => inUnitsOfFirst([value], (x) => round(run, toNum(x), digits))),
    min: extreme(run, 'min'),
    max: extreme(run, 'max'),
    any: anyOrAll(run, 'any'),
    all: anyOrAll(run, 'all'),
    sum: native('items start', (items, start) =>
      items instanceof NdArray && start === null
        ? reduced(run, 'sum', toArray(run, items), int(0))
        : itemsOf(run, items).reduce((total, item) => operate(run, '+', total, item), start ?? int(0)),
    ),
    sorted: native('items key reverse', (items, key, reverse) => list(sorted(run, itemsOf(run, items), key, reverse))),
    reversed: native('items', (items) => asIterator(run, list(itemsOf(run, items).toReversed()))),
    map: new Native(({ positional: [callee, ...sources] }) => {
      const rows = callValue(run, iterators(run).zip as Value, ...sources);
      return inPython3AnIterator(
        run,
        mapped(run, rows, (items) => callValue(run, callee, ...(items as Seq).items)),
      );
    }),
    filter: native('test items', (test, items) => {
      const passes = (item: Value): boolean => isTrue(run, test === null ? item : callValue(run, test, item));
      return inPython3AnIterator(run, list(itemsOf(run, items).filter(passes)));
    }),
    reduce: native('function items initial', (callee, items, initial) => {
      const [first = null, ...rest] = [...(initial === null ? [] : [initial]), ...itemsOf(run, items)];
      return rest.reduce((total, item) => callValue(run, callee, total, item), first);
    }),
    iter: native('items', (items) => (isIterator(items) ? items : asIterator(run, list(itemsOf(run, items))))),
    next: new Native(({ positional: [items = null, fallback] }) => {
      if (!isIterator(items)) refuseValue(items, 'an iterator');
      const { value = fallback } = cursorOf(items)?.taken === Infinity ? {} : iterate(run, items).next();
      if (value === undefined) throw new PyError('StopIteration', 'the iterator has no more items');
      return value as Value;
    }),
    slice: new Native(({ positional }) => new Slice(positional.length === 1 ? [null, ...positional] : positional)),
    ord: native('c', (text) => int(textOf(text).codePointAt(0) ?? 0)),
    chr: native('i', (code) => String.fromCharCode(wholeOf(run, code))),
    repr: native('value', (value) => show(run, value)),
    format: native('value spec', (value, spec) => format(run, value, textOf(spec ?? ''))),
    isinstance: native('value type', isInstance),
    issubclass: native('own type', (own, type) =>
      own instanceof PyClass
        ? own.isKindOf(type)
        : own instanceof Native && type instanceof Native && isKind(own.className ?? '', type),
    ),
    callable: native('value', (value) => value instanceof PyObject && Boolean(value.call)),
    hasattr: native('owner name', (owner, name) => {
      if (owner instanceof Opaque) return owner.derived();
      const value = attributeOf(run, owner, textOf(name));
      return value !== undefined && isCarried(run, value) ? refuseMany(run) : value !== undefined;
    }),
    getattr: new Native(({ positional: [owner = null, name = null, fallback] }) =>
      fallback !== undefined && attributeOf(run, owner, textOf(name)) === undefined
        ? fallback
        : getAttribute(run, owner, textOf(name)),
    ),
    setattr: native('owner name value', (owner, name, value) => setAttribute(run, owner, textOf(name), value)),
    vars: native('owner', (owner) =>
      owner === null ? globals : owner instanceof Dict ? owner : getAttribute(run, owner, '__dict__'),
    ),
    dir: native('owner', (owner) =>
      owner instanceof Namespace
        ? list(Object.keys(owner.members).toSorted())
        : run.unknown('dir() is read only on a module'),
    ),
    property: descriptor('property'),
    staticmethod: descriptor('staticmethod'),
    classmethod: descriptor('classmethod'),
  };
}
