// Random numbers are never made up. Each draw is a placeholder, which offers the mean that it would have.
import { Namespace, native, NOTHING, spellings, type Native } from '../core/natives.ts';
import type { Run } from '../core/run.ts';
import { Num, Opaque } from '../core/values.ts';

const RANDOM = 'random numbers differ from run to run, so they are not made up';

/** A function that draws numbers, given the mean of those from its first two arguments. */
function draw(run: Run, signature: string, mean: (a?: number, b?: number) => number): Native {
  return native(`${signature} **`, (...args) => {
    const drawn = run.unknown(RANDOM).derived('random');
    const isKnown = args.every((arg) => arg === null || (arg instanceof Num && arg.value !== undefined));
    if (isKnown) drawn.offer = `Use the mean: ${mean(...args.map((arg) => (arg as Num | null)?.value))}`;
    return drawn;
  });
}

/** Python's `random` and NumPy's, and the generators that they make. */
export function randomModule(run: Run): Namespace {
  const module: Namespace = new Namespace(
    'random',
    spellings([
      ['seed', NOTHING],
      ['default_rng RandomState Random', native('**', () => module)],
      ['rand random random_sample ranf sample', draw(run, '', () => 0.5)],
      ['randn standard_normal', draw(run, '', () => 0)],
      ['uniform', draw(run, 'low high', (low = 0, high = 1) => (low + high) / 2)],
      ['normal gauss normalvariate', draw(run, 'loc', (centre = 0) => centre)],
    ]),
    () => new Opaque(RANDOM),
  );
  return module;
}
