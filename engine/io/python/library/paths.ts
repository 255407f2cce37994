// `os`, `glob` and `pathlib`. A question about a file gets its true answer, or none.
import { ModelError, tryOrUndefined } from '../../../base/model/problem.ts';
import { baseName } from '../../formats/naming.ts';
import type { Context } from '../core/context.ts';
import { normalPath, type PathKind } from '../core/files.ts';
import {
  mapMembers,
  moduleOf,
  Namespace,
  native,
  Native,
  nativeClass,
  passedOver,
  type Members,
} from '../core/natives.ts';
import { list, PyError, tuple, typeNameOf, Unknown, type PyValue } from '../core/values.ts';
import { changeFile, openFile, pathOf, TextFile } from './files.ts';

const isThere = (ctx: Context, path: string, wanted?: PathKind): boolean | Unknown => {
  const kind = ctx.files.kindOf(path);
  if (kind) return wanted ? kind === wanted : kind !== 'nothing';
  return Object.assign(
    ctx.diagnostics.unanswered(`whether there is a ${path} is not known, as it did not come with the script`),
    { offer: 'Take it that there is none: False' },
  );
};

const QUESTIONS = { exists: undefined, isfile: 'file', isdir: 'folder' } as const;

function namesIn(ctx: Context, path: string): string[] {
  const names = ctx.files.list(path);
  if (!names) throw new ModelError(`what is in the folder ${path} is known only on the command line`);
  ctx.budget.spend(names.length);
  return names;
}

function listing(ctx: Context, path: string): string[] {
  if (ctx.files.kindOf(path) === 'nothing') throw new PyError('FileNotFoundError', `the folder ${path} is missing`);
  return namesIn(ctx, path);
}

const joinedPath = (parts: readonly PyValue[]): string =>
  parts.map(pathOf).reduce((a, b) => (b.startsWith('/') || !a ? b : `${a.replace(/\/$/, '')}/${b}`), '');

const folderOf = (path: string): string => path.replace(/(?<!^)\/[^/]*$|(?<=^\/?)[^/]*$/, '');

