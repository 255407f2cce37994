import { AXES } from '../../../../base/model/names.ts';
import { isCall, type Term } from '../../../../base/model/types.ts';
import { NO_MODEL } from '../../../../graph/declaration/context.ts';
import { formulaTerm } from '../../../../graph/formula/terms.ts';
import type { SceneContext } from '../../core/context.ts';
import { doubleTerm } from '../../core/numbers.ts';
import {
  component,
  interner,
  isSym,
  placeholder,
  sym,
  withRows,
  type Inputs,
  type Operand,
  type Sym,
  type Traits,
} from '../../core/terms.ts';
import { Num, Unknown, UnknownValueError, type PyValue } from '../../core/values.ts';
import { PintQuantity } from '../../library/quantity.ts';
import { checkScales, nonDimensional } from '../../library/scaling.ts';
import { reasonOf } from '../../reasons.ts';
import { snapshot, termOf } from '../function.ts';

/** Whether a value is None or plainly zero, which UWGeodynamics takes for not given. */
export function isUnset(value: PyValue): boolean {
  const number = value instanceof PintQuantity ? value.magnitude : value;
  return number === null || number === false || (number instanceof Num && number.value === 0);
}

/**
 * Makes the terms of a model's fields. They are put together anew whenever they are needed, as the script may have
 * changed any part, so equal calls are made only once: two materials with one flow law share its node.
 */
export class TermBuilder {
  readonly #ctx: SceneContext;
  readonly #intern = interner();
  readonly #quantities = new WeakMap<PintQuantity, Operand>();

  constructor(ctx: SceneContext) {
    this.#ctx = ctx;
  }

  /** The one call that is written like this one. */
  #once(call: Sym): Sym {
    this.#ctx.budget.spend(20);
    return this.#intern(call);
  }

  /** A number, a quantity or a function, as it is now. */
  term(value: PyValue): Operand {
    if (value instanceof PintQuantity) {
      this.#ctx.hasUnits = true;
      checkScales(this.#ctx, value);
      if (!this.#quantities.has(value))
        this.#quantities.set(value, value.term ?? termOf(nonDimensional(this.#ctx, value)));
      return this.#quantities.get(value) as Operand;
    }
    return value instanceof Num ? doubleTerm(value) : snapshot(this.#ctx, value);
  }

  /** Some attributes of a material or a law. */
  terms(owner: { get(name: string): PyValue }, ...names: string[]): Operand[] {
    return names.map((name) => this.term(owner.get(name)));
  }

  /** Nothing, for a value that is not given. */
  optional(value: PyValue): Operand | undefined {
    return isUnset(value) ? undefined : this.term(value);
  }

  /** A node that shows its sockets. */
  node(type: string, inputs: Inputs, rest: Traits = {}, rows?: Record<string, Operand>[]): Sym {
    const traits: Traits = { form: 'sockets', ...rest };
    return this.#once(rows ? withRows(type, rows, inputs, traits) : sym(type, inputs, traits));
  }

  #coordinate(name: string): Operand {
    const position = this.#once(sym('input'));
    return name === 'position' ? position : this.#once(component(position, AXES.indexOf(name)));
  }

  /**
   * It may use `position`, `x`, `y` and `z`. With a `hint` it is a node of that name. Without, it is a part of
   * whichever formula uses it.
   */
  formula(text: string, operands: Inputs, hint?: string): Operand {
    const convert = (term: Term): Operand => {
      if (typeof term !== 'object') return term;
      if (!isCall(term)) return operands[term.from] ?? this.#coordinate(term.from);
      const inputs = Object.entries(term.inputs ?? {}).map(([socket, input]) => [socket, convert(input)]);
      return this.#once(sym(term.type, Object.fromEntries(inputs), { rows: term.rows }));
    };
    return this.named(convert(formulaTerm(text, NO_MODEL)), hint);
  }

  /** Makes a term a node of its own, unless it has a name already. */
  named(term: Operand, hint?: string): Operand {
    return hint && isSym(term) && !term.hint ? Object.assign(term, { hint, isKept: true }) : term;
  }

  /** What `make` gives, or else a placeholder that says why it failed. */
  attempt<T>(hint: string, make: () => T): T | Sym {
    try {
      return make();
    } catch (error) {
      if (error instanceof UnknownValueError) return error.unknown.placeholder();
      return this.#once(placeholder(reasonOf(error), 'function', hint));
    }
  }
}

export const notRead = (what: string): Unknown => new Unknown(`${what} of UWGeodynamics is not read`);
