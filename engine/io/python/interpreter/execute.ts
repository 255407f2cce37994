import { ModelError, tryOrUndefined } from '../../../base/model/problem.ts';
import { LimitExceeded } from '../core/budget.ts';
import { callValue, Native, NO_OP } from '../core/natives.ts';
import { truthOf, update } from '../core/operators.ts';
import { PyError, PyObject, Unknown, type PyValue } from '../core/values.ts';
import { getAttribute, getItem, setAttribute, setItem } from '../library/access.ts';
import { Suppression } from '../library/functional.ts';
import { Unread, type Reason } from '../reasons.ts';
import {
  blocksOf,
  mayHaveEffects,
  statementsIn,
  type Expression,
  type ExpressionOf,
  type Statement,
  type StatementOf,
} from '../syntax/tree.ts';
import { knownHelper } from '../underworld/helpers.ts';
import { assign, peek, remove } from './assign.ts';
import { branch, invalidateSince, invalidateWith, withJumpTarget } from './branches.ts';
import { call, orUnknown } from './calls.ts';
import { PyClass } from './classes.ts';
import { invalidateMentioned, invalidateTargets, namesLost } from './effects.ts';
import { assertion, catching, raise, tryBlock } from './errors.ts';
import { RESULT, type Frame, type Jump } from './frame.ts';
import { PyFunction } from './functions.ts';
import { importNames } from './imports.ts';
import { loop } from './loops.ts';
import type { ReaderState } from './state.ts';

function withBlock(frame: Frame, [item, ...rest]: StatementOf<'with'>['items'], body: readonly Statement[]): Jump {
  if (!item) return frame.execute(body);
  const manager = frame.ctx.diagnostics.attempt(() => frame.evaluate(item.value));
  const inner = (entered: PyValue): Jump => {
    if (item.target) assign(frame, item.target, entered);
    return withBlock(frame, rest, body);
  };
  if (manager instanceof Suppression)
    return catching(frame, body, [() => inner(null)], [{ type: manager.types, run: () => undefined }], () => undefined);
  return manager instanceof PyObject && manager.within ? manager.within(inner) : inner(manager);
}

function define(frame: Frame, name: string, made: PyValue, decorators: readonly Expression[]): void {
  const decorated = decorators.reduceRight((value, expression) => {
    const decorator = frame.evaluate(expression);
    if (!(decorator instanceof Unknown)) return callValue(frame.ctx, decorator, value);
    // Timing and the like leave what a function computes as it is.
    if (decorator.isInert) return value;
    frame.ctx.diagnostics.skip(decorator.reason);
    return Object.assign(decorator.derived(undefined, [value]), { isForeign: true });
  }, made);
  frame.setName(name, decorated);
}

function defineClass(frame: Frame, { name, bases, body, decorators }: StatementOf<'class'>): void {
  const inner = frame.inner();
  inner.execute(body);
  // A method does not see the names of its class's body.
  const members = new Map(inner.scope.names);
  inner.scope.names.clear();
  const hook = ['__new__', '__getattribute__', '__get__', '__set__'].find((each) => members.has(each));
  if (hook) throw new ModelError(`a class with its own ${hook} is not read`);
  const parents = bases.map((base) => frame.evaluate(base));
  const made = new PyClass(frame.ctx, name, parents, members);
  // An enumeration or a named tuple is made over by its base.
  const remake = made.bases
    .map((base) => (base instanceof Native ? base.attribute('__init_subclass__') : undefined))
    .find(Boolean);
  define(frame, name, remake ? callValue(frame.ctx, remake, made) : made, decorators);
}

function updateTarget(frame: Frame, { target, operator, value }: StatementOf<'update'>): void {
  const { ctx } = frame;
  const changed = (before: PyValue): PyValue => update(ctx, operator, before, frame.evaluate(value));
  if (target.kind === 'subscript') {
    const [owner, key] = [frame.evaluate(target.owner), frame.evaluate(target.key)];
    setItem(ctx, owner, key, changed(getItem(ctx, owner, key)));
  } else if (target.kind === 'attribute') {
    const owner = frame.evaluate(target.owner);
    setAttribute(ctx, owner, target.name, changed(getAttribute(ctx, owner, target.name)));
  } else assign(frame, target, changed(frame.evaluate(target)));
}

