import type { Model } from '../../base/model/types.ts';
import { parseUnit } from '../../base/units/unit.ts';
import { NO_INPUT } from '../../compute/runtime/points.ts';
import type { Task } from '../../compute/runtime/resource.ts';
import type { History } from '../../graph/declaration/figure.ts';
import { NOWHERE } from '../../graph/declaration/values.ts';
import { contextOf, Lowering } from '../../graph/lowering/lowering.ts';
import type { Simulation } from '../../graph/simulation/simulation.ts';
import { stateOf, type Step } from '../../graph/simulation/step.ts';
import { evaluateEach } from '../../inspect/diagnostics/probe.ts';
import { emptySeries, record, type TimeSeries } from '../../inspect/figures/time-series.ts';
import type { Frame, Steps } from './protocol.ts';

/** The numbers that some nodes plot against time. A node that has a mistake plots none. */
export const seriesOf = (lowering: Lowering, names: readonly string[]): History['series'] =>
  names.flatMap((name) => {
    const { value } = lowering.lower(name, NOWHERE);
    return value?.kind === 'figure' && value.form === 'history' ? value.series : [];
  });

/** The nodes that plot something against time. */
export const plottersIn = (lowering: Lowering): string[] =>
  lowering.model.nodes
    .filter((node) => lowering.instanceOf(node, lowering.root).outputs[0]?.kind === 'figure')
    .map(({ name }) => name)
    .filter((name) => seriesOf(lowering, [name]).length > 0);

/** A simulation, with what the page is told of it: how far it has come, and its History figures' numbers. */
export class Recording {
  readonly simulation: Simulation;
  /** The time that step 0 has taken. */
  ms = 0;
  /** The newest model that has this run. What it plots may have changed since the run began. */
  #lowering: Lowering;
  #plotters: string[] = [];
  #histories = new Map<string, TimeSeries>();
  readonly #recorded = new WeakMap<TimeSeries, WeakSet<Step>>();
  #revision = 0;

  constructor(simulation: Simulation) {
    this.simulation = simulation;
    this.#lowering = new Lowering(simulation.model);
    this.follow(simulation.model);
  }

  /** Takes an edit that leaves the run as it is. */
  follow(model: Model): void {
    const lowering = (this.#lowering = new Lowering(model));
    this.#plotters = plottersIn(lowering);
    const keys = seriesOf(lowering, this.#plotters).map(({ key }) => key);
    this.#histories = new Map(keys.map((key) => [key, this.#histories.get(key) ?? emptySeries()]));
  }

  get furthest(): Step | undefined {
    return this.simulation.kept.before(Infinity);
  }

  get isOver(): boolean {
    return this.furthest !== undefined && this.furthest.number === this.simulation.last;
  }

  #lacking(step: Step): string[] {
    return [...this.#histories].flatMap(([key, series]) => (this.#recorded.get(series)?.has(step) ? [] : key));
  }

  /** A kept step at which a number has yet to be evaluated, because the step or the number is new. */
  get unrecorded(): Step | undefined {
    const { kept } = this.simulation;
    if (this.#histories.size === 0) return undefined;
    return kept.numbers.map((number) => kept.before(number) as Step).find((step) => this.#lacking(step).length > 0);
  }

  *record(step: Step): Task<void> {
    const keys = this.#lacking(step);
    const wanted = seriesOf(this.#lowering.in(stateOf(step)), this.#plotters).filter(({ key }) => keys.includes(key));
    const results = yield* evaluateEach(
      wanted.map(({ fn }) => fn.parts),
      NO_INPUT,
    );
    for (const key of keys) {
      const [series, result] = [this.#histories.get(key), results[wanted.findIndex((each) => each.key === key)]];
      if (!series) continue;
      record(series, step.number, step.time, Array.isArray(result) ? result[0] : NaN);
      this.#recorded.set(series, (this.#recorded.get(series) ?? new WeakSet()).add(step));
    }
    this.simulation.runtime.nextGeneration();
    if (!this.unrecorded) this.#revision++;
  }

  frameOf(step: Step): Frame {
    const model = { ...this.#lowering.model, data: {} };
    return {
      key: this.simulation.key,
      model,
      step: structuredClone(step),
      histories: Object.fromEntries(this.#histories),
    };
  }

  get steps(): Steps {
    const { key, plan, kept, failure, warnings } = this.simulation;
    const { number = 0, time = 0 } = this.furthest ?? {};
    const timeUnits = contextOf(this.#lowering.model).bounds()?.units && parseUnit('s').dimension;
    return {
      key,
      revision: this.#revision,
      loop: plan.node ? { steps: plan.run?.steps, until: plan.run?.until, timeUnits } : undefined,
      furthest: { number, time },
      isOver: this.isOver,
      kept: kept.numbers,
      problems: [...(failure ? [failure] : []), ...warnings.filter((warning) => !plan.leftOut.includes(warning))],
      failure,
      ms: this.ms,
    };
  }
}
