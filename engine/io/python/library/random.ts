// Random numbers are never made up. Each draw is a placeholder, which offers the mean that it would have.
import type { Context } from '../core/context.ts';
import { Namespace, native, NO_OP, type Native } from '../core/natives.ts';
import { Num, Unknown } from '../core/values.ts';

const RANDOM = 'random numbers differ from run to run, so they are not made up';

/** A function that draws numbers, given the mean of those from its first two arguments. */
function draw(ctx: Context, signature: string, mean: (a?: number, b?: number) => number): Native {
  return native(`${signature} **`, (...args) => {
    const drawn = ctx.diagnostics.unknown(RANDOM).derived('random');
    const isKnown = args.every((arg) => arg === null || (arg instanceof Num && arg.value !== undefined));
    if (isKnown) drawn.offer = `Use the mean: ${mean(...args.map((arg) => (arg as Num | null)?.value))}`;
    return drawn;
  });
}

/** Python's `random` and NumPy's, and the generators that they make. */
export function randomModule(ctx: Context): Namespace {
  const module: Namespace = new Namespace(
    'random',
    {
      seed: NO_OP,
      'default_rng RandomState Random': native('**', () => module),
      'rand random random_sample ranf sample': draw(ctx, '', () => 0.5),
      'randn standard_normal': draw(ctx, '', () => 0),
      uniform: draw(ctx, 'low high', (low = 0, high = 1) => (low + high) / 2),
      'normal gauss normalvariate': draw(ctx, 'loc', (centre = 0) => centre),
    },
    (name) => new Unknown(RANDOM, false, name),
  );
  return module;
}