/** Only the last step of a pattern may have a `*` or a `?`. */
function matches(ctx: Context, pattern: string): string[] {
  const [folder, last] = [folderOf(pattern), pattern.slice(pattern.lastIndexOf('/') + 1)];
  if (/[*?[]/.test(folder) || /\[|(\*.*){4}/.test(last)) throw new ModelError(`the pattern ${pattern} is not read`);
  const rule = new RegExp(
    `^${last.startsWith('.') ? '' : String.raw`(?!\.)`}${last
      .replace(/[^\w*?]/g, String.raw`\$&`)
      .replaceAll('?', '.')
      .replaceAll('*', '.*')}$`,
  );
  return namesIn(ctx, folder || '.')
    .filter((name) => rule.test(name))
    .map((name) => joinedPath([folder, name]));
}

function walk(ctx: Context, path: string): PyValue[] {
  if (ctx.files.kindOf(path) === 'nothing') return [];
  const names = namesIn(ctx, path);
  const [folders, files] = ['folder', 'file'].map((kind) =>
    names.filter((name) => ctx.files.kindOf(`${path}/${name}`) === kind),
  );
  return [tuple([path, list(folders), list(files)]), ...folders.flatMap((name) => walk(ctx, joinedPath([path, name])))];
}

const leaving = (ctx: Context, kind: PathKind): Native =>
  new Native(({ positional }) => changeFile(ctx, positional[0] ?? null, kind) ?? null);

export const changeFolder = (ctx: Context): Native =>
  native('path', (path) => ctx.files.changeFolder(ctx.diagnostics.attempt(() => pathOf(path))));

function pathObject(ctx: Context, given: string): PyValue {
  const path = normalPath(given);
  const [name, parent] = [baseName(path), folderOf(path) || '.'];
  const [, stem, suffix] = /^(.+?)(\.[^.]*|)$/s.exec(name) ?? ['', '', ''];
  const paths = (all: string[]): PyValue => list(all.map((each) => pathObject(ctx, each)));
  const withPath = (callee: Native): Native =>
    new Native(({ positional, named }) => callee.call({ positional: [path, ...positional], named }));
  const members = {
    exists: native('', () => isThere(ctx, path)),
    is_file: native('', () => isThere(ctx, path, 'file')),
    is_dir: native('', () => isThere(ctx, path, 'folder')),
    'resolve absolute expanduser': native('', () => pathObject(ctx, path)),
    parent: () => pathObject(ctx, parent),
    name,
    stem,
    suffix,
    glob: native('pattern', (pattern) => paths(matches(ctx, joinedPath([path, pattern])))),
    iterdir: native('', () => paths(listing(ctx, path).map((each) => joinedPath([path, each])))),
    open: withPath(openFile(ctx)),
    read_text: native('encoding', () => new TextFile(ctx, path).rest()),
    mkdir: withPath(leaving(ctx, 'folder')),
    'unlink rmdir': withPath(leaving(ctx, 'nothing')),
    'write_text write_bytes touch': withPath(leaving(ctx, 'file')),
  };
  return Object.assign(moduleOf('pathlib.Path', members), {
    text: () => path,
    operate(operator: string, other: PyValue, isReflected: boolean): PyValue | undefined {
      if (/^[=!]=$/.test(operator))
        return (typeNameOf(other) === 'pathlib.Path' && pathOf(other) === path) === (operator === '==');
      return operator === '/' ? pathObject(ctx, joinedPath(isReflected ? [other, path] : [path, other])) : undefined;
    },
  });
}

const moving = (ctx: Context): Native =>
  native('src dst', (source, target) => {
    changeFile(ctx, source, 'nothing');
    changeFile(ctx, target, 'file');
  });

export const osMembers = (ctx: Context): Members => ({
  path: moduleOf('os.path', {
    ...mapMembers(QUESTIONS, (kind) => native('path', (path) => isThere(ctx, pathOf(path), kind))),
    // Paths stay relative to the script's folder.
    'abspath realpath normpath': native('path', (path) => normalPath(pathOf(path))),
    expanduser: native('path', (path) => path),
    join: new Native(({ positional }) => joinedPath(positional)),
    dirname: native('path', (path) => folderOf(pathOf(path)) || '.'),
    basename: native('path', (path) => pathOf(path).replace(/.*\//s, '')),
    splitext: native('path', (path) => tuple((/^(.*?)(\.\w*|)$/s.exec(pathOf(path)) as string[]).slice(1))),
    sep: '/',
  }),
  sep: '/',
  getcwd: native('', () => '.'),
  chdir: changeFolder(ctx),
  'makedirs mkdir': leaving(ctx, 'folder'),
  'remove unlink rmdir': leaving(ctx, 'nothing'),
  'rename replace': moving(ctx),
  'system popen': passedOver('housekeeping'),
  walk: native('top', (path) => list(walk(ctx, pathOf(path)))),
  listdir: native('path', (path) => list(listing(ctx, pathOf(path ?? '.')))),
});

export const pathModules = (ctx: Context): Members => ({
  glob: moduleOf('glob', { 'glob iglob': native('pathname', (pattern) => list(matches(ctx, pathOf(pattern)))) }),
  pathlib: moduleOf('pathlib', {
    Path: nativeClass('pathlib.Path', new Native(({ positional }) => pathObject(ctx, joinedPath(positional)))),
  }),
  shutil: new Namespace(
    'shutil',
    {
      'copy copy2 copyfile': native('src dst', (source, target) =>
        tryOrUndefined(() =>
          changeFile(
            ctx,
            ctx.files.kindOf(pathOf(target)) === 'folder' ? joinedPath([target, baseName(pathOf(source))]) : target,
            'file',
          ),
        ),
      ),
      move: moving(ctx),
      rmtree: leaving(ctx, 'nothing'),
    },
    () => passedOver('housekeeping'),
  ),
});
