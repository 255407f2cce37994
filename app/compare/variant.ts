import { create } from 'zustand';
import type { Model } from '../../engine/web/model.ts';
import type { ArgsOf, Frame, QueryName, ResultOf } from '../../engine/web/queries.ts';
import type { Variant } from '../paper/study.ts';
import { currentModel, useDocument } from '../store/document.ts';
import { engineFor } from '../store/engine.ts';
import { newSolver, usePlayhead, useShowing, useSolver } from '../timeline/state.ts';
import type { WorkerClient } from '../worker/client.ts';
import { sameResults } from '../worker/same-results.ts';

/**
 * The open model with another value for one Constant. It has workers of its own, so variants run on different cores.
 * It follows the playhead's time rather than its step, since each run chooses its own time steps.
 */
export class RunningVariant implements Variant {
  readonly useShown = create<{ shown?: Pick<Frame['step'], 'number' | 'time'>; answered?: string }>(() => ({}));
  readonly useEngine: Variant['useEngine'];
  readonly #solver = newSolver();
  readonly useSolver = this.#solver.useStatus;
  readonly #engine: WorkerClient;
  readonly #stops: (() => void)[];
  #asked?: string;
  #isDestroyed = false;

  constructor(constant: string, value: string) {
    const varied = (model: Model): Model => ({
      ...model,
      nodes: model.nodes.map((node) =>
        node.name === constant ? { ...node, inputs: { ...node.inputs, value } } : node,
      ),
    });
    this.#engine = engineFor(varied(currentModel()));
    this.useEngine = this.#engine.useStatus;
    const update = (): void => this.#update(varied(currentModel()));
    const follow = (): void => this.#follow();
    this.#stops = [
      // A standing query keeps the worker there to take frames.
      this.#engine.subscribe('profileLines', null, 'background', () => undefined),
      useDocument.subscribe(({ model }, before) => sameResults(model, before.model) || update()),
      useShowing.subscribe(update),
      useSolver.subscribe(({ stopped }, before) => {
        if (!stopped !== !before.stopped) this.#solver[stopped ? 'stop' : 'resume']();
      }),
      ...[usePlayhead, this.useSolver, this.useEngine].map((store) => store.subscribe(follow)),
    ];
    update();
  }

  ask<Name extends QueryName>(query: Name, args: ArgsOf<Name>): Promise<ResultOf<Name>> {
    return this.#isDestroyed ? Promise.reject(new Error('it is no longer compared')) : this.#engine.ask(query, args);
  }

  isSettled(): boolean {
    const { steps, isOutdated, stopped } = this.useSolver.getState();
    if (stopped || isOutdated) return stopped !== undefined;
    return !steps?.kept.length || this.useShown.getState().answered === this.#wanted();
  }

  destroy(): void {
    this.#isDestroyed = true;
    this.#stops.forEach((stop) => stop());
    this.#solver.update(undefined);
    this.#engine.destroy();
  }

  #update(model: Model): void {
    const { isFullSize, isBeforeSolve, folder } = useShowing.getState();
    this.#engine.setShowing({ isFullSize, isBeforeSolve, hasResults: folder !== undefined });
    this.#engine.update(model);
    this.#solver.update(model, isFullSize, folder);
  }

  /** It changes whenever another frame is needed. */
  #wanted(): string {
    const [{ steps }, { shown }] = [this.useSolver.getState(), usePlayhead.getState()];
    return [steps?.key, steps?.revision, shown?.number, shown?.time, this.useEngine.getState().restarts].join();
  }

  /** One request at a time would leave a run working towards a time that the playhead has left, so each replaces the last. */
  #follow(): void {
    const [wanted, { number = 0, time = 0 } = {}] = [this.#wanted(), usePlayhead.getState().shown];
    if (!this.useSolver.getState().steps || wanted === this.#asked) return;
    this.#asked = wanted;
    this.#solver.seek(
      number,
      (frame, answered) => {
        if (answered !== number) return;
        this.#engine.show(frame);
        this.useShown.setState({ shown: { number: frame.step.number, time: frame.step.time }, answered: wanted });
      },
      time,
    );
  }
}
