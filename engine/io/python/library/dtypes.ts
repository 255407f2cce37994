// NumPy's types of number. Arrays here hold doubles, whole numbers of any size, or bools.
import { copyOf, elementwise, toArray, unwrapped } from '../core/arrays.ts';
import { Namespace, Native, native, nativeClass, spellings, type Members } from '../core/natives.ts';
import { unlinked } from '../core/numbers.ts';
import type { Run } from '../core/run.ts';
import { Num, numOf, type Cell, type NdArray, type NumType, type Value } from '../core/values.ts';

const SINGLE = /^(float(16|32)|f4?|single)$/;
const NARROW = /^(u.*|int(8|16)|i[12]|b)$/;

const nameOf = (dtype: Value): Value | undefined => (dtype instanceof Native ? dtype.className : dtype);

export function dtypeOf(run: Run, dtype: Value, usual: NumType): NumType {
  const name = nameOf(dtype);
  if (typeof name !== 'string') return usual;
  if (SINGLE.test(name))
    run.warn('arithmetic in single precision is done in double here, so numbers may differ in their eighth digit');
  if (NARROW.test(name)) run.warn(`numbers of the type ${name} do not wrap round here when they overflow`);
  return name.startsWith('bool') ? 'bool' : /^(u|i|b$|long$)/.test(name) ? 'int' : 'float';
}

/** A copy in another type. Plain numbers are rounded to single precision if that is the type. */
export function castTo(run: Run, array: NdArray, dtype: Value, usual = array.buffer.type): NdArray {
  const copy = copyOf(run, array, dtypeOf(run, dtype, usual));
  const rounded = (cell: Cell): Cell =>
    typeof cell === 'number' ? Math.fround(cell) : typeof cell.term === 'number' ? Math.fround(cell.term) : cell;
  if (SINGLE.test(String(nameOf(dtype)))) copy.buffer.cells = copy.cells.map(rounded);
  return copy;
}

export function typeMembers(run: Run): Members {
  const cast = (className: string): Native =>
    nativeClass(
      className,
      native('x', (value) => unwrapped(castTo(run, toArray(run, value), className))),
    );
  const single = native('x', (x) =>
    elementwise(run, [x], { linked: (num) => unlinked(run, 'float', [num], Math.fround) }),
  );
  const limits = {
    eps: numOf(Number.EPSILON),
    max: numOf(Number.MAX_VALUE),
    min: numOf(-Number.MAX_VALUE),
    tiny: numOf(2 ** -1022),
  };
  return spellings([
    ['float float_ float64 double floating longdouble float128', cast('float')],
    ['float32', nativeClass('float32', single)],
    ['int int_ int32 int64 intc intp integer', cast('int')],
    ...'int8 int16 uint uint8 uint16 uint32 uint64'.split(' ').map((name) => [name, cast(name)] as const),
    ['bool bool_', cast('bool')],
    ['finfo', native('**', () => new Namespace('finfo', limits))],
    [
      'isscalar',
      native('x', (value) => value instanceof Num || typeof value === 'string' || typeof value === 'boolean'),
    ],
  ]);
}
