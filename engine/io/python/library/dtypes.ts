// NumPy's types of number. Arrays here hold doubles, whole numbers of any size, or bools.
import { copyOf, elementwise, toArray, unwrapped } from '../core/arrays.ts';
import type { Context } from '../core/context.ts';
import { membersNamed, moduleOf, native, Native, nativeClass, withAliases, type Members } from '../core/natives.ts';
import { unlinked } from '../core/numbers.ts';
import {
  Num,
  numOf,
  refuseValue,
  Unknown,
  type Cell,
  type NdArray,
  type NumType,
  type PyValue,
} from '../core/values.ts';

const SINGLE = /^(float(16|32)|f4?|single)$/;
const NARROW = /^(u.*|int(8|16)|i[12]|b)$/;

const nameOf = (dtype: PyValue): PyValue | undefined => (dtype instanceof Native ? dtype.className : dtype);

export function dtypeOf(ctx: Context, dtype: PyValue, usual: NumType): NumType {
  const name = nameOf(dtype);
  if (dtype === null) return usual;
  if (typeof name !== 'string' || !/^[<=]?(bool_?|u?int\d*|long|float\d*|double|single|[dbl?]|[fiu]\d?)$/.test(name))
    return dtype instanceof Unknown
      ? dtype.refuse()
      : name === 'object'
        ? usual
        : refuseValue(dtype, 'a type of real number');
  if (SINGLE.test(name))
    ctx.diagnostics.warn(
      'arithmetic in single precision is done in double here, so numbers may differ in their eighth digit',
    );
  if (NARROW.test(name)) ctx.diagnostics.warn(`numbers of the type ${name} do not wrap round here when they overflow`);
  return /^(bool|\?)/.test(name) ? 'bool' : /^[<=]?(u|i|b$|l)/.test(name) ? 'int' : 'float';
}

/** A copy in another type. Plain numbers are rounded to single precision if that is the type. */
export function castTo(ctx: Context, array: NdArray, dtype: PyValue, usual = array.buffer.type): NdArray {
  const copy = copyOf(ctx, array, dtypeOf(ctx, dtype, usual));
  const rounded = (cell: Cell): Cell =>
    typeof cell === 'number' ? Math.fround(cell) : typeof cell.term === 'number' ? Math.fround(cell.term) : cell;
  if (SINGLE.test(String(nameOf(dtype)))) copy.buffer.cells = copy.cells.map(rounded);
  return copy;
}

export function typeMembers(ctx: Context): Members {
  const castAs = (name: string): Native => native('x', (value) => unwrapped(castTo(ctx, toArray(ctx, value), name)));
  const cast = (name: string): Native => nativeClass(name, castAs(name));
  const single = native('x', (x) => elementwise(ctx, [x], (num) => unlinked(ctx, 'float', [num], Math.fround)));
  const limits = {
    eps: numOf(Number.EPSILON),
    max: numOf(Number.MAX_VALUE),
    min: numOf(-Number.MAX_VALUE),
    tiny: numOf(2 ** -1022),
  };
  return withAliases({
    'float float_ float64 double floating longdouble float128': cast('float'),
    float32: nativeClass('float32', single),
    'int int_ int32 int64 intc intp integer': cast('int'),
    ...membersNamed('int8 int16 uint uint8 uint16 uint32 uint64', cast),
    'bool bool_': cast('bool'),
    finfo: native('dtype', (type) =>
      /^(float(64)?|double|d|f8)$/.test(String(nameOf(type)))
        ? moduleOf('numpy.finfo', limits)
        : ctx.diagnostics.unknown('only the limits of a double are read'),
    ),
    isscalar: native('x', (value) => value instanceof Num || typeof value === 'string' || typeof value === 'boolean'),
  });
}
