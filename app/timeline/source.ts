import type { StoreApi } from 'zustand';
import type { Frame, Steps, WantedStep } from '../../engine/web/queries.ts';

/** Where steps come from, whether they are computed or read. */
export interface StepSource {
  /** It has no steps until the first is ready. While `stopped`, it makes no more. */
  readonly useStatus: Pick<StoreApi<{ steps?: Steps; stopped?: object }>, 'getState' | 'subscribe'>;
  /**
   * Calls back with a step, or with the nearest before it if that one cannot be had. A later call may take the place of
   * one that is still waiting.
   */
  seek(step: WantedStep, onFrame: (frame: Frame, wanted: WantedStep) => void): void;
  /** Whether to go on adding steps after the furthest. */
  setRunning(isRunning: boolean): void;
}
