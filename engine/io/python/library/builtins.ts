import { toArray } from '../core/arrays.ts';
import { refuseVarying } from '../core/columns.ts';
import type { Context } from '../core/context.ts';
import { asIterator, cursorOf, itemsOf, iterate, lengthOf } from '../core/items.ts';
import { isLoopCarried } from '../core/loop-carried.ts';
import { extremeOf } from '../core/nan.ts';
import {
  callValue,
  changing,
  membersNamed,
  Namespace,
  native,
  Native,
  NO_OP,
  passedOver,
  withAliases,
  type Members,
} from '../core/natives.ts';
import { arithmetic, fromNum, retyped, rounded, toNum, unlinked, wholeOf } from '../core/numbers.ts';
import { isTrue, operate, operateOnOne, truthOf } from '../core/operators.ts';
import { ELLIPSIS } from '../core/selection.ts';
import { fixedText, format, show } from '../core/text.ts';
import {
  Dict,
  int,
  list,
  NdArray,
  Num,
  PyError,
  PyObject,
  refuseValue,
  rowsBehind,
  Slice,
  textOf,
  tuple,
  typeNameOf,
  Unknown,
  type PyValue,
  type Seq,
} from '../core/values.ts';
import { Descriptor, Instance, PyClass } from '../interpreter/classes.ts';
import { merged } from '../interpreter/merging.ts';
import { attributeOf, getAttribute, hasAttribute, setAttribute } from './access.ts';
import { reduced } from './axes.ts';
import { sorted } from './collections.ts';
import { openFile } from './files.ts';
import { inPython3AnIterator, iterators, mapped } from './iteration.ts';
import { changeFolder } from './paths.ts';
import { inUnitsOfFirst } from './quantity.ts';
import { classMembers, isInstance, isKind } from './types.ts';

const isScalar = (value: PyValue): boolean =>
  value instanceof Num || value instanceof NdArray || value instanceof Unknown;

const isIterator = (value: PyValue): boolean => Boolean(cursorOf(value)) || typeNameOf(value) === 'file';

function extreme(ctx: Context, which: 'min' | 'max'): Native {
  return new Native(({ positional, named }) => {
    const [only] = positional;
    const array = positional.length === 1 && named.size === 0 ? rowsBehind(only) : undefined;
    if (array) return reduced(ctx, which, array, null);
    const items = positional.length === 1 ? itemsOf(ctx, only) : positional;
    const key = named.get('key') ?? null;
    if (items.length === 0 && named.has('default')) return named.get('default') as PyValue;
    if (items.length === 0) throw new PyError('ValueError', `${which}() is given nothing`);
    if (key === null && items.every(isScalar)) return items.map(toNum).reduce((a, b) => pickNumber(ctx, which, a, b));
    const rank = (item: PyValue): PyValue => (key === null ? item : callValue(ctx, key, item));
    const ranked = items.map((item) => [item, rank(item)]);
    const [best] = ranked.reduce((a, b) => {
      const beats = truthOf(ctx, operate(ctx, which === 'min' ? '<' : '>', b[1], a[1]));
      return typeof beats === 'boolean' ? (beats ? b : a) : b.map((part, i) => merged(beats, part, a[i]) as PyValue);
    });
    return best;
  });
}

/** Python's `min` and `max` give one of their arguments, with its type. Nothing beats a NaN that comes first. */
function pickNumber(ctx: Context, which: string, a: Num, b: Num): Num {
  ctx.budget.spend(2);
  const { type, value, term, place } = extremeOf(ctx, which, a, b, [a]);
  return new Num(value === undefined ? type : (value === a.value ? a : b).type, value, term, { place });
}

/** Python's `round` goes by a float's exact digits, where NumPy's first multiplies it. Python 2 takes a half away from 0. */
function round(ctx: Context, num: Num, given: PyValue): Num {
  const digits = wholeOf(ctx, given ?? false);
  const usual = retyped(rounded(ctx, num, digits), ctx.isPython2 ? 'float' : given === null ? 'int' : num.type);
  if (num.value === undefined || digits < 0 || digits > 20 || ctx.flow.isUnlinked) return usual;
  const exact = Number(ctx.isPython2 ? num.value.toFixed(digits) : fixedText(num.value, digits));
  return exact === usual.value ? usual : unlinked(ctx, usual.type, [num], () => exact);
}

function anyOrAll(ctx: Context, which: 'any' | 'all'): Native {
  return native('items', (items) => {
    if (items instanceof NdArray) return reduced(ctx, which, items, null);
    const truths = itemsOf(ctx, items).map((item) => toNum(truthOf(ctx, item)));
    return fromNum(truths.reduce((a, b) => arithmetic(ctx, which === 'any' ? '|' : '&', a, b), toNum(which === 'all')));
  });
}

const UNREAD =
  'ascii bin bytearray bytes complex delattr hash hex id memoryview oct NotImplemented Warning UserWarning DeprecationWarning FutureWarning RuntimeWarning';

/** These need their caller's frame, so the interpreter answers them. */
export const LOCALS = new Namespace('locals', {});
export const SUPER = new Namespace('super', {});
export const EXEC = new Namespace('exec', {});
export const EXECFILE = new Namespace('execfile', {});
export const EXIT = new Namespace('exit', {});

