// A script's surroundings: it runs as rank 0 of 1, with no arguments and no environment.
import { baseName } from '../../formats/naming.ts';
import type { Context } from '../core/context.ts';
import { dictOf, itemsOf } from '../core/items.ts';
import {
  callValue,
  moduleOf,
  Namespace,
  native,
  Native,
  nativeClass,
  NO_OP,
  passedOver,
  withAliases,
  type Members,
} from '../core/natives.ts';
import { Dict, int, list, textOf, tuple, type PyValue } from '../core/values.ts';
import { dictMembers, putEntry } from './collections.ts';
import { fileModules } from './file-modules.ts';
import { pathOf } from './files.ts';
import { store } from './ufuncs.ts';

const same = native('value **', (value) => value);
const giving = (value: PyValue): Native => native('**', () => value);
const outputOnly = (name: string, members: Members): Namespace =>
  new Namespace(name, members, () => passedOver('output'));

export const communicator = (ctx: Context): Namespace =>
  outputOnly('comm', {
    rank: int(0),
    size: int(1),
    Get_rank: giving(int(0)),
    Get_size: giving(int(1)),
    'barrier Barrier Bcast': NO_OP,
    'bcast allreduce reduce': same,
    scatter: native('values **', (values) => itemsOf(ctx, values)[0] ?? null),
    'Allreduce Reduce Allgather Gather': native('sendbuf recvbuf **', (sent, received) =>
      store(ctx, received, sent, null),
    ),
    'gather allgather': native('value **', (value) => list([value])),
  });

function argumentParser(ctx: Context): Namespace {
  const options = Object.assign(new Dict(), { hasAttributes: true });
  const addArgument = new Native(({ positional, named }) => {
    const flags = positional.map(textOf);
    const flag = flags.find((each) => each.startsWith('--')) ?? flags[0] ?? '';
    const isRequired = named.get('required') === true || (!flag.startsWith('-') && named.get('nargs') !== '?');
    const usual = { store_true: false, store_false: true }[String(named.get('action'))] ?? null;
    const given =
      named.get('default') ??
      (isRequired ? ctx.diagnostics.unknown(`the argument ${flag} comes from the command line`) : usual);
    const value =
      typeof given === 'string' && named.has('type') ? callValue(ctx, named.get('type') as PyValue, given) : given;
    putEntry(ctx, options, named.get('dest') ?? flag.replace(/^-+/, '').replaceAll('-', '_'), value);
    return null;
  });
  const parser: Namespace = outputOnly('ArgumentParser', {
    add_argument: addArgument,
    set_defaults: dictMembers(ctx, options).update,
    'add_argument_group add_mutually_exclusive_group': native('**', () => parser),
    parse_args: giving(options),
    parse_known_args: giving(tuple([options, list([])])),
  });
  return parser;
}

function exists({ files: { given, saved, savedArrays } }: Context, path: string): boolean {
  return saved.has(path) || savedArrays.has(path) || (/\.\w+$/.test(path) && given.bytes(path) !== undefined);
}

const joinedPath = (parts: readonly PyValue[]): string =>
  parts
    .map(pathOf)
    .filter((part) => part && part !== '.')
    .reduce((a, b) => (b.startsWith('/') || !a ? b : `${a.replace(/\/$/, '')}/${b}`), '');

const folderOf = (path: string): string => path.split('/').slice(0, -1).join('/') || '.';

/** Scripts look in folders for a checkpoint to restart from. */
const nothingListed = (ctx: Context, listing: (path: string) => PyValue[] = () => []): Native =>
  native('path **', (path) => {
    ctx.diagnostics.warn('the folder is taken to be empty, as on a first run');
    return list(typeof path === 'string' ? listing(path) : []);
  });

function pathObject(ctx: Context, path: string): PyValue {
  const members = {
    'exists is_file is_dir': native('', () => exists(ctx, path)),
    'resolve absolute expanduser': native('', () => pathObject(ctx, path)),
    parent: () => pathObject(ctx, folderOf(path)),
    name: baseName(path),
    'glob iterdir': nothingListed(ctx),
  };
  return Object.assign(outputOnly('Path', members), {
    text: () => path,
    operate: (operator: string, other: PyValue) =>
      operator === '/' ? pathObject(ctx, joinedPath([path, other])) : undefined,
  });
}

const pathModule = (ctx: Context): Namespace =>
  outputOnly('os.path', {
    'exists isfile isdir': native('path', (path) => exists(ctx, pathOf(path))),
    'abspath realpath normpath expanduser': same,
    join: new Native(({ positional }) => joinedPath(positional)),
    dirname: native('path', (path) => folderOf(pathOf(path))),
    basename: native('path', (path) => baseName(pathOf(path))),
    splitext: native('path', (path) => tuple((/^(.*?)(\.\w*|)$/s.exec(pathOf(path)) as string[]).slice(1))),
  });

export function systemModules(ctx: Context, scriptName: string): Members {
  const folders = new Set<PyValue>();

  const stops = native('**', () => ctx.diagnostics.unknown('the script stops here; the rest is read all the same'));
  return {
    os: () =>
      outputOnly('os', {
        path: pathModule(ctx),
        sep: '/',
        environ: new Dict(),
        getenv: native('key default', (_, fallback) => fallback),
        getcwd: giving('.'),
        'makedirs mkdir': native('name **', (path) => void folders.add(path)),
        walk: nothingListed(ctx, (path) => (folders.has(path) ? [tuple([path, list([]), list([])])] : [])),
        listdir: nothingListed(ctx),
      }),
    sys: () =>
      outputOnly('sys', {
        argv: Object.assign(list([scriptName]), { shortness: 'this comes from the command line' }),
        path: list([]),
        modules: dictOf(ctx, []),
        exit: stops,
        version_info: tuple([int(3), int(11)]),
      }),
    argparse: moduleOf('argparse', { ArgumentParser: native('**', () => argumentParser(ctx)) }),
    mpi4py: moduleOf('mpi4py', { MPI: outputOnly('MPI', { COMM_WORLD: communicator(ctx) }) }),
    ...fileModules(ctx),
    glob: moduleOf('glob', { glob: nothingListed(ctx) }),
    pathlib: moduleOf('pathlib', {
      Path: nativeClass('Path', new Native(({ positional }) => pathObject(ctx, joinedPath(positional)))),
    }),
    ...withAliases({ 'time datetime timeit pytz': () => passedOver('timing') }),
  };
}
