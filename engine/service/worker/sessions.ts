import { ModelError } from '../../base/model/problem.ts';
import type { Model } from '../../base/model/types.ts';
import { once } from '../../base/util/memoize.ts';
import { quickResource, type ArrayResource } from '../../compute/runtime/resource.ts';
import type { Runtime } from '../../compute/runtime/runtime.ts';
import { CLOCK, nodesOf, particlesOf, type State } from '../../graph/declaration/state.ts';
import { previewOf } from '../../graph/edit/preview.ts';
import type { Lowering } from '../../graph/lowering/lowering.ts';
import { Session } from '../../graph/lowering/session.ts';
import { isSimulated } from '../../graph/nodes/catalogue.ts';
import { planOf, type Plan } from '../../graph/simulation/plan.ts';
import { stateOf } from '../../graph/simulation/step.ts';
import type { Histories } from '../../inspect/figures/time-series.ts';
import { inventoryOf, layoutOf } from '../../io/checkpoints/stored.ts';
import type { Scope } from '../queries/query.ts';
import type { Frame, Showing } from './protocol.ts';

/** Thrown where a query needs an array that the solver has yet to send. */
export class Pending extends Error {}

/** What one attempt at a query works on. */
export interface Basis {
  session: Session;
  histories?: Histories;
}

const refusing = (name: string, error: () => Error): ArrayResource =>
  quickResource(`withheld ${name}`, (): Float64Array => {
    throw error();
  });

/** A state that has everything that a folder of checkpoints could fill, and no values for any of it. */
function unread(lowering: Lowering, error: () => Error): State {
  const entries = inventoryOf(lowering).places.flatMap(({ place, variables }) => [
    { identity: place.kind === 'mesh' ? nodesOf(place) : particlesOf(place), units: undefined },
    ...variables,
  ]);
  const all = [{ identity: CLOCK, units: undefined }, ...entries];
  return new Map(all.map(({ identity, units }) => [identity, { units, values: refusing(identity, error) }]));
}

/** A state that has everything that step 0 changes, and no values for any of it. */
function withheld(lowering: Lowering, { node, run, start }: Plan, error: () => Error): State {
  const sockets = run ? [...(run.solveFirst ? run.systems.keys() : []), ...run.actions.slice(0, run.leading)] : [];
  const changed = sockets.flatMap((socket) => {
    const action = lowering.input(node, socket);
    return 'after' in action ? [...action.after] : [];
  });
  return new Map(
    [...start, ...changed].map(([name, contents]) => [
      name,
      { ...contents, values: refusing(name, error), isPending: true },
    ]),
  );
}

/** One version of the model, at each size and in each state that queries ask for. Each is lowered on first use. */
export class Sessions {
  readonly #showing: Showing;
  readonly #document: Session;
  readonly #setUp: () => Session;
  readonly #plan: () => Plan | undefined;
  readonly #unsolved: () => Basis;
  #frame?: Frame;
  #solved?: Basis;

  constructor(model: Model, showing: Showing, runtime: Runtime, before?: Sessions) {
    this.#showing = showing;
    this.#document = new Session(model, runtime);
    this.#setUp = once(() => {
      const preview = showing.isFullSize ? model : previewOf(model).model;
      return preview === model ? this.#document : new Session(preview, runtime);
    });
    this.#plan = once(() => (isSimulated(model) ? planOf(this.#setUp().lowering) : undefined));
    this.#unsolved = once(() => ({ session: this.#withholding(this.#setUp(), () => new Pending()) }));
    if (before) [this.#frame, this.#solved] = [before.#frame, before.#solved];
  }

  get model(): Model {
    return this.#document.model;
  }

  show(frame: Frame | undefined): void {
    [this.#frame, this.#solved] = [frame, undefined];
  }

  /** What to try a query on first. */
  basisFor(scope: Scope): Basis {
    if (scope === 'document') return { session: this.#document };
    if (this.#showing.hasResults && !this.#showing.isBeforeSolve && scope !== 'set-up') return this.#filled(scope);
    if (scope === 'export') return { session: this.#exported() };
    const plan = scope === 'shown' && !this.#showing.isBeforeSolve ? this.#plan() : undefined;
    if (!plan) return { session: this.#setUp() };
    return this.#frame?.key === plan.key ? this.#at(this.#frame, this.#setUp().model) : this.#unsolved();
  }

  /** What to try in turn while a solve is awaited: the last model that was solved, and then this one, unsolved. */
  fallbacks(): Basis[] {
    const frame = this.#frame;
    const last = frame && (this.#solved ?? this.#at(frame, { ...frame.model, data: this.model.data }));
    return [...(last ? [last] : []), { session: this.#setUp() }];
  }

  #at({ step, histories }: Frame, model: Model): Basis {
    if (this.#solved?.session.model !== model)
      this.#solved = { session: new Session(model, this.#document.runtime).in(stateOf(step)), histories };
    return this.#solved;
  }

  #filled(scope: Scope): Basis {
    const { lowering } = this.#document;
    if (this.#frame?.layout === layoutOf(lowering)) return this.#at(this.#frame, this.model);
    const error = (): Error => (scope === 'export' ? new ModelError('its step has not been read yet') : new Pending());
    return { session: this.#document.in(unread(lowering, error)) };
  }

  #withholding(session: Session, error: () => Error): Session {
    return session.in(withheld(session.lowering, planOf(session.lowering), error));
  }

  #exported(): Session {
    if (this.#showing.isBeforeSolve || !this.#plan()) return this.#document;
    const isCoarser = this.#setUp() !== this.#document;
    const frame = this.#frame?.key === this.#plan()?.key ? this.#frame : undefined;
    if (frame && !isCoarser) return this.#at(frame, this.model).session;
    const refuse = (): ModelError =>
      new ModelError(
        isCoarser
          ? 'an export has the full size, and only a coarser preview has been solved: choose "Use the full size" first'
          : 'it needs the solve, which has not finished',
      );
    if (frame && frame.step.number > 0) throw refuse();
    return this.#withholding(this.#document, refuse);
  }
}
