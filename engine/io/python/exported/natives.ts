// What the calls that `rewrite.ts` puts in a script come to.
import { ModelError, tryOrUndefined } from '../../../base/model/problem.ts';
import { emptyModel, type Literal } from '../../../base/model/types.ts';
import { socketsOf } from '../../../graph/lowering/sockets.ts';
import { definitionOf, isVariable } from '../../../graph/nodes/catalogue.ts';
import type { Entry, Footer } from '../../export/writer/footer.ts';
import type { SceneContext } from '../core/context.ts';
import { native, Native } from '../core/natives.ts';
import { toNum } from '../core/numbers.ts';
import {
  callsIn,
  constant,
  isSym,
  symsIn,
  withInputs,
  outputOf,
  reference,
  sym,
  toDouble,
  type Operand,
  type Sym,
} from '../core/terms.ts';
import { Num, Seq, textOf, tuple, type Arguments, type PyValue } from '../core/values.ts';
import { Fn, numsOf, PlaceObject, snapshot, termOf } from '../underworld/function.ts';
import { Mesh } from '../underworld/mesh.ts';
import { conditionFrom } from '../underworld/systems/conditions.ts';
import { meshVariableOf } from '../underworld/variable.ts';

/** Names that no script can have. */
export const NODE = '<node>';
export const AS_NOW = '<as it is now>';
export const DEGREES = '<degrees>';
export const TYPED = '<typed>';
export const ALIAS = '<alias>';
export const DOUBLE = '<double>';

/** A node's defaults follow the first mesh, so the evaluator needs that mesh's box. */
function tellDomain({ scene, evaluator }: SceneContext, { entries }: Footer): void {
  const mesh = scene.objects.find((made) => made instanceof Mesh);
  if (!mesh || evaluator.model.nodes.length > 0) return;
  let source = mesh.sym();
  while (source.inputs.mesh) source = source.inputs.mesh as Sym;
  const { surface, settings = {} } = entries.get(source.hint ?? '') ?? {};
  const numbers = Object.entries({ ...source.inputs, ...(surface !== undefined && { surface }) }).map(
    ([socket, term]): [string, Literal] => [socket, `(${evaluator.values(term).join(', ')})`],
  );
  const position = { x: 0, y: 0 };
  evaluator.setMesh({ name: 'mesh', type: source.type, position, inputs: Object.fromEntries(numbers), settings });
}

/** The call of a node. An argument `dip_2` is the socket `dip` of its second row. */
function nodeOf({ type, settings, rows }: Entry, named: Arguments['named'], given: (value: PyValue) => Operand): Sym {
  const sockets = socketsOf({ type, settings, rows }, emptyModel()).inputs.map(({ name }) => name);
  const inputs = [...named].flatMap(([word, value]) => {
    const socket = sockets.find((name) => name.replace(/\.r(\d+)$/, '_$1') === word);
    // A wall that has no value to give is stored as 0 all the same.
    if (!socket && definitionOf(type)?.conditions) return [];
    return [[socket ?? word, value instanceof PlaceObject ? value.sym() : given(value)]];
  });
  return sym(type, Object.fromEntries(inputs), { settings: { ...settings }, rows, form: 'sockets' });
}

function outputsOf(ctx: SceneContext, node: Sym): Sym[] {
  const [, ...others] = socketsOf(node, emptyModel()).outputs;
  const later = others.map(({ name }) => {
    if (!node.isLive) return outputOf(node, name);
    const known = new WeakMap<Sym, Sym>();
    return reference(() => {
      const bound = ctx.scene.binder.bind(node) as Sym;
      return known.get(bound) ?? (known.set(bound, outputOf(bound, name)).get(bound) as Sym);
    });
  });
  return [node, ...later];
}

const isPlain = (value: PyValue): boolean =>
  value instanceof Seq ? value.items.every(isPlain) : value instanceof Num || typeof value === 'boolean';

/** An output as Python has it: numbers if it is measured or made of numbers alone, and otherwise a function. */
function valueOf(ctx: SceneContext, term: Sym, isMeasured: boolean, isOfNumbers: boolean): PyValue {
  const hasNoInput = (): boolean => tryOrUndefined(() => ctx.evaluator.typeOf(term, 0)) !== undefined;
  if (!isMeasured && !(isOfNumbers && hasNoInput())) return new Fn(ctx, term);
  const values = isMeasured ? undefined : tryOrUndefined(() => ctx.evaluator.values(term));
  const nums = numsOf(ctx, term, 0, isMeasured ? ctx.timeline.reading(term) : term).map(
    (num, i) => new Num(num.type, values?.[i], num.term),
  );
  return nums.length === 1 ? nums[0] : tuple(nums);
}

/** A value as a function of the state, though the script has measured it once so far. */
function followed(value: PyValue): Operand {
  const [term, done] = [termOf(value), new Map<Operand, Operand>()];
  for (const call of callsIn(term, (next) => !isVariable(next) && next.kind !== 'output')) {
    if (isVariable(call) || call.kind === 'output') continue;
    const copy = withInputs(call, done);
    const read = call.kind === 'reading' ? copy.inputs.value : undefined;
    if (read !== undefined) done.set(call, isSym(read) ? Object.assign(read, { hint: read.hint ?? call.hint }) : read);
    else if (symsIn(call).some((input) => done.has(input))) done.set(call, copy);
  }
  return done.get(term) ?? term;
}

function callNode(ctx: SceneContext, footer: Footer, { positional: [name], named }: Arguments): PyValue {
  const entry = footer.entries.get(textOf(name));
  if (!entry) throw new ModelError('it is not a node');
  const { conditions, measures, isFilled } = definitionOf(entry.type) ?? {};
  if (conditions)
    return conditionFrom(ctx, meshVariableOf(named.get('variable') ?? null), nodeOf(entry, named, followed));
  if (isFilled) return new Fn(ctx, nodeOf(entry, named, termOf));
  tellDomain(ctx, footer);
  const node = nodeOf(entry, named, measures ? (value) => snapshot(ctx, value) : termOf);
  const isOfNumbers = [...named.values()].every(isPlain);
  const results = outputsOf(ctx, node).map((term) => valueOf(ctx, term, Boolean(measures), isOfNumbers));
  return results.length === 1 ? results[0] : tuple(results);
}

function aliasOf(ctx: SceneContext, value: PyValue): PyValue {
  if (!(value instanceof Fn)) return value;
  const isDouble = ctx.evaluator.typeChecker()(value.sym())?.type === 'double';
  return isDouble ? new Fn(ctx, sym('double', { value: value.term }, { kind: 'alias' })) : value;
}

export const footerNatives = (ctx: SceneContext, footer: Footer): Record<string, Native> => ({
  [NODE]: new Native((args) => callNode(ctx, footer, args)),
  [AS_NOW]: native('value', (value) => (value instanceof Fn ? new Fn(ctx, snapshot(ctx, value)) : value)),
  [DEGREES]: native('angle', (angle) => {
    const degrees = Number(textOf(angle));
    return new Num('float', degrees * (Math.PI / 180), `${degrees}°`);
  }),
  [TYPED]: native('number', (number) => new Num('float', toNum(number).value, constant(termOf(number)))),
  [ALIAS]: native('value', (value) => aliasOf(ctx, value)),
  [DOUBLE]: native('value', (value) => new Fn(ctx, toDouble(termOf(value)))),
});
