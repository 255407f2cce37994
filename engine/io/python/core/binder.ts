import { dependenciesFirst } from '../../../base/util/order.ts';
import { isSym, symsIn, withInputs, type Operand, type Sym } from './terms.ts';

/** Binds references to what they hold now. Binding twice with nothing changed gives the very same call. */
export class Binder {
  readonly #last = new WeakMap<Sym, Sym[]>();
  readonly #spend: (steps: number) => void;
  /** What has been bound since nothing could change any more. */
  #final?: Map<Operand, Operand>;

  constructor(spend: (steps: number) => void) {
    this.#spend = spend;
  }

  /** Says that the script has ended, so that each term is bound once however many names lead to it. */
  finish(): void {
    this.#final = new Map();
  }

  /** `made`, or the equal call that was made for `owner` before. */
  reuse(owner: Sym, made: Sym): Sym {
    const known = this.#last.get(owner) ?? [];
    const sockets = Object.keys(made.inputs);
    const same = known.find(
      ({ inputs }) =>
        Object.keys(inputs).length === sockets.length &&
        sockets.every((socket) => inputs[socket] === made.inputs[socket]),
    );
    if (!same) this.#last.set(owner, [made, ...known.slice(0, 3)]);
    return same ?? made;
  }

  bind<T extends Operand | undefined>(root: T): T | Operand {
    if (!isSym(root) || !root.isLive) return root;
    const bound = this.#final ?? new Map<Operand, Operand>();
    const isOpen = (call: Sym): boolean => call.isLive && !bound.has(call);
    for (const call of dependenciesFirst<Sym>([root].filter(isOpen), (next) => symsIn(next).filter(isOpen))) {
      this.#spend(5);
      const isReference = call.kind === 'reference';
      bound.set(call, isReference ? call.current() : this.reuse(call, { ...withInputs(call, bound), isLive: false }));
    }
    return bound.get(root) as Operand;
  }
}
