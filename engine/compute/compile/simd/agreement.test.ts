import fc from 'fast-check';
import { expect, test } from 'vitest';
import { UNARY } from '../../../base/arithmetic/operations.ts';
import { polygonTest } from '../../geometry/polygon.ts';
import { givenArray } from '../../runtime/points.ts';
import { quickResource } from '../../runtime/resource.ts';
import {
  add,
  binary,
  call,
  clamp,
  column,
  constant,
  guard,
  input,
  load,
  parameter,
  safe,
  select,
  sub,
  unary,
} from '../expression.ts';
import { plainBackEnd } from '../plain.ts';
import { randomNumbers, runOn, simdKernel } from '../testing.ts';

const AWKWARD = [0, -0, 1, -1, 0.5, 2, 3, 1e-310, 1e300, -1e300, Infinity, -Infinity, NaN];
const EXACT_UNARY = ['neg', 'abs', 'sqrt', 'floor', 'trunc', 'fround', 'asinh', 'atanh'];
const ROUNDED_UNARY = Object.keys(UNARY).filter((op) => op !== 'not' && !EXACT_UNARY.includes(op));

const table = givenArray(Float64Array.from(AWKWARD));
const sumAndProduct = quickResource('sum and product', () => (args, results) => {
  results.set([args[0] + args[1], args[0] * args[1]]);
});
const corners = Float64Array.of(0, 0, 2, 0.5, 1, 1, 0.5, 3, -1, 1);
const shape = { values: corners, columns: 2, rows: 5, resource: givenArray(corners) };
const indexFrom = (a, last) => clamp(unary('floor', a), 0, last);

/** Each makes a step from earlier ones. `pick` takes an entry of a list. */
const NUMBER_MAKERS = [
  ({ pick }) => parameter(pick(AWKWARD)),
  ({ pick }) => constant(pick(AWKWARD)),
  ({ pick, number }) => unary(pick(EXACT_UNARY), number()),
  ({ pick, number }) => binary(pick(['add', 'sub', 'mul', 'div']), number(), number()),
  ({ pick, number }) => binary(pick(['add', 'mul', 'min', 'max']), number(), number()),
  ({ number }) => clamp(number(), 0, number()),
  ({ number, truth }) => select(truth(), number(), number()),
  ({ number, truth }) => select(truth(), unary('asinh', number()), select(truth(), 0, unary('asinh', number()))),
  ({ number, truth }) => guard(number(), truth(), { explain: () => ({ message: 'it fails' }) }),
  ({ number }) => safe(number()),
  ({ truth }) => truth(),
  ({ pick, number }) => load(table, indexFrom(number(), 7), indexFrom(number(), 2), pick([0, 1, 2, 3])),
  ({ pick, number }) => pick(call(sumAndProduct, [number(), number()], 2)),
];
const TRUTH_MAKERS = [
  ({ pick, number }) => binary(pick(['lt', 'le', 'eq']), number(), number()),
  ({ pick, truth }) => binary(pick(['and', 'or', 'xor']), truth(), truth()),
  ({ truth }) => unary('not', truth()),
  ({ pick, truth }) => select(truth(), pick([truth(), 0, 1]), pick([truth(), 0, 1])),
  ({ number }) => polygonTest([number(), number()], shape),
];

/** Stretches that are flat, smooth or scattered, so that whole blocks skip branches and others do not. */
function samples(random, count) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const values = [];
  while (values.length < count) {
    const [level, start] = [pick(AWKWARD), 4 * random() - 2];
    const next = pick([() => level, (_, i) => start + i / 1000, () => pick(AWKWARD), () => 6 * random() - 3]);
    values.push(...Array.from({ length: pick([5, 100, 1500, 2500]) }, next));
  }
  return values.slice(0, count);
}

const inRows = (columns) => Float64Array.from(columns[0].flatMap((_, i) => columns.map((values) => values[i])));

function randomGraph(seed, size, count) {
  const random = randomNumbers(seed);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const series = () => samples(random, count);
  const [single, triple] = [[series()], [series(), series(), series()]].map((columns) => givenArray(inRows(columns)));
  const flags = givenArray(Float64Array.from(series(), (value) => Number(value > 0)));
  const numbers = [input(0), input(1), column(single), column(triple, 3, 1), column(triple, 3, 2)];
  const truths = [constant(1), parameter(0), column(flags)];
  const recent = (list) => () => (random() < 0.5 ? pick(list.slice(-3)) : pick(list));
  const tools = { pick, number: recent(numbers), truth: recent(truths) };
  for (let step = 0; step < size; step++) {
    if (random() < 0.3) truths.push(pick(TRUTH_MAKERS)(tools));
    else numbers.push(pick(NUMBER_MAKERS)(tools));
  }
  const parts = [numbers.at(-1), tools.number(), tools.truth()].slice(0, pick([1, 2, 3]));
  return { parts, tools, points: inRows([series(), series()]) };
}

const graphs = fc
  .tuple(fc.noShrink(fc.nat()), fc.integer({ min: 1, max: 80 }), fc.constantFrom(1, 7, 2048, 4501))
  .map((args) => ({ ...randomGraph(...args), toString: () => `randomGraph(${args})` }));

/** Where the back ends first disagree, or −1. Values at points that fail mean nothing. */
function firstDisagreement(parts, points, agree) {
  const [fast, plain] = [simdKernel, plainBackEnd].map((backEnd) => runOn(backEnd, parts, 2, points));
  expect(fast.failures).toBe(plain.failures);
  return fast.values.findIndex((value, i) => {
    const point = Math.floor(i / parts.length);
    return fast.codes[point] !== plain.codes[point] || (plain.codes[point] === 0 && !agree(value, plain.values[i]));
  });
}

const numRuns = 120;

test('on random graphs of exact steps, the back ends give the same bits and the same faults', () => {
  fc.assert(
    fc.property(graphs, ({ parts, points }) => firstDisagreement(parts, points, Object.is) === -1),
    { seed: 1, numRuns },
  );
});

test('with maths functions on their branches, they agree to rounding', () => {
  const isClose = (a, b) => Object.is(a, b) || Math.abs(a - b) <= 8e-16 * Math.abs(b) + 2e-323;
  fc.assert(
    fc.property(graphs, ({ tools: { pick, number, truth }, points }) => {
      const branches = [unary(pick(ROUNDED_UNARY), number()), binary('pow', number(), number())];
      const parts = [select(truth(), branches[0], select(truth(), branches[1], branches[0]))];
      return firstDisagreement(parts, points, isClose) === -1;
    }),
    { seed: 2, numRuns: numRuns / 2 },
  );
});

test('chains thousands of steps long compile, through loops, passes and branches', () => {
  const points = samples(randomNumbers(3), 2 * 24);
  const links = [
    (value, i) => add(value, parameter(i)),
    (value, i) => unary('asinh', add(value, i)),
    (value, i) => select(binary('lt', input(1), i / 2000), i, unary('asinh', sub(value, 1))),
  ];
  for (const link of links) {
    const chain = Array.from({ length: 5000 }, (_, i) => i).reduce(link, input(0));
    expect(firstDisagreement([chain], points, Object.is)).toBe(-1);
  }
});
