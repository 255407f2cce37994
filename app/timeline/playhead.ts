import { create } from 'zustand';
import type { Frame, Steps, WantedStep } from '../../engine/web/queries.ts';
import type { StepSource } from './source.ts';

/** Pictures come no faster than this while playing, which leaves the rest of the time to the solver. */
const FRAME_MS = 30;

interface PlayheadState {
  /** The step that the figures show, of the run that `key` names. */
  shown?: Pick<Frame['step'], 'number' | 'time' | 'dt' | 'iterations'> & Pick<Steps, 'key' | 'revision'>;
  /** The step that they should show. */
  target: number;
  isPlaying: boolean;
}

/** Takes a frame to the figures, and resolves once they have drawn it. */
export type Show = (frame: Frame) => Promise<void>;

/** Chooses which of a source's steps is shown. It asks for the next only when the last has been drawn, so nothing queues up. */
export class Playhead {
  readonly useState = create<PlayheadState>(() => ({ target: 0, isPlaying: false }));
  /** Something else that shows each step, and says when it has. Play then waits for it, and skips no step. */
  companion?: () => Promise<void>;
  readonly #source: StepSource;
  readonly #show: Show;
  #key?: string;
  #asked?: WantedStep;
  #isDrawing = false;
  /** Play shows each kept step up to this one, and from there follows the run. */
  #replaysTo = 0;

  constructor(source: StepSource, show: Show) {
    this.#source = source;
    this.#show = show;
    source.useStatus.subscribe(() => this.#follow());
  }

  get #steps(): Steps | undefined {
    return this.#source.useStatus.getState().steps;
  }

  /** From the start, if it is at the end of a run that is over. */
  play(): void {
    const steps = this.#steps;
    const { shown } = this.useState.getState();
    this.#replaysTo = steps?.furthest.number ?? 0;
    const isAtEnd = steps?.isOver && shown?.number === steps.furthest.number;
    this.useState.setState({ isPlaying: true, target: isAtEnd ? 0 : (shown?.number ?? 0) });
    this.#follow();
  }

  pause(): void {
    const { shown, target } = this.useState.getState();
    this.goTo(shown && shown.key === this.#key ? shown.number : target);
  }

  /** A step beyond the furthest is run to. */
  goTo(step: number): void {
    const steps = this.#steps;
    const last = steps?.isOver ? steps.furthest.number : (steps?.loop?.steps ?? Infinity);
    this.useState.setState({ isPlaying: false, target: Math.max(0, Math.min(step, last)) });
    this.#follow();
  }

  /** Has the step sent again, for figures that have lost it. */
  reload(): void {
    this.useState.setState({ shown: undefined });
    this.#follow();
  }

  #follow(): void {
    const { steps, stopped } = this.#source.useStatus.getState();
    if (steps?.key !== this.#key) {
      [this.#key, this.#replaysTo, this.#asked] = [steps?.key, 0, undefined];
      this.useState.setState(steps ? { target: 0 } : { target: 0, shown: undefined, isPlaying: false });
    }
    const { shown, target, isPlaying } = this.useState.getState();
    const isOnTarget = shown?.key === this.#key && shown?.number === target;
    const isAtEnd = isOnTarget && steps?.isOver && target === steps.furthest.number;
    if (isPlaying && (stopped || isAtEnd)) return this.pause();
    if (this.companion) this.#replaysTo = steps?.furthest.number ?? 0;
    this.#source.setRunning(isPlaying && target >= this.#replaysTo);
    if (!steps || this.#isDrawing) return;

    let wanted: WantedStep | undefined = isOnTarget && shown?.revision === steps.revision ? undefined : target;
    if (isPlaying && isOnTarget && target < steps.furthest.number)
      wanted = target < this.#replaysTo ? steps.kept.find((step) => step > target) : 'furthest';
    // A request that is no longer wanted must be replaced, or the source would go on working at it.
    if (wanted === undefined && this.#asked !== undefined) wanted = target;
    if (wanted === undefined || wanted === this.#asked) return;
    this.#asked = wanted;
    this.#source.seek(wanted, (frame, answered) => void this.#receive(frame, answered));
  }

  async #receive(frame: Frame, wanted: WantedStep): Promise<void> {
    const { number, time, dt, iterations } = frame.step;
    const { target, isPlaying } = this.useState.getState();
    const isAnswer = wanted === this.#asked;
    if (isAnswer) this.#asked = undefined;
    const shown = { number, time, dt, iterations, key: frame.key, revision: this.#steps?.revision ?? 0 };
    this.useState.setState({ shown, target: isAnswer && (isPlaying || wanted === target) ? number : target });
    this.#isDrawing = true;
    await Promise.all([this.#show(frame), new Promise((resolve) => setTimeout(resolve, isPlaying ? FRAME_MS : 0))]);
    if (this.useState.getState().isPlaying) await this.companion?.();
    this.#isDrawing = false;
    this.#follow();
  }
}
