// Where a script's number is used as a plain one, what follows from it no longer follows its Constant.
import { isWire, wiresInto, type Model, type ModelNode } from '../../../base/model/types.ts';
import { dependenciesFirst } from '../../../base/util/order.ts';
import { capabilitiesOf } from '../../../graph/nodes/catalogue.ts';
import type { Position } from '../syntax/tree.ts';
import { lineOf, type Skipped } from '../types.ts';
import { isGenerated, isSym, symsIn, type Operand, type Sym } from './terms.ts';

const MOST_NAMED = 4;

const MESSAGES = {
  result: (names: string): string => `this is worked out once, so it does not follow a change in ${names}`,
  scaling: (names: string): string => `the model's scaling is a copy, and does not follow a change in ${names}`,
};

interface Loss {
  at: Position;
  kind: keyof typeof MESSAGES;
  /** Its statement has another warning, which covers it. */
  isExcused?: boolean;
}

function listed(names: readonly string[]): string {
  const rest = names.length - MOST_NAMED + 1;
  const shown = rest > 1 ? [...names.slice(0, MOST_NAMED - 1), `${rest} more`] : names;
  return new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(shown);
}

export class LostLinks {
  readonly #losses = new Map<Sym, Loss>();
  readonly #excused = new Set<Position | undefined>();
  #kept = 0;
  readonly #where: () => Position | undefined;

  /** `where` gives the statement that is being read, if it is a part of the initial state. */
  constructor(where: () => Position | undefined) {
    this.#where = where;
  }

  get mark(): number {
    return this.#losses.size;
  }

  lose(term: Operand | undefined, kind: Loss['kind'] = 'result'): void {
    const at = isSym(term) && !this.#losses.has(term) && this.#where();
    if (at) this.#losses.set(term, { at, kind });
  }

  /** Says that this statement has a warning which covers all its losses. */
  excuse(): void {
    this.#excused.add(this.#where());
  }

  /** Says that what has been lost so far may have gone into the model. */
  keep(): void {
    this.#kept = this.mark;
  }

  /** Forgets the rest. After a solver, that is what looks at its results. */
  dropUnkept(): void {
    this.undo(this.#kept);
  }

  undo(mark: number): void {
    for (const term of mark < this.mark ? [...this.#losses.keys()].slice(mark) : []) this.#losses.delete(term);
  }

  /** The names that each statement was the first to lose. Call this before the terms are simplified. */
  named(): (Loss & { names: string[] })[] {
    const seen = new Set<Sym>();
    const sourcesOf = (call: Sym): Sym[] =>
      isGenerated(call) ? [] : symsIn(call).filter((source) => !seen.has(source));
    const groups = new Map<unknown, Loss & { names: string[] }>();
    for (const [term, loss] of this.#losses) {
      if (seen.has(term)) continue;
      const key = loss.kind === 'scaling' ? loss.kind : loss.at;
      const group = groups.get(key) ?? { ...loss, names: [], isExcused: this.#excused.has(loss.at) };
      groups.set(key, group);
      for (const call of dependenciesFirst([term], sourcesOf)) {
        seen.add(call);
        const name = call.hint ?? call.usualName;
        if (name) group.names.push(name);
      }
    }
    return [...groups.values()];
  }
}

/** A warning for each statement that lost one of a model's Constants, meshes or swarms. Each is named only once. */
export function linkWarnings(losses: ReturnType<LostLinks['named']>, { nodes }: Model): Skipped[] {
  const adjustable = new Set(
    nodes
      .filter((node) => capabilitiesOf(node).literal || capabilitiesOf(node).overridable || isGenerated(node))
      .map(({ name }) => name),
  );
  return losses.flatMap(({ at, kind, names, isExcused }) => {
    if (isExcused) return [];
    const own = names.filter((name) => adjustable.delete(name));
    return own.length > 0 ? [{ ...at, code: 'not-linked', reason: MESSAGES[kind](listed(own)) }] : [];
  });
}

/** Says on each Constant that a statement lost what no longer follows it. So it does on a flag that only steered the script. */
export function markUnlinked(losses: ReturnType<LostLinks['named']>, nodes: readonly ModelNode[]): void {
  const wired = new Set(nodes.flatMap(wiresInto).map(({ from }) => from));
  const firsts = new Map(losses.toReversed().flatMap((loss) => loss.names.map((name) => [name, loss])));
  for (const node of nodes.filter((each) => capabilitiesOf(each).literal && !isWire(each.inputs.value))) {
    const loss = firsts.get(node.name);
    const isFlag = node.settings.type === 'bool' && !wired.has(node.name);
    if (!loss && !isFlag) continue;
    const what = !loss
      ? 'what the script does with it'
      : loss.kind === 'scaling'
        ? "the model's scaling"
        : `${lineOf(loss.at)} of the script`;
    delete node.settings.pinned;
    Object.assign(node.settings, { unlinked: `${what} does not follow it`, readAs: String(node.inputs.value ?? 1) });
  }
}
