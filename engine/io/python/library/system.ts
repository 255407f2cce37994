// A script's surroundings: it runs as rank 0 of 1, with no arguments and no environment.
import type { Context } from '../core/context.ts';
import { argumentValues, invalidateEntries } from '../core/invalidation.ts';
import { itemsOf, lookUpEntry } from '../core/items.ts';
import {
  callValue,
  changing,
  moduleOf,
  Namespace,
  native,
  Native,
  NO_OP,
  passedOver,
  withAliases,
  type Members,
} from '../core/natives.ts';
import { Dict, int, isArray, list, Seq, textOf, tuple, type PyValue } from '../core/values.ts';
import { EXIT } from './builtins.ts';
import { dictMembers, putEntry } from './collections.ts';
import { copyOfValue } from './copying.ts';
import { fileModules } from './file-modules.ts';
import { osMembers, pathModules } from './paths.ts';
import { store } from './ufuncs.ts';

const giving = (value: PyValue): Native => native('**', () => value);

/** What goes through MPI arrives as a copy. */
export function communicator(ctx: Context): Namespace {
  const sent = (change: (copy: PyValue) => PyValue = (copy) => copy): Native =>
    native('sendobj|obj op root', (value) => change(copyOfValue(ctx, value, true)));
  // A buffer may come in a list with its type.
  const bufferOf = (given: PyValue): PyValue =>
    given instanceof Seq && isArray(given.items[0]) ? given.items[0] : given;
  const into = native('sendbuf recvbuf op root', (source, target) =>
    source === IN_PLACE ? null : store(ctx, bufferOf(target), bufferOf(source), null),
  );
  return moduleOf('comm', {
    rank: int(0),
    size: int(1),
    Get_rank: giving(int(0)),
    Get_size: giving(int(1)),
    'barrier Barrier Bcast': NO_OP,
    Abort: EXIT,
    'bcast allreduce reduce': sent(),
    scatter: sent((values) => itemsOf(ctx, values)[0] ?? null),
    'Allreduce Reduce Allgather Gather': Object.assign(into, { changes: argumentValues }),
    'gather allgather': sent((value) => list([value])),
  });
}

const IN_PLACE = new Namespace('MPI.IN_PLACE', {});

/** It gives its defaults. With any arguments, those that they may set are not known. */
function argumentParser(ctx: Context, argv: () => PyValue): Namespace {
  const options = Object.assign(new Dict(), { hasAttributes: true });
  const addArgument = new Native(({ positional, named }) => {
    const flags = positional.map(textOf);
    const flag = flags.find((each) => each.startsWith('--')) ?? flags[0] ?? '';
    const name = named.get('dest') ?? flag.replace(/^-+/, '').replaceAll('-', '_');
    const isRequired = named.get('required') === true || (!flag.startsWith('-') && named.get('nargs') !== '?');
    const usual =
      lookUpEntry(ctx, options, name) ?? { store_true: false, store_false: true }[String(named.get('action'))] ?? null;
    const given =
      named.get('default') ??
      (isRequired ? ctx.diagnostics.unknown(`the argument ${flag} comes from the command line`) : usual);
    putEntry(
      ctx,
      options,
      name,
      typeof given === 'string' && named.has('type') ? callValue(ctx, named.get('type') as PyValue, given) : given,
    );
    return null;
  });
  const parse = (result: (parsed: PyValue) => PyValue): Native =>
    native('args', (given) => {
      const parsed = copyOfValue(ctx, options, false) as Dict;
      if (given === null ? itemsOf(ctx, argv()).length > 1 : itemsOf(ctx, given).length > 0)
        invalidateEntries(
          ctx,
          parsed.values,
          ctx.diagnostics.unknown('the arguments that a script gives to argparse itself are not read'),
        );
      return result(parsed);
    });
  const parser: Namespace = moduleOf('ArgumentParser', {
    add_argument: changing(addArgument, options),
    set_defaults: dictMembers(ctx, options).update,
    'add_argument_group add_mutually_exclusive_group': native('title description required', () => parser),
    parse_args: parse((parsed) => parsed),
    parse_known_args: parse((parsed) => tuple([parsed, list([])])),
    'print_help print_usage': passedOver('output'),
    error: EXIT,
  });
  return Object.assign(parser, { contents: () => [options] });
}

export function systemModules(ctx: Context, scriptName: string): Members {
  const environ = new Dict();
  const sys = moduleOf('sys', {
    argv: Object.assign(list([scriptName]), { shortness: 'this comes from the command line' }),
    path: list([]),
    exit: EXIT,
    version_info: tuple([int(3), int(11)]),
    'stdout stderr setrecursionlimit': passedOver('output'),
  });
  const argv = (): PyValue => sys.attribute('argv') ?? null;
  return {
    os: () => moduleOf('os', { ...osMembers(ctx), environ, getenv: dictMembers(ctx, environ).get }),
    sys,
    ctypes: moduleOf('ctypes', {}),
    argparse: moduleOf('argparse', {
      ArgumentParser: native('prog usage description epilog formatter_class add_help allow_abbrev', () =>
        argumentParser(ctx, argv),
      ),
    }),
    mpi4py: moduleOf('mpi4py', {
      MPI: new Namespace('MPI', { COMM_WORLD: communicator(ctx), IN_PLACE }, () => passedOver('output')),
    }),
    ...fileModules(ctx),
    ...pathModules(ctx),
    ...withAliases({ 'time datetime pytz': () => passedOver('timing') }),
  };
}
