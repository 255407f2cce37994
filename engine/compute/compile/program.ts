import { hash } from '../../base/util/hash.ts';
import { dependenciesFirst } from '../../base/util/order.ts';
import type { ArrayResource, Resource } from '../runtime/resource.ts';
import type { Expr, Operation, Routine } from './expression.ts';
import { lowerFaults, type NodeFault } from './faults.ts';

export interface Step {
  op: Operation['op'];
  /** Indices of earlier steps. */
  args: number[];
  /** A constant's value; an input's axis; a result's index; or which parameter, column, table or routine. */
  operand: number;
  /** A column's place in its row; a load's offset; a call's number of results. */
  detail: number;
}

interface Column {
  array: ArrayResource;
  stride: number;
}

/** Expressions as a straight line of distinct steps. */
export interface Program {
  steps: Step[];
  outputs: number[];
  /** The step that is 0 where a point succeeds, and else one more than its index in `faults`. */
  code?: number;
  faults: NodeFault[];
  parameters: number[];
  /** Arrays with a row for each point. */
  columns: Column[];
  /** Arrays that `load` reads. */
  tables: ArrayResource[];
  routines: Resource<Routine>[];
  /** Equal for programs that one kernel can run. */
  structure: string;
  /** Equal for programs that give equal results. */
  key: string;
}

/** A program's resources, built. */
export interface Bindings {
  dimension: number;
  points: Float64Array;
  columns: Float64Array[];
  tables: Float64Array[];
  routines: Routine[];
}

export const pointCount = ({ dimension, points }: Bindings): number =>
  dimension === 0 ? 1 : points.length / dimension;

/** Evaluates points `from` up to `to` into their rows of `values`, and returns how many failed. Only those get a code. */
export type Kernel = (from: number, to: number, values: Float64Array, codes: Uint32Array) => number;

export type BackEnd = (program: Program, bindings: Bindings) => Kernel;

/** A list that holds one item for each key. */
class Slots<T> {
  readonly items: T[] = [];
  readonly #indices = new Map<unknown, number>();

  indexOf(key: unknown, item: T): number {
    const index = this.#indices.get(key) ?? this.items.push(item) - 1;
    this.#indices.set(key, index);
    return index;
  }
}

export function buildProgram(roots: readonly Expr[]): Program {
  const { values, code, faults } = lowerFaults(roots);
  const steps = new Slots<Step>();
  const parameters = new Slots<number>();
  const columns = new Slots<Column>();
  const tables = new Slots<ArrayResource>();
  const routines = new Slots<Resource<Routine>>();

  function operandsOf(expr: Expr): [operand: number, detail?: number] {
    switch (expr.op) {
      case 'constant':
        return [expr.value];
      case 'parameter':
        return [parameters.indexOf(expr.id ?? expr, expr.value)];
      case 'input':
        return [expr.axis];
      case 'column':
        return [columns.indexOf(`${expr.array.key}/${expr.stride}`, expr), expr.offset];
      case 'load':
        return [tables.indexOf(expr.array.key, expr.array), expr.offset];
      case 'call':
        return [routines.indexOf(expr.routine.key, expr.routine), expr.results];
      case 'result':
        return [expr.index];
      default:
        return [0];
    }
  }

  const indices = new Map<Expr, number>();
  const indexOf = (expr: Expr): number => indices.get(expr) as number;
  for (const expr of dependenciesFirst(code ? [...values, code] : values, ({ args }) => args)) {
    const [operand, detail = 0] = operandsOf(expr);
    const step = { op: expr.op as Step['op'], args: expr.args.map(indexOf), operand, detail };
    const signature = `${step.op} ${step.args} ${Object.is(operand, -0) ? '-0' : operand} ${detail}`;
    indices.set(expr, steps.indexOf(signature, step));
  }

  const outputs = values.map(indexOf);
  const structure = hash(
    steps.items.map(({ op, args, operand, detail }) => [op, args, operand, detail]),
    outputs,
    code && indexOf(code),
    columns.items.map(({ stride }) => stride),
  );
  const resources = [...columns.items.map(({ array }) => array), ...tables.items, ...routines.items];
  return {
    steps: steps.items,
    outputs,
    code: code && indexOf(code),
    faults,
    parameters: parameters.items,
    columns: columns.items,
    tables: tables.items,
    routines: routines.items,
    structure,
    key: hash(
      structure,
      parameters.items,
      resources.map(({ key }) => key),
    ),
  };
}
