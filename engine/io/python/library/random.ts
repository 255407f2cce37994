// Python's `random` and NumPy's. Each draw becomes a Random node, with numbers of its own.
import { ModelError } from '../../../base/model/problem.ts';
import { productOf } from '../../../compute/mesh/grid.ts';
import { MOST_COMPONENTS, MOST_SEEDS, SCALE_SOCKETS, standardDraw } from '../../../graph/nodes/random.ts';
import { arrayOf, elementwise, shapeOf, steps, toArray, unwrapped } from '../core/arrays.ts';
import { concretize, refuseVarying } from '../core/columns.ts';
import type { Context } from '../core/context.ts';
import { moduleOf, Namespace, native, Native } from '../core/natives.ts';
import { applyFunction, doubleTerm, retyped, wholeOf } from '../core/numbers.ts';
import { operate } from '../core/operators.ts';
import { componentsOf, sym } from '../core/terms.ts';
import { int, NdArray, Num, numOf, Seq, type PyValue } from '../core/values.ts';
import { lengthsOf } from '../core/views.ts';

const OWN_DRAW =
  "these random numbers are Lithograph's own draw: they have the script's distribution, but not Python's values";
/** After so many single draws, the rest are plain numbers and get no nodes. */
const MOST_NODES = 64;

type Distribution = keyof typeof SCALE_SOCKETS;

/** A generator. Seeding it again starts the same draws again. */
class Stream {
  readonly #ctx: Context;
  #seed: number;
  #draws = 0;
  #forks = 0;

  constructor(ctx: Context, seed: number) {
    this.#ctx = ctx;
    this.#seed = seed;
  }

  /** Any seed will do where the script's is not known, since the draw is not Python's anyway. */
  reseed(given: PyValue): void {
    if (!(given instanceof Num) || given.value === undefined) return;
    this.#ctx.links.lose(given.term);
    [this.#seed, this.#draws] = [Math.abs(Math.trunc(given.value)), 0];
  }

  /** A seed for another generator, whose draws differ from this one's. */
  fork(): number {
    return this.#seed + 37 * ++this.#forks;
  }

  /** `lengths` is the shape of the result, and `a` and `b` fill the distribution's sockets. */
  draw(distribution: Distribution, lengths: readonly PyValue[], a: PyValue = numOf(0), b: PyValue = numOf(1)): PyValue {
    const ctx = this.#ctx;
    const isNormal = distribution === 'normal';
    if (!(a instanceof Num && b instanceof Num) || a.place || b.place) {
      const [start, other] = [a, b].map((end) => (end instanceof Seq ? toArray(ctx, end) : end));
      const spread = isNormal ? other : operate(ctx, '-', other, start);
      const whole = operate(ctx, '+', start, spread);
      const shape = lengths.length === 0 && whole instanceof NdArray ? shapeOf(whole) : lengths;
      return operate(ctx, '+', start, operate(ctx, '*', spread, this.draw(distribution, shape)));
    }
    ctx.diagnostics.warn(OWN_DRAW);
    const over = lengths[0] instanceof Num ? lengths[0].countOf : undefined;
    const place =
      over?.place ??
      (ctx.flow.isIn('symbolicLoop') || ctx.flow.isIn('perPoint')
        ? (ctx.flow.points ?? refuseVarying(ctx))
        : undefined);
    const shape = lengths.slice(over ? 1 : 0).map((length) => wholeOf(ctx, length));
    const size = productOf(shape);
    ctx.budget.allocate(size, 3);
    const turn = this.#draws++;
    const seed = (this.#seed + 1009 * turn) % MOST_SEEDS;
    const valueOf = (standard: number): number =>
      concretize(ctx, a) + (concretize(ctx, b) - (isNormal ? 0 : concretize(ctx, a))) * standard;
    if (!place && (size > MOST_COMPONENTS || size === 0 || turn >= MOST_NODES || ctx.flow.isUnlinked))
      return unwrapped(
        arrayOf(
          'float',
          steps(size, 1).map((i) => valueOf(standardDraw(isNormal, seed, 0, [i, turn]))),
          shape,
        ),
      );
    if (size > MOST_COMPONENTS)
      throw new ModelError(`more than ${MOST_COMPONENTS} random numbers for each point are not read`);

    const [low, high] = SCALE_SOCKETS[distribution];
    const settings = { distribution, seed, ...(size > 1 && { components: size }), ...(!place && { once: true }) };
    const node = sym('random', { [low]: doubleTerm(a), [high]: doubleTerm(b) }, { settings, usualName: 'random' });
    const known = (i: number): number | undefined =>
      place || a.value === undefined || b.value === undefined
        ? undefined
        : a.value + (isNormal ? b.value : b.value - a.value) * standardDraw(isNormal, seed, i);
    return unwrapped(
      arrayOf(
        'float',
        componentsOf(node, size).map((part, i) => new Num('float', known(i), part, { place })),
        shape,
        over,
      ),
    );
  }
}

function generator(ctx: Context, isNumpy: boolean, stream: Stream): Namespace {
  const shape = (size: PyValue): PyValue[] => (size === null ? [] : lengthsOf(ctx, size));
  const standard = (distribution: Distribution): Native =>
    native('size', (size) => stream.draw(distribution, shape(size)));
  const byLengths = (distribution: Distribution): Native =>
    new Native(({ positional }) => stream.draw(distribution, positional));
  const scaled = (distribution: Distribution, names: string): Native =>
    native(`${names} size`, (a, b, size) => stream.draw(distribution, shape(size), a ?? undefined, b ?? undefined));
  /** Whole numbers from `low` up to `high`, and `extra` more. */
  const whole = (extra: number): Native =>
    native('low high size', (low, high, size) => {
      const [start, stop] = high === null ? [int(0), low] : [low, high];
      const drawn = stream.draw('uniform', shape(size), start, operate(ctx, '+', stop, int(extra)));
      return elementwise(ctx, [drawn], (num) => retyped(applyFunction(ctx, 'floor', num), 'int'));
    });
  const another = native('seed', (seed) => {
    const own = new Stream(ctx, stream.fork());
    own.reseed(seed);
    return generator(ctx, isNumpy, own);
  });
  const shared = {
    seed: native('seed', (seed) => stream.reseed(seed)),
    random: standard('uniform'),
    uniform: scaled('uniform', 'low|a high|b'),
  };
  if (!isNumpy)
    return moduleOf('random', {
      ...shared,
      Random: another,
      'gauss normalvariate': scaled('normal', 'mu sigma'),
      randint: whole(1),
    });
  return moduleOf('numpy.random', {
    ...shared,
    'default_rng RandomState': another,
    rand: byLengths('uniform'),
    randn: byLengths('normal'),
    'random_sample ranf sample': standard('uniform'),
    standard_normal: standard('normal'),
    normal: scaled('normal', 'loc scale'),
    'randint integers': whole(0),
  });
}

export const randomModule = (ctx: Context, isNumpy: boolean): Namespace =>
  generator(ctx, isNumpy, new Stream(ctx, isNumpy ? 0 : 500));
