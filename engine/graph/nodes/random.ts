// A draw is a hash of the position, so it does not depend on the order of the points or on which process holds them.
// Every step is exact in doubles and is one that Underworld's functions have, so an export gives the same numbers.
import { ModelError } from '../../base/model/problem.ts';
import { add, div, mul, parameter, sub, trusted, unary, type Expr } from '../../compute/compile/expression.ts';
import { commonUnits, doubles, scalarDouble } from '../declaration/checks.ts';
import { defineNode, POSITION } from '../declaration/definition.ts';
import { fnOf } from '../declaration/values.ts';

/** Adding this and taking it away rounds a double to a whole number. */
const ROUNDER = 1.5 * 2 ** 52;
/** Positions closer than one over this are the same, whatever their last digits. */
const CELLS = 2 ** 20;
/** Primes below 2²⁶, so that the square of what is left by one is exact. */
export const MODULI = [67_108_859, 67_108_837, 67_108_819, 67_108_777, 67_108_763];
export const AXIS_FACTORS = [41_475_559, 27_797_411, 49_126_213];

interface Arithmetic<T> {
  add(a: T | number, b: T | number): T;
  mul(a: T | number, b: T | number): T;
  div(a: T | number, b: T | number): T;
}

/** Evenly spread between 0 and 1, and never either. */
function hashed<T>({ add: plus, mul: times, div: over }: Arithmetic<T>, stream: T, coordinates: readonly T[]): T {
  const nearest = (value: T): T => plus(plus(value, ROUNDER), -ROUNDER);
  const wrapped = (value: T, modulus: number): T => plus(value, times(nearest(over(value, modulus)), -modulus));
  const [first, second, ...rest] = MODULI;
  // The shift keeps the edges of the cells off round numbers.
  const cells = coordinates.map((x, axis) =>
    times(wrapped(nearest(plus(times(x, CELLS), 0.3183)), first), AXIS_FACTORS[axis]),
  );
  const start = wrapped(
    cells.reduce((sum, cell) => plus(sum, cell), times(stream, 15_485_863)),
    second,
  );
  const mixed = rest.reduce((value, modulus) => wrapped(plus(times(value, value), stream), modulus), start);
  return plus(over(mixed, rest[rest.length - 1]), 0.5);
}

/** Each seed has two streams for each of this many components. */
export const MOST_COMPONENTS = 64;
export const MOST_SEEDS = 1_000_000;
const streamOf = (seed: number, component: number): number =>
  2 * (Math.round(seed) * MOST_COMPONENTS + component) + 12_347;

const PLAIN: Arithmetic<number> = { add: (a, b) => a + b, mul: (a, b) => a * b, div: (a, b) => a / b };

/** What the node gives between 0 and 1, or about 0 with a deviation of 1. */
export function standardDraw(
  isNormal: boolean,
  seed: number,
  component: number,
  position: readonly number[] = [],
): number {
  const [u, v] = [0, 1].map((offset) => hashed(PLAIN, streamOf(seed, component) + offset, position));
  return isNormal ? Math.sqrt(-2 * Math.log(u)) * Math.cos(2 * Math.PI * v) : u;
}

function drawn(isNormal: boolean, stream: number, position: readonly Expr[]): Expr {
  const even = (offset: number): Expr => hashed(EXPRESSIONS, parameter(stream + offset), position);
  // Box and Muller's transform.
  return trusted(
    isNormal ? mul(unary('sqrt', mul(-2, unary('log', even(0)))), unary('cos', mul(2 * Math.PI, even(1)))) : even(0),
  );
}

const EXPRESSIONS: Arithmetic<Expr> = { add, mul, div };

/** The sockets that place and stretch a distribution. */
export const SCALE_SOCKETS = { uniform: ['low', 'high'], normal: ['mean', 'deviation'] } as const;

export const randomNode = defineNode({
  type: 'random',
  title: 'Random',
  family: 'Input',
  help: 'A random number at each position, as for noise that seeds faults or convection. One seed always gives the same draw, here and in Underworld, on any number of processes.',
  keywords: ['noise', 'rand', 'seed', 'perturbation', 'uniform', 'normal', 'gaussian', 'damage'],
  overridable: true,
  inputs: ({ settings }) => [
    ...SCALE_SOCKETS[settings?.distribution === 'normal' ? 'normal' : 'uniform'].map((name, i) => ({
      name,
      default: i,
    })),
    ...(settings?.once === true ? [] : [{ name: 'position', default: POSITION }]),
    {
      name: 'value',
      label: 'instead',
      optional: true,
      placeholder: 'random',
      help: 'A value here takes the place of the draw.',
    },
  ],
  settings: {
    distribution: {
      kind: 'choice',
      label: 'Distribution',
      options: ['uniform', 'normal'],
      default: 'uniform',
      onNode: true,
    },
    seed: {
      kind: 'number',
      label: 'Seed',
      default: 0,
      min: 0,
      max: MOST_SEEDS,
      onNode: true,
      help: 'Two nodes with one seed give the same draw.',
    },
    components: { kind: 'number', label: 'Components', default: 1, min: 1, max: MOST_COMPONENTS },
    once: { kind: 'flag', label: 'One draw for all positions', default: false },
  },
  lower(context) {
    const { distribution, seed, components, once } = context.settings;
    const each = <T>(make: (component: number) => T): T[] => Array.from({ length: components }, (_, i) => make(i));
    if (context.has('value')) {
      const { parts, units } = scalarDouble(context, 'value');
      return fnOf(
        each(() => parts[0]),
        { units },
      );
    }
    const isNormal = distribution === 'normal';
    const ends = SCALE_SOCKETS[distribution].map((socket) => scalarDouble(context, socket));
    const [a, b] = ends.map(({ parts }) => parts[0]);
    const position = once ? [] : doubles(context, 'position').parts;
    if (position.length > AXIS_FACTORS.length)
      throw new ModelError('a position has at most three components', { socket: 'position' });
    const standard = (i: number): Expr =>
      once ? parameter(standardDraw(isNormal, seed, i)) : drawn(isNormal, streamOf(seed, i), position);
    return fnOf(
      each((i) => add(a, mul(isNormal ? b : sub(b, a), standard(i)))),
      { units: commonUnits(context, ends, 'draws between') },
    );
  },
});