function perform(frame: Frame, statement: Statement): Jump | void {
  switch (statement.kind) {
    case 'pass':
      return undefined;
    case 'break':
    case 'continue':
      return statement.kind;
    case 'expression':
      if (statement.value.kind !== 'call') return void frame.evaluate(statement.value);
      return frame.ctx.timeline.didFor(call(frame, statement.value, true));
    case 'return':
      frame.setName(RESULT, frame.evaluate(statement.value));
      return 'return';
    case 'raise':
      return raise(frame, statement as StatementOf<'raise'>);
    case 'assert':
      return assertion(frame, statement as StatementOf<'assert'>);
    case 'assign': {
      // A target such as `layer(2).density` is found only by making the call.
      const read = (): PyValue => frame.evaluate(statement.value);
      const value = statement.targets.some(mayHaveEffects) ? orUnknown(frame.ctx, read) : read();
      return statement.targets.forEach((target) => assign(frame, target, value, statement.note));
    }
    case 'update':
      return updateTarget(frame, statement);
    case 'delete':
      return statement.targets.forEach((target) => remove(frame, target));
    case 'import':
      return importNames(frame, statement);
    case 'global':
    case 'nonlocal': {
      const { scope } = frame;
      for (const name of scope.parent ? statement.names : [])
        scope.borrowed.set(name, (statement.kind === 'nonlocal' && scope.parent?.holderOf(name)) || scope.globals);
      return undefined;
    }
    case 'if': {
      const test = truthOf(frame.ctx, frame.evaluate(statement.test));
      const [yes, no] = [statement.body, statement.otherwise].map((block) => (): Jump => frame.execute(block));
      return typeof test === 'boolean' ? (test ? yes : no)() : branch(frame, test, yes, no);
    }
    case 'while':
    case 'for':
      return loop(frame, statement);
    case 'try':
      return tryBlock(frame, statement);
    case 'with':
      return withBlock(frame, statement.items, statement.body);
    case 'def': {
      const { name, parameters, body, decorators } = statement;
      const made = knownHelper(frame.ctx, statement) ?? new PyFunction(frame, name, parameters, body);
      return define(frame, name, made, decorators);
    }
    case 'class':
      return defineClass(frame, statement);
    case 'unreadable':
      throw new Unread(statement.reason);
  }
}

/** Makes unknown all that a stopped statement had changed since `mark`, and forgets all but the first `made` things. */
export function abandon(ctx: ReaderState, reason: Reason, mark: number, made: number): Unknown {
  const unknown = ctx.diagnostics.unknown(reason);
  invalidateSince(ctx, mark, unknown);
  ctx.scene.objects.length = made;
  ctx.renew();
  return unknown;
}

/** Whether a statement that has changed nothing would change nothing with other numbers either, as a check would not. */
const onlyLooks = (frame: Frame, statement: Statement): boolean =>
  statement.kind === 'expression' ||
  statementsIn([statement]).every((each) =>
    each.kind === 'expression'
      ? each.value.kind === 'call' &&
        tryOrUndefined(() => peek(frame, (each.value as ExpressionOf<'call'>).callee)) === NO_OP
      : /^(if|raise|assert|pass)$/.test(each.kind),
  );

/** The statements inside one that failed are read too: to report them, and to find what their calls change. */
function invalidateStatement(frame: Frame, statement: Statement, unknown: Unknown): void {
  const { flow, diagnostics } = frame.ctx;
  const { at } = diagnostics;
  if (statement.kind === 'def' || statement.kind === 'class')
    frame.setName(statement.name, Object.assign(unknown.derived(), { isForeign: true }));
  if (statement.kind === 'unreadable') invalidateMentioned(frame, statement.words, unknown);
  invalidateTargets(frame, [statement], unknown);
  // A loop over points is about to be unrolled anyway.
  if (flow.isIn('symbolicLoop')) return;
  for (const block of blocksOf(statement).filter(({ length }) => length > 0))
    tryOrUndefined(() =>
      invalidateWith(frame, unknown, () => withJumpTarget(frame, 'continue', () => frame.execute(block))),
    );
  diagnostics.at = at;
}

/** A statement that fails is reported, and makes unknown only what it would have set. */
function attempt(frame: Frame, statement: Statement): Jump {
  const { ctx } = frame;
  const at = frame.placeOf(statement.at);
  ctx.diagnostics.at = at;
  const isAlone = !ctx.flow.isIn('loop') && !ctx.flow.isIn('branch');
  const [mark, made] = [ctx.undoLog.mark, ctx.scene.objects.length];
  const { mark: reported } = ctx.diagnostics.skipped;
  if (isAlone) ctx.renew();
  ctx.budget.spend(2);
  try {
    const linked = ctx.links.mark;
    const jump = perform(frame, statement) ?? undefined;
    if (isAlone && ctx.undoLog.mark === mark && ctx.scene.objects.length === made && onlyLooks(frame, statement))
      ctx.links.undo(linked);
    return jump;
  } catch (error) {
    const isStopped = error instanceof LimitExceeded && isAlone && !ctx.budget.isExhausted;
    if (!isStopped && (!(error instanceof ModelError) || (error instanceof PyError && ctx.flow.isIn('try'))))
      throw error;
    ctx.diagnostics.at = at;
    const unknown = isStopped
      ? abandon(ctx, { code: 'too-large', text: error.message }, mark, made)
      : ctx.diagnostics.failed(error);
    if (isStopped || statement.kind === 'expression' || statement.kind === 'unreadable') ctx.timeline.didFor(unknown);
    if (isStopped) invalidateTargets(frame, [statement], unknown);
    else invalidateStatement(frame, statement, unknown);
    if (!frame.scope.parent || (statement.kind !== 'return' && statement.kind !== 'raise')) return undefined;
    frame.setName(RESULT, unknown);
    return 'return';
  } finally {
    // That a module is not known says it all.
    ctx.diagnostics.skipped.nameLosses(
      reported,
      () => (statement.kind === 'import' ? [] : namesLost(frame, mark)),
      'body' in statement ? at.line : undefined,
    );
  }
}

export function execute(frame: Frame, block: readonly Statement[]): Jump {
  for (const statement of block) {
    frame.ctx.timeline.pass?.flush();
    const jump = attempt(frame, statement);
    frame.ctx.timeline.pass?.flush();
    if (jump) return jump;
  }
  return undefined;
}
