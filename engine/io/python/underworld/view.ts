import { ModelError } from '../../../base/model/problem.ts';
import { numberLiteral } from '../../../base/syntax/literal.ts';
import type { Points } from '../../../compute/runtime/points.ts';
import type { SceneContext } from '../core/context.ts';
import { native, withAliases, type Members, type Native } from '../core/natives.ts';
import { arithmetic } from '../core/numbers.ts';
import type { Pass } from '../core/pass.ts';
import { hasResults, refuseResults } from '../core/readings.ts';
import {
  conditional,
  isKind,
  joined,
  outputOf,
  reference,
  sym,
  toDouble,
  type Inputs,
  type Operand,
  type Sym,
} from '../core/terms.ts';
import { int, Num, Unknown } from '../core/values.ts';
import { evaluationCount } from './evaluation-count.ts';
import { asRows, Fn, numsOf } from './function.ts';

/** Given points are no place in the graph, so a view's result at them is a plain number. */
function resultAt(ctx: SceneContext, { inputs }: Sym, points: Points, output: string): Operand {
  if (output === 'count') return ctx.evaluator.values(inputs.times ?? 1, points).reduce((sum, times) => sum + times);
  const ranks = ctx.evaluator.values(inputs.norm ?? inputs.value, points);
  const sign = /max/i.test(output) ? 1 : -1;
  const row = ranks.reduce(
    (best, rank, i) => (sign * rank > sign * ranks[best] || Number.isNaN(ranks[best]) ? i : best),
    0,
  );
  const values = output.startsWith('at') ? ctx.evaluator.values(inputs.auxiliary ?? sym('input'), points) : ranks;
  const size = values.length / ranks.length;
  return joined(Array.from(values.subarray(row * size, (row + 1) * size), numberLiteral));
}

/** Gives a view's node as it is where it runs `times` at each point. */
type Weighting = (node: Sym, times: Operand) => Sym;

export const counterOf = (ctx: SceneContext, value: Operand): Fn =>
  new View(ctx, sym('count', { value }), (node, times) =>
    times === 1 ? node : sym('count', { ...node.inputs, times }),
  );

/** Where it does not run, its norm is NaN, which is never an extreme. */
export const minMaxOf = (ctx: SceneContext, given: Inputs): Fn =>
  new View(ctx, sym('minMax', given), (node, times) => {
    const clause = [sym('greater', { a: times, b: 0 }), toDouble(node.inputs.norm ?? node.inputs.value)];
    return typeof times === 'number' ? node : sym('minMax', { ...node.inputs, norm: conditional([clause], 'nan') });
  });

/** `min_max` and `count`, which report on the places where they have been evaluated. */
class View extends Fn {
  readonly #node: Sym;
  /** For each evaluation, a way to get each of its results. */
  #seen: { result(output: string): Operand; pass?: Pass }[] = [];
  #place?: Sym;

  constructor(ctx: SceneContext, node: Sym, weighted: Weighting) {
    super(ctx, 0);
    this.#node = node;
    this.term = reference(
      () => this.#current(),
      (where, whole) => {
        if ('type' in where) this.#place = where;
        const seen = weighted(this.#current(), ctx.scene.binder.bind(evaluationCount(this.term as Sym, whole)));
        const reading = ctx.timeline.reading(seen);
        const asItWas = (value: Sym): Sym => (isKind(reading, 'reading') ? { ...reading, inputs: { value } } : value);
        const result = (output: string): Operand => {
          if ('type' in where) return asItWas(outputOf(seen, output));
          return hasResults(reading) ? refuseResults() : resultAt(ctx, seen, where, output);
        };
        this.#seen.push({ result, pass: ctx.timeline.pass });
      },
    );
  }

  #current(): Sym {
    const { binder } = this.ctx.scene;
    const bound = binder.bind(this.#node) as Sym;
    return binder.reuse(this.term as Sym, sym(bound.type, { ...bound.inputs, over: this.#place }));
  }

  #results(output: string): Operand[] {
    if (this.#seen.length === 0) throw new ModelError('this has not been evaluated anywhere');
    const { pass } = this.ctx.timeline;
    if (pass && this.#seen.some((each) => each.pass && each.pass !== pass))
      new Unknown('an extreme or a count that runs on from step to step is not followed', true).refuse();
    return this.#seen.map(({ result }) => result(output));
  }

  protected override members(): Members {
    const { ctx } = this;
    const total = (output: string, operator: string, type: 'int' | 'float'): Native =>
      native('', () =>
        this.#results(output)
          .map((value) => new Num(type, undefined, type === 'int' ? toDouble(value) : value))
          .reduce((a, b) => arithmetic(ctx, operator, a, b)),
      );
    const auxiliary = (output: string): Native =>
      native('', () => asRows(numsOf(ctx, this.#results(output).at(-1) as Operand, 0)));
    return {
      ...super.members(),
      ...withAliases({
        'min_global min_local': total('min', 'min', 'float'),
        'max_global max_local': total('max', 'max', 'float'),
        'min_global_auxiliary min_local_auxiliary': auxiliary('atMin'),
        'max_global_auxiliary max_local_auxiliary': auxiliary('atMax'),
        'min_rank max_rank': native('', () => int(0)),
        count: total('count', '+', 'int'),
        reset: native('', () => void (this.#seen = [])),
      }),
    };
  }
}
