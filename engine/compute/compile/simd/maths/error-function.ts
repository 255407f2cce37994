import { ERF_END, ERFC_END, erfTable, scaledErfcTable } from '../../../../base/arithmetic/erf.ts';
import { exponential, LARGEST_EXPONENT } from './exponential.ts';
import { tabulated, UPPER_HALF, type Formula } from './formula.ts';

export const erf: Formula = (code, x) => ({
  value: code.flipBy(tabulated(code, erfTable(), code.lesser(ERF_END, code.abs(x))), x),
  rare: code.ne(x, x),
});

export const erfc: Formula = (code, x) => {
  const vanishes = code.le(ERFC_END, x);
  const rest = code.andNot(code.greater(x, -ERF_END), vanishes);
  const size = code.lesser(Math.sqrt(LARGEST_EXPONENT), code.abs(rest));
  // x² is split into an exact square and the rest.
  const upper = code.and(size, UPPER_HALF);
  const gaussian = exponential(
    code,
    code.neg(code.mul(upper, upper)),
    code.mul(code.sub(upper, size), code.add(upper, size)),
  );
  const tail = code.andNot(code.mul(gaussian, tabulated(code, scaledErfcTable(), size)), vanishes);
  return { value: code.select(code.lt(x, 0), code.sub(2, tail), tail), rare: code.ne(size, code.abs(rest)) };
};
