import { isStackOverflow } from '../../../base/util/stack.ts';
import { LimitExceeded } from '../core/budget.ts';
import { memberOf, Namespace, type Members } from '../core/natives.ts';
import { Dict, Unknown, type PyValue } from '../core/values.ts';
import { attributeOf } from '../library/access.ts';
import { builtins } from '../library/builtins.ts';
import { modules } from '../library/modules.ts';
import type { Reason } from '../reasons.ts';
import type { Statement } from '../syntax/tree.ts';
import { underworldModules } from '../underworld/index.ts';
import { invalidateTargets } from './effects.ts';
import { evaluate } from './evaluate.ts';
import { abandon, execute } from './execute.ts';
import { Frame, Scope, type Interpreter } from './frame.ts';
import { ModuleFiles, STAR } from './imports.ts';
import type { ReaderState } from './state.ts';

/** A fault of the reader's own costs one statement, like any other failure. */
function reasonFor(error: unknown): Reason {
  if (error instanceof LimitExceeded) return { code: 'too-large', text: error.message };
  return isStackOverflow(error)
    ? { code: 'too-large', text: 'it was stopped, because it is nested too deeply' }
    : { code: 'internal', text: `a fault in Lithograph kept it from being read: ${String(error)}` };
}

/** Interprets the statements of one script. */
export class Script implements Interpreter {
  readonly ctx: ReaderState;
  readonly setUps = new Map<object, Scope>();
  readonly globals = new Scope();
  readonly evaluate = evaluate;
  readonly execute = execute;
  readonly #builtins: Members;
  readonly #modules: (name: string) => PyValue | undefined;
  readonly #beside = new ModuleFiles(this);

  constructor(ctx: ReaderState, name: string, extra: Members = {}) {
    this.ctx = ctx;
    const globals = new Dict(this.globals.names);
    this.#builtins = { ...builtins(ctx, globals), ...extra, __name__: '__main__', __file__: name };
    this.#modules = modules(ctx, name, this.#builtins, (units) => underworldModules(ctx, units));
  }

  builtin(name: string): PyValue | undefined {
    const value = memberOf(this.#builtins, name);
    const star = this.globals.names.get(STAR);
    return value === undefined && star instanceof Unknown ? star.attribute(name) : value;
  }

  module(path: string): PyValue | undefined {
    const [root, ...rest] = path.split('.');
    const known = this.#modules(root);
    if (known === undefined) return path ? this.#beside.load(path) : undefined;
    const module = rest.reduce<PyValue | undefined>(
      (outer, name) => outer && attributeOf(this.ctx, outer, name),
      known,
    );
    if (module instanceof Namespace) module.replaceable ??= /./;
    return module;
  }

  /** Reads a top-level statement, within its share of the work. */
  read(statement: Statement): void {
    const { ctx } = this;
    const frame = new Frame(this, this.globals);
    const made = ctx.scene.objects.length;
    ctx.startStatement();
    try {
      execute(frame, [statement]);
    } catch (error) {
      ctx.diagnostics.at = statement.at;
      const unknown = abandon(ctx, reasonFor(error), 0, made);
      ctx.startStatement();
      try {
        invalidateTargets(frame, [statement], unknown);
      } catch (again) {
        if (!(again instanceof LimitExceeded || isStackOverflow(again))) throw again;
      }
    }
  }
}
