// Raising errors, and catching them.
import { tryOrUndefined } from '../../../base/model/problem.ts';
import type { Doubt } from '../core/diagnostics.ts';
import { truthOf } from '../core/operators.ts';
import { listChanges } from '../core/undo-log.ts';
import { PyError, PyObject, Seq, Unknown, type PyValue } from '../core/values.ts';
import { EXIT } from '../library/builtins.ts';
import { reasonOf, routine } from '../reasons.ts';
import { statementsIn, type Statement, type StatementOf } from '../syntax/tree.ts';
import { peek } from './assign.ts';
import { branch, doubtBranch, invalidateSince, invalidateWith, unknownTest } from './branches.ts';
import { classNameOf, Instance, PyClass } from './classes.ts';
import { evaluateForEffects, invalidateTargets } from './effects.ts';
import type { Frame, Jump } from './frame.ts';

const SUPERSETS: Record<string, string> = {
  LookupError: 'KeyError IndexError',
  ArithmeticError: 'ZeroDivisionError OverflowError',
  ModuleNotFoundError: 'ImportError',
  IOError: 'FileNotFoundError',
  OSError: 'FileNotFoundError',
};

/** An error that the script raises itself, with the names of the classes that it belongs to. */
class Raised extends PyError {
  readonly kinds: string[];

  constructor(kinds: string[]) {
    super(kinds[0], `the script raises ${kinds[0]} here`);
    this.kinds = kinds;
  }
}

function catches(type: PyValue, error: PyError): boolean {
  if (type instanceof Seq) return type.items.some((each) => catches(each, error));
  const [name, kinds] = [classNameOf(type), error instanceof Raised ? error.kinds : [error.type]];
  return (
    name === 'BaseException' ||
    (name === 'Exception' && error.type !== 'SystemExit') ||
    `${name} ${SUPERSETS[name]}`.split(' ').some((kind) => kinds.includes(kind))
  );
}

/** What to do about the errors of a `type`, or with none about all. */
interface Catcher {
  type?: PyValue;
  /** It ends the script, so the model is that of a run which never came here. */
  stops?: boolean;
  run(message: PyValue): Jump;
}

const takes = ({ type }: Catcher, raised: PyError): boolean => type === undefined || catches(type, raised);
const mayTake = (catcher: Catcher, { type }: Doubt): boolean => !type || takes(catcher, new PyError(type, ''));

/** Runs some steps until one raises an error. Gives the first after which that was in doubt, as a mark of the undo log. */
function tried(
  frame: Frame,
  steps: readonly (() => Jump)[],
  catchers: readonly Catcher[],
): { jump?: Jump; error?: PyError; doubt?: Doubt & { mark: number } } {
  const { flow, diagnostics, undoLog, files } = frame.ctx;
  const [outside, earlier] = [flow.branchesOutsideTry, diagnostics.doubts.splice(0)];
  const outcome: ReturnType<typeof tried> = {};
  flow.branchesOutsideTry = flow.depth.branch;
  try {
    for (const step of steps) {
      const { mark } = undoLog;
      try {
        outcome.jump = flow.within('try', step);
      } catch (error) {
        if (!(error instanceof PyError)) throw error;
        // The file may only not have been handed over.
        if (error.details.code === 'missing-file' && !files.given.list)
          diagnostics.unknown(reasonOf(error), error.type);
        outcome.error = error;
      }
      const doubt = diagnostics.doubts.find((each) =>
        catchers.some((catcher) => !catcher.stops && mayTake(catcher, each)),
      );
      outcome.doubt ??= doubt && { ...doubt, mark };
      if (outcome.jump || outcome.error) break;
    }
    return outcome;
  } finally {
    flow.branchesOutsideTry = outside;
    const isOpen = (doubt: Doubt): boolean => !doubt.type || !catchers.some((catcher) => mayTake(catcher, doubt));
    diagnostics.doubts.splice(0, Infinity, ...earlier, ...diagnostics.doubts.filter(isOpen));
  }
}

