import { NO_INPUT } from '../../compute/runtime/points.ts';
import type { Task } from '../../compute/runtime/resource.ts';
import type { Lowering } from '../../graph/lowering/lowering.ts';
import { evaluateEach } from '../../inspect/diagnostics/probe.ts';
import { emptySeries, record, type Histories } from '../../inspect/figures/time-series.ts';
import type { SavedRun } from '../../io/checkpoints/saved-run.ts';
import { plottersIn, seriesOf } from './recording.ts';

/** With the version of the step's files that it came from. */
type Reading = { version: string; time?: number; value: number };

/** The numbers of a model's History figures at each step of a folder. A step is read again only if its files change. */
export class SavedHistories {
  #readings = new Map<string, Map<number, Reading>>();
  #plotters: string[] = [];
  #layout?: string;

  /** Takes an edit, or a new listing of the folder. */
  follow(run: SavedRun, lowering: Lowering): void {
    const known = run.key === this.#layout ? this.#readings : undefined;
    this.#layout = run.key;
    this.#plotters = plottersIn(lowering);
    this.#readings = new Map(seriesOf(lowering, this.#plotters).map(({ key }) => [key, known?.get(key) ?? new Map()]));
  }

  #lacking({ folder }: SavedRun, step: number): string[] {
    return [...this.#readings].flatMap(([key, own]) => (own.get(step)?.version === folder.versionAt(step) ? [] : key));
  }

  /** The first step at which a number has yet to be evaluated. */
  unread(run: SavedRun): number | undefined {
    return run.folder.listing.steps.find((step) => this.#lacking(run, step).length > 0);
  }

  *read(run: SavedRun, lowering: Lowering, step: number): Task<void> {
    const keys = this.#lacking(run, step);
    const wanted = seriesOf(lowering.in(yield* run.stateAt(step)), this.#plotters).filter(({ key }) =>
      keys.includes(key),
    );
    const results = yield* evaluateEach(
      wanted.map(({ fn }) => fn.parts),
      NO_INPUT,
    );
    const [version, time] = [run.folder.versionAt(step), run.timeAt(step)];
    for (const key of keys) {
      const result = results[wanted.findIndex((each) => each.key === key)];
      this.#readings.get(key)?.set(step, { version, time, value: Array.isArray(result) ? result[0] : NaN });
    }
  }

  /** Against time where the files state it, and against the step where none does. */
  of({ folder }: SavedRun): Histories {
    const entries = [...this.#readings].map(([key, own]) => {
      const readings = folder.listing.steps.flatMap((step) =>
        own.has(step) ? { step, ...(own.get(step) as Reading) } : [],
      );
      const series = { ...emptySeries(), isByStep: !readings.some(({ time }) => time) };
      for (const { step, time, value } of readings) {
        const along = series.isByStep ? step : time;
        if (along !== undefined) record(series, step, along, value);
      }
      return [key, series];
    });
    return Object.fromEntries(entries) as Histories;
  }
}
