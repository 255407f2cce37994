// What a statement that is not read could have changed.
import { tryOrUndefined } from '../../../base/model/problem.ts';
import { invalidate, invalidateAll, invalidateData, invalidateWhole, reachedFrom } from '../core/invalidation.ts';
import { NO_OP } from '../core/natives.ts';
import { callsIn } from '../core/terms.ts';
import { listChanges } from '../core/undo-log.ts';
import { Dict, isArray, NdArray, Num, PyObject, Seq, Unknown, type PyValue } from '../core/values.ts';
import { mayHaveEffects, targetsIn, type Expression, type Statement } from '../syntax/tree.ts';
import { Fn } from '../underworld/function.ts';
import { Variable } from '../underworld/variable.ts';
import { assign, peek } from './assign.ts';
import { Instance } from './classes.ts';
import { Frame, Names } from './frame.ts';

/** An assignment that fails leaves unknown what it was to, or failing that, the object that holds it. */
function invalidateTarget(frame: Frame, target: Expression, unknown: Unknown): void {
  const { ctx } = frame;
  if (target.kind !== 'subscript' && target.kind !== 'attribute') return assign(frame, target, unknown);
  const owner = tryOrUndefined(() => peek(frame, target.owner));
  const isWhole = target.kind === 'subscript' && (owner instanceof Seq || isArray(owner) || mayHaveEffects(target.key));
  const isStored =
    !isWhole && !mayHaveEffects(target.owner) && tryOrUndefined(() => assign(frame, target, unknown) ?? true);
  if (isStored) return;
  // An attribute that is not read may be a view of its object.
  if (owner === undefined)
    return invalidate(
      ctx,
      'owner' in target.owner ? tryOrUndefined(() => peek(frame, (target.owner as typeof target).owner)) : undefined,
      unknown,
    );
  // Which of a container's items was meant may not be known.
  if (target.owner.kind === 'subscript') invalidateAll(ctx, [owner], unknown);
  else if (owner instanceof PyObject && !owner.escapeTo && !isArray(owner)) invalidateWhole(ctx, owner, unknown);
  else invalidate(ctx, owner, unknown);
}

/** Makes unknown whatever some statements would have set. */
export function invalidateTargets(frame: Frame, block: readonly Statement[], unknown: Unknown): void {
  for (const target of targetsIn(block)) tryOrUndefined(() => invalidateTarget(frame, target, unknown.derived()));
}

/** Of a line that cannot be parsed, only the names are known. It may change any of them, unless it is output. */
export function invalidateMentioned(frame: Frame, words: readonly string[], unknown: Unknown): void {
  const values = words.map((word) => frame.lookUp(word) ?? null);
  const [first] = values;
  if (first !== NO_OP && !(first instanceof Unknown && first.isInert)) invalidateAll(frame.ctx, values, unknown);
}

/** Code that runs among the script's own names may set any of them.  */
export function invalidateNames(frame: Frame, unknown: Unknown): void {
  if (frame.ctx.phase.timeLoops === 0) invalidateData(frame.ctx, frame.scope.names, unknown);
}

/** Evaluates what is only shown or checked, for what that does besides. Where it does nothing, it leaves no trace. */
export function evaluateForEffects(frame: Frame, expressions: readonly Expression[]): void {
  const { ctx } = frame;
  for (const expression of expressions.filter(mayHaveEffects)) {
    const [{ mark }, { bailouts }, rollBack] = [ctx.undoLog, ctx.flow, ctx.checkpoint()];
    const [{ mark: warned }, { mark: linked }, made] = [ctx.diagnostics.warnings, ctx.links, ctx.scene.objects.length];
    tryOrUndefined(() => frame.evaluate(expression));
    if (
      listChanges(ctx.undoLog.before(mark)).some(
        ([slots, , held]) => !(slots instanceof Names) || held !== undefined || slots === frame.scope.names,
      )
    )
      continue;
    rollBack();
    ctx.diagnostics.warnings.undo(warned);
    ctx.links.undo(linked);
    ctx.scene.objects.length = made;
    ctx.flow.bailouts = bailouts;
  }
}

function isUnknown(held: unknown): boolean {
  if (held instanceof Unknown) return !held.isInert;
  if (held instanceof NdArray) return held.cells.slice(0, 9).some((cell) => isUnknown(cell));
  const term =
    held instanceof Num
      ? held.value === undefined && !held.isDraft
        ? held.term
        : 0
      : held instanceof Fn
        ? held.term
        : 0;
  return callsIn(term).some(({ kind }) => kind === 'unknown');
}

const MOST_NAMED = 5;

/** The names whose values have become unknown since `mark`, in whole or in part. */
export function namesLost({ ctx, scope }: Frame, mark: number): string[] {
  const lost = listChanges(ctx.undoLog.since(mark)).filter(([, , held]) => isUnknown(held));
  const holders = new Set(lost.map(([slots, key]) => (slots === ctx.invalidated ? key : slots)));
  const isHolder = (value: PyValue): boolean =>
    [
      value,
      value instanceof NdArray && value.buffer,
      value instanceof Dict && value.values,
      value instanceof Instance && value.attributes,
      value instanceof PyObject && value.slots,
    ].some((part) => holders.has(part));
  const assigned = lost.flatMap(([slots, key]) =>
    slots === scope.names || slots === scope.globals.names ? [key as string] : [],
  );
  const visible = lost.length > assigned.length ? [...scope.names, ...scope.globals.names] : [];
  // A model holds many variables, and only some of them may be lost.
  const namesOf = (name: string, value: PyValue): string[] => {
    const reached = value instanceof Unknown ? [] : [...reachedFrom([value])];
    const variables =
      value instanceof Fn
        ? []
        : reached.flatMap((each) => (each instanceof Variable && isHolder(each.data) && each.name) || []);
    return variables.length > 0 ? variables : reached.some(isHolder) ? [name] : [];
  };
  const changed = visible.flatMap(([name, value]) => namesOf(name, value));
  return [...new Set([...assigned, ...changed])].filter((name) => /^[^<*]/.test(name)).slice(0, MOST_NAMED);
}
