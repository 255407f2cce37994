// What a sheet of panels draws from: the open model, or some variants of it.
import type { StoreApi } from 'zustand';
import type { Frame } from '../../engine/web/queries.ts';
import { engine, useEngine } from '../store/engine.ts';
import { usePlayhead, useSolver } from '../timeline/state.ts';
import type { WorkerClient } from '../worker/client.ts';
import type { SolverClient } from '../worker/solver-client.ts';

export interface Variant {
  ask: WorkerClient['ask'];
  useEngine: WorkerClient['useStatus'];
  useSolver: SolverClient['useStatus'];
  useShown: Pick<StoreApi<{ shown?: Pick<Frame['step'], 'number' | 'time'> }>, 'getState'> & Watchable;
  /** It shows the playhead's moment, or has come as near to that as it is going to. */
  isSettled(): boolean;
}

interface Watchable {
  subscribe(listener: () => void): () => void;
}

export interface Study {
  /** The Constant that its variants differ in. */
  constant?: string;
  cases: readonly { value: string; variant: Variant }[];
}

export const OPEN_MODEL: Variant = {
  ask: (query, args) => engine.ask(query, args),
  useEngine,
  useSolver,
  useShown: usePlayhead,
  isSettled() {
    const { steps, isOutdated, stopped } = useSolver.getState();
    const { shown, target, isPlaying } = usePlayhead.getState();
    if (stopped || isOutdated) return stopped !== undefined;
    return !steps?.kept.length || (shown?.key === steps.key && (isPlaying || shown.number === target));
  },
};

export const SINGLE: Study = { cases: [{ value: '', variant: OPEN_MODEL }] };

const variantsOf = ({ cases }: Study): Variant[] => [...new Set([OPEN_MODEL, ...cases.map(({ variant }) => variant)])];

/** Calls `listener` whenever anything about a study changes. Gives the way to stop. */
export function watch(study: Study, listener: () => void): () => void {
  const stores = variantsOf(study).flatMap((each): Watchable[] => [each.useEngine, each.useSolver, each.useShown]);
  const stops = stores.map((store) => store.subscribe(listener));
  return () => stops.forEach((stop) => stop());
}

export const isSettled = (study: Study): boolean => variantsOf(study).every((variant) => variant.isSettled());

export function settled(study: Study): Promise<void> {
  return new Promise((resolve) => {
    const stop = watch(study, check);
    function check(): void {
      if (isSettled(study)) resolve(stop());
    }
    check();
  });
}

/** It changes whenever a study's pictures might. */
export const versionOf = (study: Study): string =>
  variantsOf(study)
    .map((variant) => variant.useEngine.getState().version)
    .join();
