import { numberLiteral } from '../../../../base/syntax/literal.ts';
import type { Operand, Sym } from '../terms.ts';
import type { ArrayStore } from './array.ts';

export type NumType = 'float' | 'int' | 'bool';

/** A function of plain numbers, and one of numbers that keep their terms. */
export type Compute = (...values: number[]) => number;
export type NumFunction = (...nums: Num[]) => Num;

/** A mesh or a swarm, as something that has a row of numbers for each of its points. */
export interface Place {
  readonly dimension: number;
  /** Every array that has a row for each point, and every part of it that an array stands for. */
  readonly buffers: ArrayStore[];
  readonly parts: Set<Domain>;
  /** Where its points have got to, while a script is moving them. */
  readonly movingTo?: Operand;
  /** As it is now. */
  sym(): Sym;
}

/** The points of a place, or those of them where `mask` holds. */
export interface Domain {
  place: Place;
  mask?: Num;
}

/** A number can be the index in a loop over some points, how many they are, or a member of an enumeration. */
type Role = { kind: 'index' | 'count'; domain: Domain } | { kind: 'member'; name: string };

/** A Python number, with how it was arrived at. */
export class Num {
  readonly type: NumType;
  /** Absent if it depends on position, on a result that is not computed yet, or on something unknown. */
  readonly value?: number;
  /** A double, unless the number is a bool. */
  readonly term: Operand;
  /** It is a different number at each point of this place. */
  place?: Place;
  readonly role?: Role;
  /** It is an induction variable plus a constant, and this gives it plus another. */
  shifted?: (by: number) => Num;
  /** Its value, once the engine has had to compute it. */
  result?: number;
  /** Its value at each point, once that has been needed. */
  column?: Float64Array;
  /** That column is being written row by row. */
  isDraft?: boolean;
  /** How it follows from others at each point. */
  recipe?: { args: readonly Num[]; compute: Compute };
  /** How many steps of arithmetic lie behind it. */
  depth = 0;
  /** It is surely one of Python's own numbers, and not one of NumPy's, which divide by 0 and have a shape. */
  isBuiltIn?: boolean;

  constructor(
    type: NumType,
    value: number | undefined,
    term: Operand,
    extras?: Partial<Omit<Num, 'rowOf' | 'countOf'>>,
  ) {
    this.type = type;
    this.value = value;
    this.term = term;
    if (extras) Object.assign(this, extras);
  }

  get rowOf(): Domain | undefined {
    return this.role?.kind === 'index' ? this.role.domain : undefined;
  }

  get countOf(): Domain | undefined {
    return this.role?.kind === 'count' ? this.role.domain : undefined;
  }
}

export const numOf = (value: number, type: NumType = 'float'): Num =>
  new Num(type, value, type === 'bool' ? value !== 0 : numberLiteral(value));
export const int = (value: number): Num => new Num('int', value + 0, numberLiteral(value + 0), { isBuiltIn: true });

/** The same number as Python's own, or as what may be NumPy's. */
export const asBuiltIn = (num: Num, isBuiltIn = true): Num =>
  num.value === undefined || Boolean(num.isBuiltIn) === isBuiltIn
    ? num
    : new Num(num.type, num.value, num.term, { ...num, isBuiltIn });
