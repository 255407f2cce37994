// `ipywidgets`. A widget holds the value that it starts with, and a slider's is a pinned Constant.
import { ModelError } from '../../../base/model/problem.ts';
import { numberLiteral } from '../../../base/syntax/literal.ts';
import type { Context } from '../core/context.ts';
import { invalidate } from '../core/invalidation.ts';
import { itemsOf } from '../core/items.ts';
import { Namespace, Native, passedOver } from '../core/natives.ts';
import { numberOf, wholeOf } from '../core/numbers.ts';
import { operate } from '../core/operators.ts';
import { constant, isSym, type Operand } from '../core/terms.ts';
import { Dict, list, Num, numOf, PyObject, Seq, type NumType, type PyValue } from '../core/values.ts';
import { routine } from '../reasons.ts';

class Widget extends PyObject {
  readonly typeName = 'Widget';
  override readonly slots = new Map<string, PyValue>();
  readonly #ctx: Context;
  readonly #held: (value: PyValue) => PyValue;

  constructor(ctx: Context, value: PyValue, held = (given: PyValue): PyValue => given) {
    super();
    this.#ctx = ctx;
    this.#held = held;
    this.slots.set('value', held(value));
  }

  override attribute(name: string): PyValue {
    return this.slots.get(name) ?? passedOver('plotting');
  }

  override setAttribute(name: string, value: PyValue): void {
    if (/^(min|max|options|index)$/.test(name)) throw new ModelError(`setting a widget's ${name} is not read`);
    if (name === 'value') this.#ctx.undoLog.set(this.slots, name, this.#held(value));
  }

  override sym(): Operand | undefined {
    const value = this.slots.get('value');
    return value instanceof Num ? value.term : undefined;
  }

  override suggestName(name: string): void {
    const term = this.sym();
    if (isSym(term)) term.hint ??= name;
  }
}

/** A logarithmic slider's ends are exponents. */
function slider(ctx: Context, type: NumType, usual: number[], isLog = false): Native {
  return new Native(({ positional, named }) => {
    const [start, ...ends] = ['value', 'min', 'max'].map(
      (name, i) => positional[i] ?? named.get(name) ?? numOf(usual[i]),
    );
    const [low, high] = ends.map((end) =>
      numberOf(ctx, isLog ? operate(ctx, '**', named.get('base') ?? numOf(10), end) : end),
    );
    const range = Number.isFinite(high - low) ? { from: String(low), to: String(high) } : {};
    return new Widget(ctx, start, (given) => {
      const clamped = Math.min(high, Math.max(low, numberOf(ctx, given)));
      const value = type === 'int' ? Math.trunc(clamped) : clamped;
      const own = constant(numberLiteral(value), { isKept: true }, type === 'int');
      return new Num(
        type,
        value,
        Object.assign(own, { settings: { pinned: true, ...range, ...(isLog && { log: true }) } }),
      );
    });
  });
}

export function widgetsModule(ctx: Context): Namespace {
  const holding = (usual: PyValue): Native =>
    new Native(({ positional, named }) => new Widget(ctx, positional[0] ?? named.get('value') ?? usual));
  const choice = new Native(({ named }) => {
    const options = named.get('options') ?? list([]);
    const values =
      options instanceof Dict
        ? [...options.values.values()]
        : itemsOf(ctx, options).map((each) => (each instanceof Seq ? each.items[1] : each));
    return new Widget(ctx, named.get('value') ?? values[wholeOf(ctx, named.get('index') ?? false)] ?? null);
  });
  /** It calls a function with whatever its widgets hold, and can decorate one. */
  const interact: Native = new Native(({ positional: [callee] }) => {
    if (callee === undefined) return interact;
    invalidate(ctx, callee, ctx.diagnostics.unanswered('what a function sets when a widget calls it is not read'));
    ctx.diagnostics.skip(routine('plotting'));
    return callee;
  });
  const module: Namespace = new Namespace(
    'ipywidgets',
    {
      'FloatSlider BoundedFloatText': slider(ctx, 'float', [0, 0, 100]),
      'IntSlider BoundedIntText': slider(ctx, 'int', [0, 0, 100]),
      FloatLogSlider: slider(ctx, 'float', [1, 0, 4], true),
      FloatText: slider(ctx, 'float', [0, -Infinity, Infinity]),
      IntText: slider(ctx, 'int', [0, -Infinity, Infinity]),
      'Checkbox ToggleButton': holding(false),
      'Dropdown RadioButtons Select SelectionSlider ToggleButtons': choice,
      'interact interactive': interact,
      widgets: () => module,
    },
    () => passedOver('plotting'),
  );
  return module;
}
