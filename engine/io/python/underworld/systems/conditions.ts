// `underworld.conditions`.
import { AXES } from '../../../../base/model/names.ts';
import type { SceneContext } from '../../core/context.ts';
import { itemsOf } from '../../core/items.ts';
import { classOf, memberOf, moduleOf, type Namespace } from '../../core/natives.ts';
import { reference, sym, type Operand, type Sym } from '../../core/terms.ts';
import { PyError, PyObject, refuseValue, Seq, tuple, Unknown, type PyValue } from '../../core/values.ts';
import { Fn, termOf } from '../function.ts';
import { IndexSet } from '../index-set.ts';
import { meshVariableOf, type Variable } from '../variable.ts';

function setTerm(set: PyValue, { owner }: Variable): Operand | undefined {
  if (set instanceof Unknown) return set.placeholder('indexSet');
  if (set instanceof IndexSet) return set.onTwin(owner) ?? reference(() => set.sym());
  return set === null ? undefined : refuseValue(set, 'an index set');
}

export class Condition extends PyObject {
  readonly typeName: 'DirichletCondition' | 'NeumannCondition';
  readonly variable: Variable;
  term: Sym;
  readonly #ctx: SceneContext;
  readonly #sets: PyValue[];
  readonly #flux = new Map<string, PyValue>();

  /** With a flux, it is a Neumann condition. */
  constructor(ctx: SceneContext, variable: Variable, given: PyValue, flux?: PyValue) {
    super();
    const [size] = variable.data.shape;
    this.#ctx = ctx;
    this.typeName = flux === undefined ? 'DirichletCondition' : 'NeumannCondition';
    this.variable = variable;
    this.#sets = given instanceof Seq ? itemsOf(ctx, given) : Array(given instanceof Unknown ? size : 1).fill(given);
    if (this.#sets.length !== size)
      throw new PyError(
        'ValueError',
        `a condition needs an index set, or None, for each of its variable's ${size} numbers`,
      );
    if (flux !== undefined) this.setAttribute('fn_flux', flux);
    const inputs = {
      variable: variable.identity,
      ...Object.fromEntries(this.#sets.map((set, axis) => [AXES[axis], setTerm(set, variable)])),
      flux:
        flux === undefined
          ? undefined
          : reference(() => ctx.scene.binder.bind(termOf(this.#flux.get('fn_flux') ?? null))),
    };
    this.term = sym(flux === undefined ? 'dirichlet' : 'neumann', inputs);
  }

  /** Fixes the variable at a value, and not at what it holds. */
  fixedAt(value: Operand): this {
    this.term.inputs.value = value;
    return this;
  }

  override sym(): Operand {
    return this.#ctx.scene.binder.bind(this.term);
  }

  override suggestName(name: string): void {
    this.term.hint ??= name;
  }

  override attribute(name: string): PyValue | undefined {
    const sets = tuple(this.#sets);
    return this.#flux.get(name) ?? memberOf({ variable: this.variable, indexSetsPerDof: sets, indexSets: sets }, name);
  }

  override setAttribute(name: string, value: PyValue): void {
    if (name === 'fn_flux') this.#ctx.undoLog.set(this.#flux, name, new Fn(this.#ctx, termOf(value)));
  }
}

/** A condition that a node of another kind stands for, with its values. */
export function conditionFrom(ctx: SceneContext, variable: Variable, node: Sym): PyObject {
  const made = new Condition(ctx, variable, tuple(Array<PyValue>(variable.data.shape[0]).fill(null)));
  made.term = sym(node.type, { ...node.inputs, variable: variable.identity }, { settings: node.settings });
  return made;
}

/** What an export's `merged` gives: conditions that all hold, though several be of one kind. */
export class MergedConditions extends Seq {
  constructor(conditions: PyValue[]) {
    super('list', conditions);
  }
}

/**
 * The rows of a system's node, from its `conditions`. Underworld keeps one Dirichlet condition for a variable: the last.
 * What has no row is handed to `leaveOut`.
 */
export function conditionRows(
  ctx: SceneContext,
  given: PyValue,
  unknown: Variable,
  leaveOut: (what: string) => void,
): Record<string, Operand>[] {
  const all = (given === null ? [] : given instanceof Seq ? given.items : [given]).map((each) => {
    if (each instanceof Unknown) return new Condition(ctx, unknown, each);
    return each instanceof Condition ? each : refuseValue(each, 'a condition');
  });
  const own = all.filter(({ variable }) => variable === unknown);
  for (const { variable } of all)
    if (variable !== unknown) leaveOut(`a condition on ${variable.name ?? 'another variable'}`);
  const fixing = own.filter(({ typeName }) => typeName === 'DirichletCondition');
  const replaced = given instanceof MergedConditions ? [] : fixing.slice(0, -1);
  if (replaced.length > 0)
    ctx.diagnostics.warn(
      'Underworld uses only the last Dirichlet condition on a variable: join their index sets in one',
    );
  return own.filter((each) => !replaced.includes(each)).map(({ term }) => ({ condition: term }));
}

export const conditionsModule = (ctx: SceneContext): Namespace =>
  moduleOf('uw.conditions', {
    DirichletCondition: classOf(
      'DirichletCondition',
      'variable indexSetsPerDof|nodeIndexSets',
      (variable, sets) => new Condition(ctx, meshVariableOf(variable), sets),
    ),
    NeumannCondition: classOf(
      'NeumannCondition',
      'variable indexSetsPerDof|nodeIndexSet fn_flux|flux',
      (variable, sets, flux) => new Condition(ctx, meshVariableOf(variable), sets, flux),
    ),
  });
