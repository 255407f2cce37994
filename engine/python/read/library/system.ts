// A script's surroundings: it runs as rank 0 of 1, with no arguments and no environment.
import {
  callValue,
  moduleOf,
  Namespace,
  native,
  Native,
  NOTHING,
  passedOver,
  spellings,
  type Members,
} from '../core/natives.ts';
import { dictOf } from '../core/operators.ts';
import type { Run } from '../core/run.ts';
import { Dict, int, list, Opaque, textOf, tuple, type Value } from '../core/values.ts';
import { putEntry } from './collections.ts';

const same = native('value **', (value) => value);
const giving = (value: Value): Native => native('**', () => value);
const outputOnly = (name: string, members: Members): Namespace =>
  new Namespace(name, members, () => passedOver('output'));

export const communicator = (): Namespace =>
  outputOnly('comm', {
    rank: int(0),
    size: int(1),
    ...spellings([
      ['Get_rank', giving(int(0))],
      ['Get_size', giving(int(1))],
      ['barrier Barrier Bcast', NOTHING],
      ['bcast allreduce reduce', same],
      ['gather allgather', native('value **', (value) => list([value]))],
    ]),
  });

function argumentParser(run: Run): Namespace {
  const options = Object.assign(new Dict(), { hasAttributes: true });
  const addArgument = new Native(({ positional, named }) => {
    const flags = positional.map(textOf);
    const flag = flags.find((each) => each.startsWith('--')) ?? flags[0] ?? '';
    const isRequired = named.get('required') === true || !flag.startsWith('-');
    const usual = { store_true: false, store_false: true }[String(named.get('action'))] ?? null;
    const given =
      named.get('default') ?? (isRequired ? run.unknown(`the argument ${flag} comes from the command line`) : usual);
    const value =
      typeof given === 'string' && named.has('type') ? callValue(run, named.get('type') as Value, given) : given;
    putEntry(run, options, named.get('dest') ?? flag.replace(/^-+/, '').replaceAll('-', '_'), value);
    return null;
  });
  return outputOnly('ArgumentParser', {
    add_argument: addArgument,
    parse_args: giving(options),
    parse_known_args: giving(tuple([options, list([])])),
  });
}

function pathModule(run: Run): Namespace {
  const exists = native('path', (path) => {
    const name = textOf(path);
    return (
      (name.endsWith('.h5')
        ? run.files.hdf5(name)
        : name.endsWith('.npy')
          ? run.files.table(name)
          : /\.\w+$/.test(name)
            ? run.files.text(name)
            : undefined) !== undefined
    );
  });
  const join = (parts: string[]): string =>
    parts
      .filter((part) => part && part !== '.')
      .reduce((a, b) => (b.startsWith('/') || !a ? b : `${a.replace(/\/$/, '')}/${b}`), '');
  return outputOnly(
    'os.path',
    spellings([
      ['exists isfile isdir', exists],
      ['abspath realpath normpath expanduser', same],
      ['join', new Native(({ positional }) => join(positional.map(textOf)))],
      ['dirname', native('path', (path) => textOf(path).split('/').slice(0, -1).join('/') || '.')],
      ['basename', native('path', (path) => textOf(path).split('/').at(-1) ?? '')],
    ]),
  );
}

export function systemModules(run: Run, scriptName: string): Members {
  const stops = native('**', () => run.unknown('the script stops here; the rest is read all the same'));
  return {
    os: () =>
      outputOnly('os', {
        path: pathModule(run),
        sep: '/',
        environ: new Dict(),
        getenv: native('key default', (_, fallback) => fallback),
        getcwd: giving('.'),
      }),
    sys: () =>
      outputOnly('sys', {
        argv: list([scriptName]),
        path: list([]),
        modules: dictOf(run, []),
        exit: stops,
        version_info: tuple([int(3), int(11)]),
      }),
    argparse: moduleOf('argparse', { ArgumentParser: native('**', () => argumentParser(run)) }),
    mpi4py: moduleOf('mpi4py', { MPI: outputOnly('MPI', { COMM_WORLD: communicator() }) }),
    ...spellings([
      ['time datetime timeit pytz', () => passedOver('timing')],
      ['h5py csv pickle json glob pandas pathlib', () => new Opaque('a file that is opened directly is not read')],
    ]),
  };
}
