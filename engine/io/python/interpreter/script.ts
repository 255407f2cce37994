import { Stopped } from '../core/budget.ts';
import { memberOf, type Members } from '../core/natives.ts';
import type { Run } from '../core/run.ts';
import { Dict, Opaque, type Value } from '../core/values.ts';
import { attributeOf } from '../library/access.ts';
import { builtins } from '../library/builtins.ts';
import { modules } from '../library/modules.ts';
import type { Statement } from '../syntax/tree.ts';
import { spoilTargets } from './assign.ts';
import { evaluate } from './evaluate.ts';
import { abandon, execute } from './execute.ts';
import { Frame, Scope, type Interpreter } from './frame.ts';
import { ModuleFiles, STAR } from './imports.ts';

/** How the report names a fault of the reader's own, which costs one statement like any other failure. */
export const OWN_FAULT = 'a fault in Lithograph kept it from being read';

function reasonFor(error: unknown): string {
  if (error instanceof Stopped) return error.message;
  return error instanceof RangeError
    ? 'it was stopped, because it is nested too deeply'
    : `${OWN_FAULT}: ${String(error)}`;
}

/** Walks the statements of one script. */
export class Script implements Interpreter {
  readonly run: Run;
  readonly setUps = new Map<object, Scope>();
  readonly globals = new Scope();
  readonly evaluate = evaluate;
  readonly execute = execute;
  readonly #builtins: Members;
  readonly #modules: (name: string) => Value | undefined;
  readonly #beside = new ModuleFiles(this);

  constructor(run: Run, name: string) {
    this.run = run;
    const globals = new Dict(this.globals.names);
    this.#builtins = { ...builtins(run, globals), __name__: '__main__', __file__: name };
    this.#modules = modules(run, name, this.#builtins);
  }

  builtin(name: string): Value | undefined {
    const value = memberOf(this.#builtins, name);
    const star = this.globals.names.get(STAR);
    return value === undefined && star instanceof Opaque ? star.attribute(name) : value;
  }

  module(path: string): Value | undefined {
    const [root, ...rest] = path.split('.');
    const known = this.#modules(root);
    if (known === undefined) return path ? this.#beside.load(path) : undefined;
    return rest.reduce<Value | undefined>((module, name) => module && attributeOf(this.run, module, name), known);
  }

  /** Reads a top-level statement, within its share of the work. */
  read(statement: Statement): void {
    const { run } = this;
    const frame = new Frame(this, this.globals);
    const made = run.made.length;
    run.startStatement();
    try {
      execute(frame, [statement]);
    } catch (error) {
      run.at = statement.at;
      const unknown = abandon(run, reasonFor(error), 0, made);
      run.startStatement();
      try {
        spoilTargets(frame, [statement], unknown);
      } catch (again) {
        if (!(again instanceof Stopped || again instanceof RangeError)) throw again;
      }
    }
  }
}