export function builtins(ctx: Context, globals: Dict): Members {
  const descriptor = (kind: Descriptor['typeName']): Native =>
    native('fget fset', (target, setter) => Object.assign(new Descriptor(kind, target), { setter }));
  const refused = (why: string): Native => native('**', () => ctx.diagnostics.unknown(why));
  function has(owner: PyValue, name: PyValue): boolean | Unknown {
    if (owner instanceof Unknown) return owner.derived();
    if (
      owner instanceof PyObject &&
      owner.isScripted &&
      isLoopCarried(ctx, attributeOf(ctx, owner, textOf(name)) ?? null)
    )
      refuseVarying(ctx);
    return (
      hasAttribute(ctx, owner, textOf(name)) ??
      ctx.diagnostics.unknown(`whether this ${typeNameOf(owner)} has the attribute ${textOf(name)} is not read`)
    );
  }

  return {
    ...classMembers(ctx),
    ...iterators(ctx),
    ...withAliases({
      'print display help': NO_OP,
      'exit quit': EXIT,
      'eval compile __import__': native('**', () =>
        Object.assign(ctx.diagnostics.unknown('code that is made from text is not read'), { isForeign: true }),
      ),
      'input raw_input': refused('what a user types is not known'),
    }),
    ...membersNamed(UNREAD, (name) => () => new Unknown(`it uses ${name}, which is not read`, false, name)),
    globals: native('', () => globals),
    locals: LOCALS,
    super: SUPER,
    exec: EXEC,
    execfile: EXECFILE,
    Ellipsis: ELLIPSIS,
    open: openFile(ctx),
    __chdir__: changeFolder(ctx),
    get_ipython: passedOver('a notebook command'),
    len: native('items', (items) => lengthOf(ctx, items)),
    abs: native('x', (value) => operateOnOne(ctx, 'abs', value)),
    pow: native('base exp', (a, b) => operate(ctx, '**', a, b)),
    divmod: native('a b', (a, b) => tuple([operate(ctx, '//', a, b), operate(ctx, '%', a, b)])),
    round: native('number ndigits', (value, digits) => inUnitsOfFirst([value], (x) => round(ctx, toNum(x), digits))),
    min: extreme(ctx, 'min'),
    max: extreme(ctx, 'max'),
    any: anyOrAll(ctx, 'any'),
    all: anyOrAll(ctx, 'all'),
    sum: native('items start', (items, start) =>
      items instanceof NdArray && start === null
        ? reduced(ctx, 'sum', toArray(ctx, items), int(0))
        : itemsOf(ctx, items).reduce((total, item) => operate(ctx, '+', total, item), start ?? int(0)),
    ),
    sorted: native('items key reverse', (items, key, reverse) => list(sorted(ctx, itemsOf(ctx, items), key, reverse))),
    reversed: native('items', (items) => asIterator(ctx, list(itemsOf(ctx, items).toReversed()))),
    map: new Native(({ positional: [callee, ...sources] }) => {
      const rows = callValue(ctx, iterators(ctx).zip as PyValue, ...sources);
      const results = mapped(ctx, rows, (items) => callValue(ctx, callee, ...(items as Seq).items));
      return inPython3AnIterator(ctx, results);
    }),
    filter: native('test items', (test, items) => {
      const passes = (item: PyValue): boolean => isTrue(ctx, test === null ? item : callValue(ctx, test, item));
      return inPython3AnIterator(ctx, list(itemsOf(ctx, items).filter(passes)));
    }),
    reduce: native('function items initial', (callee, items, initial) => {
      const [first = null, ...rest] = [...(initial === null ? [] : [initial]), ...itemsOf(ctx, items)];
      return rest.reduce((total, item) => callValue(ctx, callee, total, item), first);
    }),
    iter: native('items', (items) => (isIterator(items) ? items : asIterator(ctx, list(itemsOf(ctx, items))))),
    next: new Native(({ positional: [items = null, fallback] }) => {
      if (!isIterator(items)) refuseValue(items, 'an iterator');
      const { value = fallback } = cursorOf(items)?.taken === Infinity ? {} : iterate(ctx, items).next();
      if (value === undefined) throw new PyError('StopIteration', 'the iterator has no more items');
      return value as PyValue;
    }),
    slice: new Native(({ positional }) => new Slice(positional.length === 1 ? [null, ...positional] : positional)),
    ord: native('c', (text) => int(textOf(text).codePointAt(0) ?? 0)),
    chr: native('i', (code) => String.fromCharCode(wholeOf(ctx, code))),
    repr: native('value', (value) => show(ctx, value)),
    format: native('value spec', (value, spec) => format(ctx, value, textOf(spec ?? ''))),
    isinstance: native('value type', isInstance),
    issubclass: native('own type', (own, type) =>
      own instanceof PyClass
        ? own.isKindOf(type)
        : own instanceof Native && type instanceof Native && isKind(own.className ?? '', type),
    ),
    callable: native('value', (value) =>
      value instanceof Unknown
        ? value.derived()
        : value instanceof Instance
          ? value.type.find('__call__') !== undefined
          : value instanceof PyObject && Boolean(value.call),
    ),
    hasattr: native('owner name', has),
    getattr: new Native(({ positional: [owner = null, name = null, fallback] }) => {
      const found = fallback === undefined || has(owner, name);
      const isRead = found instanceof Unknown && attributeOf(ctx, owner, textOf(name)) instanceof PyObject;
      return found === true || isRead ? getAttribute(ctx, owner, textOf(name)) : found || (fallback as PyValue);
    }),
    setattr: changing(
      native('owner name value', (owner, name, value) => setAttribute(ctx, owner, textOf(name), value)),
    ),
    vars: native('owner', (owner) =>
      owner === null ? globals : owner instanceof Dict ? owner : getAttribute(ctx, owner, '__dict__'),
    ),
    dir: native('owner', (owner) =>
      owner instanceof Namespace
        ? list(Object.keys(owner.members).toSorted())
        : ctx.diagnostics.unknown('dir() is read only on a module'),
    ),
    property: descriptor('property'),
    staticmethod: descriptor('staticmethod'),
    classmethod: descriptor('classmethod'),
  };
}
