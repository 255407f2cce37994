// What solving and stepping change, and which nodes depend on that.
import { append } from '../../../base/util/lists.ts';
import { dependenciesFirst } from '../../../base/util/order.ts';
import { CLOCK, nodesOf, particlesOf } from '../../../graph/declaration/state.ts';
import { isPlace, meshOf, type Place } from '../../../graph/declaration/values.ts';
import type { Instance, Lowered } from '../../../graph/lowering/instance.ts';

/** Parts of a model's state: variables, nodes, particles and the clock, as a `State` names them. */
export type Parts = ReadonlySet<string>;

/** The model time and the step's number, which change at the end of a pass. `CLOCK` then stands for the time step alone. */
export const TIME = 'the time';

const NOTHING: Parts = new Set();

export const overlap = (a: Parts, b: Parts): boolean => [...a].some((part) => b.has(part));

const union = (all: readonly Parts[]): Parts => {
  const some = all.filter(({ size }) => size > 0);
  return some.length > 1 ? new Set(some.flatMap((parts) => [...parts])) : (some[0] ?? NOTHING);
};

const isPrimitive = ({ instance: { definition, call } }: Lowered): boolean =>
  definition?.lower !== undefined && !('bypass' in call && call.bypass);

/** Whether it is a system or an action, which is something to do and not a value. */
export const isAct = ({ value }: Lowered): boolean => value?.kind === 'system' || value?.kind === 'action';

/** A function that takes a system is a function as it is once that is solved. */
export const isSnapshot = (lowered: Lowered): boolean =>
  lowered.value?.kind === 'function' &&
  isPrimitive(lowered) &&
  [...lowered.instance.inputs.values()].some(({ kind }) => kind === 'system');

export const isVariable = (lowered: Lowered): boolean =>
  isPrimitive(lowered) && Boolean(lowered.instance.definition?.stores);

/** Whether it reads its sockets once, as a part of the set-up, and does not follow them afterwards. */
export const isSetUp = (lowered: Lowered): boolean =>
  isVariable(lowered) || isSnapshot(lowered) || (isPrimitive(lowered) && isPlace(lowered.value));

export function changedBy({ value, state }: Lowered): Parts {
  if (value?.kind === 'run') return new Set([TIME]);
  if (value?.kind === 'action')
    return new Set([...value.after.keys()].filter((part) => value.after.get(part) !== state.get(part)));
  return value?.kind === 'system' && value.outcome ? new Set(value.unknowns.map(({ identity }) => identity)) : NOTHING;
}

/** The mesh or the swarm that a variable is on. */
export const holderOf = ({ reads }: Lowered): Place => reads.map(({ value }) => value).find(isPlace) as Place;

/** What a node or a place is itself, of the state. */
export function partsOf(thing: Lowered | Place): string[] {
  if ('kind' in thing) return [nodesOf(meshOf(thing)), ...(thing.kind === 'swarm' ? [particlesOf(thing)] : [])];
  if (isPlace(thing.value)) return partsOf(thing.value);
  if (thing.instance.definition?.givesTime) return [thing.output === 'dt' ? CLOCK : TIME];
  return isVariable(thing) ? [thing.instance.identity, ...partsOf(holderOf(thing))] : [];
}

/** What it goes on reading as the state changes. */
export const liveReads = (lowered: Lowered): Lowered[] =>
  isSetUp(lowered) ? [] : lowered.reads.filter((read) => !isAct(read));

export class Changes {
  /** By their identities, the nodes that change each part. */
  readonly #changers = new Map<string, string[]>();
  readonly #dependencies = new Map<Lowered, Parts>();
  readonly #stateful = new Set<string>();

  /** `all` is everything that lowered without an error, sources first. */
  constructor(all: readonly Lowered[]) {
    for (const lowered of all.filter(isPrimitive))
      for (const part of changedBy(lowered)) append(this.#changers, part, lowered.instance.identity);
    for (const lowered of all.filter(isPrimitive)) {
      const { instance, value, reads } = lowered;
      const moves = value?.kind !== 'indexSet' && partsOf(lowered).some((part) => this.#changers.has(part));
      const isState = moves || instance.definition?.givesTime;
      const evaluates =
        !isSetUp(lowered) && (instance.definition?.measures || reads.some((read) => isPlace(read.value)));
      const isReading = evaluates && this.dependencies(lowered).size > 0;
      if (!(isState || isReading || isAct(lowered) || isSnapshot(lowered) || value?.kind === 'condition')) continue;
      for (let { outer } = instance.scope; outer; outer = outer.scope.outer) this.#stateful.add(outer.identity);
    }
  }

  /** The identities of the nodes that change a part. */
  changersOf(part: string): ReadonlySet<string> {
    return new Set(this.#changers.get(part));
  }

  moves(place: Place): boolean {
    return partsOf(place).some((part) => this.#changers.has(part));
  }

  /** The changing parts that any of some values depends on. */
  dependencies(...values: readonly Lowered[]): Parts {
    if (this.#changers.size === 0) return NOTHING;
    const known = this.#dependencies;
    for (const next of dependenciesFirst(values, (one) => (known.has(one) ? [] : liveReads(one)))) {
      if (known.has(next)) continue;
      const own = new Set(partsOf(next).filter((part) => this.#changers.has(part)));
      known.set(next, union([own, ...liveReads(next).map((read) => known.get(read) ?? NOTHING)]));
    }
    return union(values.map((value) => known.get(value) ?? NOTHING));
  }

  /** Whether a group has something inside that the script must reach again later, which a function would hide. */
  holdsState({ identity }: Instance): boolean {
    return this.#stateful.has(identity);
  }
}
