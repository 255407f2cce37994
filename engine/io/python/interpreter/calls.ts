// Calls, and what is left unknown by one that cannot be read.
import { ModelError, tryOrUndefined } from '../../../base/model/problem.ts';
import type { SceneContext } from '../core/context.ts';
import { argumentValues, invalidateAll, invalidateWhole } from '../core/invalidation.ts';
import { entriesOf, itemsOf } from '../core/items.ts';
import { callWith, Namespace, native, NO_OP } from '../core/natives.ts';
import {
  Dict,
  isArray,
  NdArray,
  PyError,
  PyObject,
  refuseValue,
  Seq,
  textOf,
  Unknown,
  type Arguments,
  type PyValue,
} from '../core/values.ts';
import { getAttribute } from '../library/access.ts';
import { EXEC, EXECFILE, EXIT, LOCALS, SUPER } from '../library/builtins.ts';
import { dictMethod } from '../library/collections.ts';
import { pathOf, TextFile } from '../library/files.ts';
import { asReason } from '../reasons.ts';
import { parseCode } from '../syntax/statements.ts';
import type { Argument, Expression, ExpressionOf } from '../syntax/tree.ts';
import { PointSet } from '../underworld/point-set.ts';
import { callEither } from './branches.ts';
import { Instance, PyClass } from './classes.ts';
import { evaluateForEffects, invalidateNames } from './effects.ts';
import { Frame } from './frame.ts';
import { OWNER, PyFunction, SELF } from './functions.ts';
import { STAR } from './imports.ts';
import { Either, onEither } from './merging.ts';
import { ReaderState } from './state.ts';

const SOLVES = /^(solve|run_for|advect)$/;

/** What is called for no result is called for its effect, and code that is not known may have any. */
function callUnknown(
  ctx: SceneContext,
  callee: Unknown,
  args: Arguments,
  isStatement: boolean,
  owner: PyValue = null,
): PyValue {
  // Another library's `solve` is most likely algebra.
  const maySolve = callee.isInert || callee.isForeign || isStatement;
  if ((maySolve && SOLVES.test(callee.label ?? '')) || (callee.isInert && callee.label === 'integrate'))
    ctx.scene.solve();
  ctx.diagnostics.skip(callee.reason);
  if (callee.isInert) return callee.derived();
  ctx.diagnostics.doubt(callee);
  // Code that is asked for a result is nearly always given a mesh or a swarm only to look at it.
  const given = argumentValues(args).filter((value) => isStatement || !(value instanceof PointSet));
  if (callee.isForeign && given.length < argumentValues(args).length)
    ctx.diagnostics.warn('code that is not read is given a mesh or a swarm here, and is taken not to move it');
  const changed =
    isStatement || callee.isForeign
      ? [...given, callee, owner instanceof Unknown ? owner : null]
      : [
          args.named.get('out') ?? null,
          ...given.filter((value) => value instanceof PyObject && value.isScripted && value.call),
        ];
  invalidateAll(ctx, changed, callee);
  return callee.derived(
    undefined,
    given.filter((value) => callee.isForeign || isArray(value)),
  );
}

function superOf(frame: Frame, [named]: readonly Argument[]): PyValue {
  const [type, self] = [named ? frame.evaluate(named.value) : frame.get(OWNER), frame.get(SELF)];
  const owner = type instanceof PyClass ? type : refuseValue(type, 'a class');
  const lineage = self instanceof Instance ? self.type : owner;
  function builtIn(name: string): PyValue | undefined {
    if (self instanceof Instance && name === '__setattr__')
      return native('name value', (key, value) => self.store(textOf(key), value));
    return (self instanceof Dict && dictMethod(frame.ctx, self, name)) || (name === '__init__' ? NO_OP : undefined);
  }
  return new Namespace('super', {}, (name) => owner.bound(lineage.inherited(name, owner), self) ?? builtIn(name));
}

/** Runs code among the caller's own names. If it cannot be had, they are all unknown. */
function runCode(frame: Frame, isFile: boolean, given: readonly Argument[]): null {
  const { ctx } = frame;
  const code = ctx.diagnostics.attempt(() => {
    if (given.length !== 1 || frame.scope.parent || ctx.flow.depth.call > 8)
      throw new ModelError('code that is run like this is not read');
    const source = frame.evaluate(given[0].value);
    const name = isFile ? pathOf(source) : 'the text';
    const text = isFile ? new TextFile(ctx, name).rest() : textOf(source);
    ctx.budget.spend(text.length / 4);
    return { name, statements: parseCode(text).statements };
  });
  const { at } = ctx.diagnostics;
  if (code instanceof Unknown) {
    frame.scope.globals.names.set(STAR, Object.assign(code, { isForeign: true }));
    invalidateNames(new Frame(frame.interpreter, frame.scope.globals), code);
  } else ctx.flow.within('call', () => new Frame(frame.interpreter, frame.scope, code.name).execute(code.statements));
  ctx.diagnostics.at = at;
  return null;
}

