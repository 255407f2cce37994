import { ModelError, tryOrUndefined } from '../../../base/model/problem.ts';
import { iterate } from '../core/items.ts';
import { isKind, isSym } from '../core/terms.ts';
import { Dict, list, NdArray, Num, PyError, PyObject, Seq, typeNameOf, Unknown, type PyValue } from '../core/values.ts';
import { attributeOf, deleteItem, getItem, setAttribute, setItem } from '../library/access.ts';
import { mayHaveEffects, type Expression } from '../syntax/tree.ts';
import { Instance } from './classes.ts';
import type { Frame } from './frame.ts';
import { asParameter } from './parameters.ts';

function label(value: PyValue, hint: string): void {
  const isColumn = value instanceof NdArray && value.over && value.shape.every((n) => n === 1);
  const term = value instanceof Num ? value.term : isColumn ? value.nums[0].term : undefined;
  if (isSym(term)) term.hint ??= hint;
  // Random numbers go by the name that they are given, however many they are.
  const first = value instanceof NdArray && !value.at ? value.buffer.cells[0] : undefined;
  const whole =
    first instanceof Num && !first.isDraft && isKind(first.term, 'component') ? first.term.inputs.value : undefined;
  if (isSym(whole) && whole.usualName) whole.hint ??= hint;
  if (value instanceof NdArray) value.buffer.hint ??= hint;
  if (value instanceof PyObject) value.suggestName?.(hint);
}

function pathOf(target: Expression): string | undefined {
  if (target.kind === 'name') return target.name === 'self' ? '' : target.name;
  if (target.kind !== 'attribute' && target.kind !== 'subscript') return undefined;
  const [key] = target.kind === 'attribute' ? [target.name] : target.key.kind === 'format' ? target.key.parts : [];
  const owner = pathOf(target.owner);
  return typeof key === 'string' && owner !== undefined ? (owner ? `${owner}_${key}` : key) : undefined;
}

function unpack(frame: Frame, targets: readonly Expression[], value: PyValue, note?: string): void {
  const star = targets.findIndex(({ kind }) => kind === 'starred');
  const items: PyValue[] = [];
  for (const item of value instanceof Unknown ? targets.map(() => value.derived()) : iterate(frame.ctx, value)) {
    frame.ctx.budget.spend(1);
    if (items.push(item) > targets.length && star < 0) break;
  }
  if (star >= 0 && items.length >= targets.length - 1)
    items.splice(star, 0, list(items.splice(star, items.length - targets.length + 1)));
  if (items.length !== targets.length) throw new PyError('ValueError', `the values do not fit ${targets.length} names`);
  targets.forEach((target, i) => assign(frame, target.kind === 'starred' ? target.value : target, items[i], note));
}

export function assign(frame: Frame, target: Expression, given: PyValue, note?: string): void {
  if (target.kind === 'sequence') return unpack(frame, target.items, given, note);
  const { ctx, scope } = frame;
  const path = pathOf(target);
  const isSettled = frame.loops === 0;
  const isParameter =
    path &&
    !ctx.flow.isIn('loop') &&
    !ctx.flow.isIn('branch') &&
    !(target.kind === 'attribute' && target.name === 'value');
  const value = isParameter
    ? asParameter(ctx, given, path, target.kind !== 'name' || (frame.isModule && !(given instanceof Dict)))
    : given;
  if (path) label(value, path);
  if (target.kind === 'name') {
    frame.setName(target.name, value);
    const { settled, late } = scope.borrowed.get(target.name) ?? scope;
    if (ctx.phase.isSolved && isSettled) late.add(target.name);
    if (isSettled) settled.set(target.name, settled.get(target.name) ?? note);
  } else if (target.kind === 'attribute') setAttribute(ctx, frame.evaluate(target.owner), target.name, value);
  else if (target.kind === 'subscript') setItem(ctx, frame.evaluate(target.owner), frame.evaluate(target.key), value);
  else throw new PyError('SyntaxError', 'this cannot be assigned to');
}

export function remove(frame: Frame, target: Expression): void {
  if (target.kind === 'name') frame.setName(target.name, undefined);
  else if (target.kind === 'subscript') deleteItem(frame.ctx, frame.evaluate(target.owner), frame.evaluate(target.key));
  else if (target.kind === 'attribute') {
    const owner = frame.evaluate(target.owner);
    const entries = owner instanceof Instance ? owner.attributes : owner instanceof Dict ? owner.values : undefined;
    if (!entries) throw new ModelError(`deleting an attribute of ${typeNameOf(owner)} is not read`);
    frame.ctx.undoLog.set(entries, target.name, undefined);
  }
}

/** What a name or a chain of attributes holds, if that is plain to see. */
export function peek(frame: Frame, target: Expression): PyValue | undefined {
  if (target.kind === 'name') return frame.lookUp(target.name);
  if (target.kind === 'subscript') {
    const whole = peek(frame, target.owner);
    if (!(whole instanceof Seq || whole instanceof Dict) || mayHaveEffects(target.key)) return whole;
    return tryOrUndefined(() => getItem(frame.ctx, whole, frame.evaluate(target.key))) ?? whole;
  }
  const owner = target.kind === 'attribute' ? peek(frame, target.owner) : undefined;
  return target.kind === 'attribute' && owner ? attributeOf(frame.ctx, owner, target.name) : undefined;
}
