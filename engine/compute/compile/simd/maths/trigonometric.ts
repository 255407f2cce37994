import { exponentialTerms, inParts, ONE, over, PI, times, toDouble } from '../../../../base/arithmetic/precise.ts';
import { taylorTable } from '../../../../base/arithmetic/taylor-table.ts';
import { once } from '../../../../base/util/memoize.ts';
import type { Operand, Value } from '../assembler.ts';
import { inverseFactorial, pairAt, ROUNDER, tabulated, type Formula, type MathsAssembler } from './formula.ts';

// x = kπ/512 + r, where k is whole. The sine and cosine of the first angle come from a table, and those of r from
// their Taylor series, which for |r| ≤ π/1024 leave out 1e-18 after r⁵. The sum formulae join them.
const STEPS = 1024;
const STEP = (2n * PI) / BigInt(STEPS);
/** Up to here k has 27 bits, so its products with three parts of the step, of 26 bits each, are exact. */
const LARGEST_ANGLE = 5e5;

/** The sine and cosine of each step of a turn, by turning a unit vector. */
const circle = once(() => {
  const terms = exponentialTerms(STEP);
  const [cosine, sine] = [0, 1].map((first) =>
    terms.reduce((sum, term, n) => (n % 2 === first ? sum + (n % 4 < 2 ? term : -term) : sum), 0n),
  );
  const table = new Float64Array(2 * STEPS);
  for (let k = 0, x = ONE, y = 0n; k < STEPS; k++) {
    // On the axes, what is left is rounding error.
    table.set(
      [y, x].map(toDouble).map((value) => (Math.abs(value) < 1e-30 ? 0 : value)),
      2 * k,
    );
    [x, y] = [times(x, cosine) - times(y, sine), times(y, cosine) + times(x, sine)];
  }
  return table;
});

/** The sine of `size`, which is not negative, plus some quarter turns. */
function sineOf(code: MathsAssembler, size: Value, quarters: number): Value {
  const rounded = code.add(code.mul(size, 1 / toDouble(STEP)), ROUNDER);
  const k = code.sub(rounded, ROUNDER);
  const r = inParts(STEP, 33, 59, 85).reduce((rest: Value, part) => code.sub(rest, code.mul(k, part)), size);
  const square = code.mul(r, r);
  const series = (n: number): Operand => code.polynomial(square, [-inverseFactorial(n), inverseFactorial(n + 2)]);
  const sine = code.add(r, code.mul(code.mul(r, square), series(3)));
  const cosineLessOne = code.mul(square, series(2));
  const step = quarters === 0 ? rounded : code.addBits(rounded, BigInt((quarters * STEPS) / 4));
  const [y, x] = pairAt(code, circle(), step);
  return code.add(y, code.add(code.mul(x, sine), code.mul(y, cosineLessOne)));
}

const periodic =
  (finish: (code: MathsAssembler, size: Value, x: Value) => Value): Formula =>
  (code, x) => ({ value: finish(code, code.abs(x), x), rare: code.lt(LARGEST_ANGLE, code.abs(x)) });

export const sin = periodic((code, size, x) => code.flipBy(sineOf(code, size, 0), x));
export const cos = periodic((code, size) => sineOf(code, size, 1));
export const tan = periodic((code, size, x) => code.flipBy(code.div(sineOf(code, size, 0), sineOf(code, size, 1)), x));

/** atan from 0 to 1, from (1 + x²)f″ = −2xf′. */
const arctangents = once(() =>
  taylorTable({
    density: 64,
    degree: 8,
    end: 1,
    from: 'start',
    known: [0n, ONE],
    next(c, x) {
      const n = c.length;
      return -over(2n * BigInt(n - 1) * times(x, c[n - 1]) + BigInt(n - 2) * c[n - 2], BigInt(n) * (ONE + times(x, x)));
    },
  }),
);

/** The angle of the point (x, y) in the first quadrant. A NaN gives some number. */
function angleOf(code: MathsAssembler, x: Operand, y: Operand): Value {
  const slope = code.lesser(1, code.div(code.lesser(x, y), code.greater(x, y)));
  const angle = tabulated(code, arctangents(), slope);
  return code.select(code.lt(x, y), code.sub(Math.PI / 2, angle), angle);
}

/** √(1 − size²), in the form that rounds least. */
function otherSide(code: MathsAssembler, size: Value): Value {
  const rest = code.sub(1, size);
  const nearOne = code.sub(code.add(rest, rest), code.mul(rest, rest));
  return code.sqrt(code.select(code.lt(size, 0.5), code.sub(1, code.mul(size, size)), nearOne));
}

export const atan: Formula = (code, x) => ({
  value: code.flipBy(angleOf(code, 1, code.abs(x)), x),
  rare: code.ne(x, x),
});

export const asin: Formula = (code, x) => {
  const size = code.abs(x);
  return { value: code.flipBy(angleOf(code, otherSide(code, size), size), x), rare: code.not(code.le(size, 1)) };
};

export const acos: Formula = (code, x) => {
  const size = code.abs(x);
  const angle = angleOf(code, size, otherSide(code, size));
  return { value: code.select(code.lt(x, 0), code.sub(Math.PI, angle), angle), rare: code.not(code.le(size, 1)) };
};