/** Where it is not known whether an error is raised, both outcomes are read and merged. */
export function catching(
  frame: Frame,
  body: readonly Statement[],
  steps: readonly (() => Jump)[],
  catchers: readonly Catcher[],
  otherwise: () => Jump,
): Jump {
  const { ctx } = frame;
  const { meshes } = ctx.scene;
  const { jump, error, doubt } = tried(frame, steps, catchers);
  const catcher = error && catchers.find((each) => takes(each, error));
  if (error && !catcher) throw error;
  const ending = (): Jump => (error && catcher ? catcher.run(error.message) : (jump ?? otherwise()));
  // A block that sets up the model is taken to run through: there would be no model if it did not.
  if (!doubt || (!error && ctx.scene.meshes > meshes)) return ending();

  const changes = listChanges(ctx.undoLog.undo(doubt.mark));
  function asRead(): Jump {
    ctx.undoLog.setAll(changes);
    if (!error || !doubt) return ending();
    // Had there been no error, the rest would have run.
    invalidateSince(ctx, doubt.mark, doubt.unknown);
    invalidateTargets(frame, body, doubt.unknown);
    return invalidateWith(frame, doubt.unknown, () => frame.execute(body) ?? otherwise());
  }
  const others = catchers.filter((each) => !each.stops && mayTake(each, doubt));
  const merged = others.reduce(
    (rest, { run }) =>
      (): Jump =>
        branch(frame, unknownTest(doubt.unknown), () => run(doubt.unknown.derived()), rest),
    asRead,
  )();
  // A fallback for a package stands in for it, so the package itself will do.
  const imported = statementsIn(body).flatMap((each) =>
    each.kind === 'import' ? each.aliases.map(({ path, as }) => as ?? path.split('.')[0]) : [],
  );
  ctx.undoLog.setAll(
    changes.filter(
      ([slots, key, value]) =>
        slots === frame.scope.names &&
        imported.includes(key as string) &&
        value instanceof PyObject &&
        (!(value instanceof Unknown) || value.isInert),
    ),
  );
  return merged;
}

function isStop(frame: Frame, statement?: Statement): boolean {
  const called =
    statement?.kind === 'expression' && statement.value.kind === 'call' ? statement.value.callee : undefined;
  return statement?.kind === 'raise' || (called !== undefined && tryOrUndefined(() => peek(frame, called)) === EXIT);
}

export function tryBlock(frame: Frame, { body, handlers, otherwise, last }: StatementOf<'try'>): Jump {
  const catchers = handlers.map(({ type, name, body: own }): Catcher => ({
    type: type && (tryOrUndefined(() => frame.evaluate(type)) ?? null),
    stops: !frame.ctx.flow.isIn('try') && isStop(frame, own.at(-1)),
    run(message) {
      if (name) frame.setName(name, message);
      return frame.execute(own);
    },
  }));
  const steps = body.map((statement) => (): Jump => frame.execute([statement]));
  let jump: Jump;
  try {
    jump =
      handlers.length > 0
        ? catching(frame, body, steps, catchers, () => frame.execute(otherwise))
        : frame.execute(body);
  } catch (error) {
    if (error instanceof PyError) frame.execute(last);
    throw error;
  }
  return frame.execute(last) ?? jump;
}

export function raise(frame: Frame, { value }: StatementOf<'raise'>): void {
  const { flow } = frame.ctx;
  if (flow.isIn('try') && flow.depth.branch > flow.branchesOutsideTry) return doubtBranch(frame.ctx);
  // A check that would stop the script, and may or may not fail, is taken to pass.
  if (flow.isIn('branch') && !flow.isIn('try')) return;
  if (frame.ctx.phase.isSolved && !frame.ctx.flow.isIn('try'))
    return frame.ctx.diagnostics.skip(routine("a check of a solver's results"));
  // Its message is not worked out. One of Python's own errors is held as the name of its class.
  const named = value.kind === 'call' ? value.callee : value;
  const raised = tryOrUndefined(() => frame.evaluate(named)) ?? null;
  const type = raised instanceof Instance ? raised.type : raised;
  const name = typeof type === 'string' && /^\w+$/.test(type) ? type : classNameOf(type);
  throw new Raised(type instanceof PyClass ? type.kinds : [name || ('name' in named ? named.name : 'Exception')]);
}

/** An assertion matters only where the script would catch its failure. */
export function assertion(frame: Frame, { value }: StatementOf<'assert'>): void {
  const { ctx } = frame;
  if (!ctx.flow.isIn('try')) return evaluateForEffects(frame, [value]);
  const holds = truthOf(ctx, frame.evaluate(value));
  if (holds === false) throw new PyError('AssertionError', 'this assertion fails');
  if (holds !== true) doubtBranch(ctx, 'AssertionError');
}
