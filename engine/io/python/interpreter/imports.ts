// `import`, and the modules and packages that lie beside a script.
import { invalidateData } from '../core/invalidation.ts';
import { itemsOf } from '../core/items.ts';
import { Namespace } from '../core/natives.ts';
import { PyObject, Seq, textOf, Unknown, type PyValue } from '../core/values.ts';
import { attributeOf, getAttribute } from '../library/access.ts';
import { isOptional } from '../library/modules.ts';
import { parseCode } from '../syntax/statements.ts';
import type { StatementOf } from '../syntax/tree.ts';
import { invalidateNames } from './effects.ts';
import { Frame, Scope, type Interpreter } from './frame.ts';

/** Where the names that are not defined may have come from. */
export const STAR = '*';

/** Its attributes are the very names that its functions read, so a script that sets one changes what they do. */
class Module extends PyObject {
  readonly typeName: string;
  readonly scope = new Scope();
  override readonly isScripted = true;
  readonly #files: ModuleFiles;

  constructor(files: ModuleFiles, path: string) {
    super();
    this.#files = files;
    this.typeName = path;
  }

  /** What `import *` takes. */
  get offered(): string[] {
    const all = this.scope.names.get('__all__');
    return all instanceof Seq ? all.items.map(textOf) : [...this.scope.names.keys()].filter((name) => name[0] !== '_');
  }

  override attribute(name: string): PyValue | undefined {
    const { names } = this.scope;
    return names.has(name) ? names.get(name) : this.#files.load(`${this.typeName}.${name}`);
  }

  override escapeTo(unknown: Unknown): void {
    invalidateData(this.#files.interpreter.ctx, this.scope.names, unknown);
  }

  override setAttribute(name: string, value: PyValue): void {
    this.#files.interpreter.ctx.undoLog.set(this.scope.names, name, value);
  }
}

const parentOf = (path: string): string => path.replace(/\.?[^.]*$/, '');

/** The modules in files beside a script, or in a folder of its `sys.path`. Each is read once. */
export class ModuleFiles {
  readonly interpreter: Interpreter;
  readonly #loaded = new Map<string, Module>();

  constructor(interpreter: Interpreter) {
    this.interpreter = interpreter;
  }

  #find(path: string): { file: string; code: string } | undefined {
    const { ctx } = this.interpreter;
    const added = itemsOf(ctx, getAttribute(ctx, this.interpreter.module('sys') ?? null, 'path'));
    const stem = path.replaceAll('.', '/');
    for (const folder of ['', ...added.flatMap((each) => (typeof each === 'string' ? `${each}/` : []))]) {
      // The package comes first, as in Python. A module's file could also be found by its name alone.
      for (const file of [`${folder}${stem}/__init__.py`, `${folder}${stem}.py`]) {
        const code = ctx.files.given.text(file);
        if (code !== undefined) return { file, code };
      }
    }
    return undefined;
  }

  #add(path: string): Module {
    const module = new Module(this, path);
    this.#loaded.set(path, module);
    return module;
  }

  /** A folder is a package, even with no `__init__.py`. */
  #enclosing(path: string): void {
    const parent = parentOf(path);
    if (!parent || this.load(parent)) return;
    this.#add(parent);
    this.#enclosing(parent);
  }

  load(path: string): PyValue | undefined {
    const found = this.#loaded.has(path) ? undefined : this.#find(path);
    if (found) this.#enclosing(path);
    // Its package may have imported it in the meantime.
    if (!found || this.#loaded.has(path)) return this.#loaded.get(path);
    const { ctx } = this.interpreter;
    const { file, code } = found;
    const module = this.#add(path);
    const own = { __name__: path, __file__: file, __package__: file.endsWith('__init__.py') ? path : parentOf(path) };
    for (const [name, value] of Object.entries(own)) module.scope.names.set(name, value);
    const { at } = ctx.diagnostics;
    ctx.budget.spend(code.length / 4);
    new Frame(this.interpreter, module.scope, file).execute(parseCode(code.replace(/\r\n?/g, '\n')).statements);
    ctx.diagnostics.at = at;
    return module;
  }
}

/** The full names that a path may mean: leading dots start from the package, and Python 2 looks there without them. */
function meaningsOf({ scope }: Frame, path: string): string[] {
  const own = scope.globals.names.get('__package__');
  const packages = typeof own === 'string' && own ? own.split('.') : [];
  const rest = path.replace(/^\.+/, '');
  const dots = path.length - rest.length;
  const inPackage = [...packages.slice(0, dots > 1 ? 1 - dots : undefined), rest].filter(Boolean).join('.');
  return dots > 0 ? [inPackage] : [...new Set([path, inPackage])];
}

function findModule(frame: Frame, path: string): PyValue | undefined {
  return meaningsOf(frame, path).reduce<PyValue | undefined>(
    (found, each) => found ?? frame.interpreter.module(each),
    undefined,
  );
}

function moduleAt(frame: Frame, path: string): PyValue {
  const module = findModule(frame, path);
  const { diagnostics } = frame.ctx;
  if (module !== undefined && !(module instanceof Module) && isOptional(path))
    diagnostics.doubt(diagnostics.unanswered(`whether ${path} is installed is not known`), 'ImportError');
  if (module !== undefined) return module;
  const [file] = meaningsOf(frame, path);
  // It may well be installed where the script runs.
  const reason = { code: 'missing-module', text: `the module ${file} is not known`, file } as const;
  return Object.assign(frame.ctx.diagnostics.unknown(reason, 'ImportError'), { isForeign: true });
}

function importAll(frame: Frame, source: PyValue): void {
  if (source instanceof Unknown && !source.isInert) {
    // Parameters are imported before the model is built, and tools after.
    const isLate = source.reason.code === 'missing-module' && frame.ctx.scene.meshes > 0;
    if (isLate)
      frame.ctx.diagnostics.warn("this module is not known, and is taken to replace none of the script's own names");
    else invalidateNames(frame, source);
  }
  if (!(source instanceof Module || source instanceof Namespace)) return frame.setName(STAR, source);
  for (const name of source.offered) frame.setName(name, attributeOf(frame.ctx, source, name));
}

function importFrom(frame: Frame, from: string, name: string): PyValue {
  // A folder with no `__init__.py` is known only by the modules in it.
  const inFolder = `${from}${from.endsWith('.') ? '' : '.'}${name}`;
  const isFolder = findModule(frame, from) === undefined && (/^\.+$/.test(from) || findModule(frame, inFolder));
  const found = isFolder ? moduleAt(frame, inFolder) : getAttribute(frame.ctx, moduleAt(frame, from), name);
  if (found instanceof Unknown) frame.ctx.diagnostics.doubt(found, 'ImportError');
  return found;
}

export function importNames(frame: Frame, { from, aliases }: StatementOf<'import'>): void {
  if (from === '__future__' && aliases.some(({ path }) => path === 'division')) frame.ctx.isPython2 = false;
  for (const { path, as } of aliases) {
    const [root] = path.split('.');
    if (from === undefined) {
      const module = findModule(frame, path);
      if (module instanceof Unknown) frame.ctx.diagnostics.doubt(module, 'ImportError');
      frame.setName(as ?? root, moduleAt(frame, as ? path : root));
    } else if (path === STAR) importAll(frame, moduleAt(frame, from));
    else frame.setName(as ?? path, importFrom(frame, from, path));
  }
}
