import { ModelError } from '../../../base/model/problem.ts';
import { numberLiteral } from '../../../base/syntax/literal.ts';
import type { Points } from '../../../compute/runtime/points.ts';
import { arrayOf } from '../core/arrays.ts';
import type { SceneContext } from '../core/context.ts';
import { native, withAliases, type Members, type Native } from '../core/natives.ts';
import { arithmetic } from '../core/numbers.ts';
import { joined, liveSym, outputOf, sym, type Operand, type Sym } from '../core/terms.ts';
import { int, Num } from '../core/values.ts';
import { Fn, numsOf } from './function.ts';
import { runsOf } from './runs.ts';

/** Given points are no place in the graph, so an observer's result at them is a plain number. */
function resultAt(ctx: SceneContext, { inputs }: Sym, points: Points, output: string): Operand {
  if (output === 'count') return ctx.probe.values(inputs.times ?? 1, points).reduce((sum, times) => sum + times);
  const ranks = ctx.probe.values(inputs.norm ?? inputs.value, points);
  const sign = /max/i.test(output) ? 1 : -1;
  const row = ranks.reduce(
    (best, rank, i) => (sign * rank > sign * ranks[best] || Number.isNaN(ranks[best]) ? i : best),
    0,
  );
  const values = output.startsWith('at') ? ctx.probe.values(inputs.auxiliary ?? sym('input'), points) : ranks;
  const size = values.length / ranks.length;
  return joined(Array.from(values.subarray(row * size, (row + 1) * size), numberLiteral));
}

/** An observer that sees each point as often as it runs there. A NaN is never an extreme. */
function running(observer: Sym, times: Operand): Sym {
  const { type, inputs } = observer;
  if (type === 'count') return times === 1 ? observer : sym(type, { ...inputs, times });
  if (typeof times === 'number') return observer;
  const row = {
    'when.r1': sym('greater', { a: times, b: 0 }),
    'then.r1': sym('double', { value: inputs.norm ?? inputs.value }),
  };
  return sym(type, { ...inputs, norm: sym('conditional', { ...row, otherwise: 'nan' }, { rows: ['r1'] }) });
}

/** `min_max` and `count`, which report on the places where they have been evaluated. */
export class Observer extends Fn {
  readonly #node: Sym;
  /** For each evaluation, a way to get each of its results. */
  #seen: ((output: string) => Operand)[] = [];
  #place?: Sym;

  constructor(ctx: SceneContext, node: Sym) {
    super(ctx, 0);
    this.#node = node;
    const watch = (where: Sym | Points, whole: Sym): void => {
      if ('type' in where) this.#place = where;
      const seen = running(this.#current(), ctx.scene.binder.bind(runsOf(this.term as Sym, whole)));
      this.#seen.push((output) => ('type' in where ? outputOf(seen, output) : resultAt(ctx, seen, where, output)));
    };
    this.term = { ...liveSym(() => this.#current()), watch };
  }

  #current(): Sym {
    const { binder } = this.ctx.scene;
    const bound = binder.bind(this.#node) as Sym;
    return binder.reuse(this.term as Sym, sym(bound.type, { ...bound.inputs, over: this.#place }));
  }

  #results(output: string): Operand[] {
    if (this.#seen.length === 0) throw new ModelError('this has not been evaluated anywhere');
    return this.#seen.map((result) => result(output));
  }

  protected override members(): Members {
    const { ctx } = this;
    const total = (output: string, operator: string, type: 'int' | 'float'): Native =>
      native('', () =>
        this.#results(output)
          .map((value) => new Num(type, undefined, type === 'int' ? sym('double', { value }) : value))
          .reduce((a, b) => arithmetic(ctx, operator, a, b)),
      );
    const auxiliary = (output: string): Native =>
      native('', () => {
        const nums = numsOf(ctx, this.#results(output).at(-1) as Operand, 0);
        return arrayOf(nums[0].type, nums, [1, nums.length]);
      });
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
