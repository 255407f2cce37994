import type { Call } from '../../base/model/types.ts';
import type { NumberType } from '../../base/syntax/literal.ts';
import type { Dimension } from '../../base/units/dimension.ts';
import type { Expr } from '../../compute/compile/expression.ts';
import type { IndexSet } from '../../compute/mesh/index-set.ts';
import type { Mesh } from '../../compute/mesh/mesh.ts';
import type { ArrayResource } from '../../compute/runtime/resource.ts';
import type { Swarm } from '../../compute/swarm/swarm.ts';
import type { Figure } from './figure.ts';
import type { Action, Run } from './run.ts';
import type { Condition, System } from './system.ts';

export type Shape = 'plain' | 'tensor' | 'symmetric';

/** What one value of an int or a bool stands for, in a legend. */
interface Category {
  value: number;
  label: string;
  colour?: string;
}

/** An Underworld function, lowered for one site. */
export interface Fn {
  kind: 'function';
  type: NumberType;
  shape: Shape;
  parts: Expr[];
  units?: Dimension;
  /** The swarm whose particles it needs, if it does. Lowering passes this downstream. */
  swarm?: Swarm;
  /** Set on a mesh variable itself, for its gradient. One that a system can solve for has an identity. */
  nodal?: { mesh: Mesh; values: ArrayResource; identity?: string };
  /** Set on a swarm variable itself, when it is asked for at `OWN_NODES`. */
  identity?: string;
  categories?: Category[];
  /** How a swarm variable stores it, where that is not as a plain double or int. */
  storage?: 'float' | 'char' | 'short' | 'long';
}

/** Something with points to evaluate at. */
export type Place = Mesh | IndexSet | Swarm;

export type Value = Fn | Place | Figure | Condition | System | Action | Run;

export const isPlace = (value: Value | undefined): value is Place => value !== undefined && fits(value.kind, 'place');

/** What a socket of each kind takes. */
export interface ValueOfKind {
  function: Fn;
  mesh: Mesh;
  indexSet: IndexSet;
  swarm: Swarm;
  place: Place;
  figure: Figure;
  condition: Condition;
  system: System;
  action: Action | System;
  run: Run;
}

export type Kind = keyof ValueOfKind;

export const KIND_NAMES: Record<Kind, string> = {
  function: 'a function',
  mesh: 'a mesh',
  indexSet: 'an index set',
  swarm: 'a swarm',
  place: 'a mesh, an index set or a swarm',
  figure: 'a figure',
  condition: 'a condition',
  system: 'a system',
  action: 'an action',
  run: 'a run',
};

export const fits = (given: Kind, wanted: Kind): boolean =>
  given === wanted ||
  (wanted === 'action' && given === 'system') ||
  (wanted === 'place' && (given === 'mesh' || given === 'indexSet' || given === 'swarm'));

/** The kind that a node's `kind` setting chooses among some. It is read before the settings are checked. */
export const chosenKind = ({ settings }: Call, kinds: readonly Kind[]): Kind =>
  kinds.find((kind) => kind === settings?.kind) ?? 'function';

/**
 * Where a function will be evaluated. A function is defined without knowing its input, so it is lowered once for each
 * site. At a mesh's nodes or a swarm's particles, variables are read directly.
 */
export interface Site {
  /** Numbers in the input. 0 means that there is no input. */
  dimension: number;
  place?: Mesh | Swarm;
  /** The points are those of an integral over a mesh of this family, and so are given by their place in its elements. */
  integrates?: string;
}

export const NOWHERE: Site = { dimension: 0 };

/** The nodes or particles of whichever mesh or swarm a variable is on. Only a variable is sure to have values here. */
export const OWN_NODES: Site = { dimension: 0 };

export const siteOf = (place: Place): Site => ({
  dimension: place.dimension,
  place: place.kind === 'indexSet' ? place.mesh : place,
  integrates: place.kind === 'swarm' && place.weights ? place.mesh.family : undefined,
});

/** The Gauss points in a mesh's elements, or on their faces. */
export const gaussSite = ({ dimension, family }: Mesh): Site => ({ dimension, integrates: family });

export const meshOf = (place: Place): Mesh => (place.kind === 'mesh' ? place : place.mesh);

type FnExtras = Partial<Omit<Fn, 'kind' | 'parts'>>;

export const fnOf = (parts: Expr[], extras: FnExtras = {}): Fn => ({
  kind: 'function',
  type: 'double',
  shape: 'plain',
  parts,
  ...extras,
});

export const boolOf = (part: Expr): Fn => fnOf([part], { type: 'bool' });

/** Other parts with the same type, shape and units. */
export const withParts = ({ type, shape, units, categories, storage }: Fn, parts: Expr[]): Fn =>
  fnOf(parts, { type, shape, units, categories, storage });

/** In words, with an article: "a scalar", "an int", "a 2-vector", "a symmetric tensor". */
export function describeFn({ type, shape, parts }: Pick<Fn, 'type' | 'shape'> & { parts: { length: number } }): string {
  if (shape !== 'plain') return shape === 'tensor' ? 'a tensor' : 'a symmetric tensor';
  if (parts.length === 1) return { double: 'a scalar', int: 'an int', bool: 'a bool' }[type];
  return `a ${parts.length}-vector${type === 'double' ? '' : ` of ${type}s`}`;
}