function exit({ flow, diagnostics }: ReaderState): null {
  const text = 'the script stops here; the rest is read all the same';
  if (flow.isIn('try') && flow.depth.branch === flow.branchesOutsideTry) throw new PyError('SystemExit', text);
  diagnostics.skip(asReason(text));
  return null;
}

/** What a step gives, or an unknown if it fails in a way that the script does not catch. */
export function orUnknown<T>(ctx: ReaderState, step: () => T): T | Unknown {
  try {
    return step();
  } catch (error) {
    if (error instanceof PyError && ctx.flow.isIn('try')) throw error;
    return ctx.diagnostics.failed(error);
  }
}

/** `failure` is the first argument that could not be read. The others are read all the same, for what they do. */
function argumentsOf(frame: Frame, given: readonly Argument[]): Arguments & { failure?: Unknown; isPartial?: boolean } {
  const { ctx } = frame;
  const args: ReturnType<typeof argumentsOf> = { positional: [], named: new Map() };
  function keep(name: string | undefined, value: PyValue): void {
    if (name) args.named.set(name, value);
    else args.positional.push(value);
  }
  for (const { name, value } of given) {
    const failure = orUnknown(ctx, () => {
      if (name === '**') for (const [key, entry] of entriesOf(frame.evaluate(value))) keep(textOf(key), entry);
      else if (value.kind === 'starred')
        for (const item of itemsOf(ctx, frame.evaluate(value.value))) keep(undefined, item);
      else keep(name, frame.evaluate(value));
    });
    if (!failure) continue;
    args.failure ??= failure;
    if (name === '**' || value.kind === 'starred') args.isPartial = true;
    else keep(name, failure);
  }
  return args;
}

/** A method that is not read may change its object: any that is called for no result, and any of a container. */
function calleeOf(frame: Frame, target: Expression, isStatement: boolean): [callee: PyValue, owner?: PyValue] {
  const { ctx } = frame;
  if (target.kind !== 'attribute') return [orUnknown(ctx, () => frame.evaluate(target))];
  const owner = orUnknown(ctx, () => frame.evaluate(target.owner));
  const callee = orUnknown(ctx, () => onEither(owner, (each) => getAttribute(ctx, each, target.name)));
  const isContainer = owner instanceof Seq || owner instanceof Dict || owner instanceof TextFile;
  if (!(callee instanceof Unknown) || callee.isInert || callee instanceof Either || owner instanceof Unknown)
    return [callee, owner];
  if (isStatement || isContainer || callee.isForeign) invalidateAll(ctx, [owner], callee);
  // It may have given the array another shape.
  if (isStatement && owner instanceof NdArray && !owner.over) invalidateWhole(ctx, owner, callee);
  return [isArray(owner) ? callee.derived(callee.label, [owner]) : callee];
}

export function call(
  frame: Frame,
  { callee: target, args: given }: ExpressionOf<'call'>,
  isStatement = false,
): PyValue {
  const { ctx } = frame;
  const [callee, owner] = calleeOf(frame, target, isStatement);
  if (callee === SUPER) return superOf(frame, given);
  if (callee === LOCALS) return new Dict(frame.scope.names);
  if (callee === EXEC || callee === EXECFILE) return runCode(frame, callee === EXECFILE, given);
  if (callee === EXIT) return exit(ctx);
  if (target.kind === 'name' && target.name === 'get_ipython')
    ctx.diagnostics.doubt(ctx.diagnostics.unanswered('whether this runs in a notebook is not known'), 'NameError');
  if (target.kind === 'name' && callee === NO_OP)
    return (
      evaluateForEffects(
        frame,
        given.map(({ value }) => (value.kind === 'starred' ? value.value : value)),
      ) ?? null
    );

  const args = argumentsOf(frame, given);
  if (callee instanceof Either) return callEither(frame, callee, args);
  if (callee instanceof Unknown) return callUnknown(ctx, callee, args, isStatement, owner);
  const changes = callee instanceof PyObject ? callee.changes : undefined;
  let failure = args.isPartial || !changes ? args.failure : undefined;
  if (failure && callee instanceof PyFunction && given.every(({ value }) => value.kind !== 'starred')) {
    const unknown = failure;
    tryOrUndefined(() => callee.escapeTo(unknown, args));
    return failure;
  }
  if (!failure) {
    const outcome = orUnknown(ctx, () => ({ result: callWith(callee, args) }));
    if (!(outcome instanceof Unknown)) return outcome.result;
    failure = outcome;
  }
  invalidateAll(ctx, [args.named.get('out') ?? null, ...(changes?.call(callee, args) ?? [])], failure);
  return failure;
}
