import type { Expr } from '../compile/expression.ts';

/** The fields of a Stokes solution, as expressions of position. Tensors are symmetric, in Underworld's order. */
export interface StokesFields {
  velocity: Expr[];
  pressure: Expr;
  strainRate: Expr[];
  viscosity: Expr;
  bodyForce: Expr[];
}

/** What a parameter may be. */
export type ParameterRange = 'any' | 'positive' | 'whole' | 'fraction';

export interface Solution<Name extends string = string> {
  /** Its class in `fn.analytic`. */
  name: string;
  dimension: 2 | 3;
  help: string;
  /** In TeX. */
  equation: string;
  /** By Underworld's names and in its order. */
  parameters: Record<Name, [usual: number, range: ParameterRange]>;
  /** Its stress is 2ηė, without the pressure. */
  isDeviatoric?: boolean;
  /** Why these parameters have no solution of this form, if so. */
  refusal?(values: Record<Name, number>): string | undefined;
  fields(values: Record<Name, number>, position: readonly Expr[]): StokesFields;
}

export const defineSolution = <Name extends string>(solution: Solution<Name>): Solution => solution;
