import { asModelError, ModelError, tryOrUndefined } from '../../../base/model/problem.ts';
import { emptyModel, type Model, type ModelNode } from '../../../base/model/types.ts';
import { dependenciesFirst } from '../../../base/util/order.ts';
import { formatCount } from '../../../base/util/wording.ts';
import { valuesAt } from '../../../compute/compile/evaluate.ts';
import { NO_INPUT, positionsOf, type Points } from '../../../compute/runtime/points.ts';
import { need, type ArrayResource } from '../../../compute/runtime/resource.ts';
import { Runtime } from '../../../compute/runtime/runtime.ts';
import { NOWHERE, siteOf, type Fn, type Place, type Site, type Value } from '../../../graph/declaration/values.ts';
import type { Lowered } from '../../../graph/lowering/instance.ts';
import { Lowering } from '../../../graph/lowering/lowering.ts';
import { reasonOf, Unread } from '../reasons.ts';
import { isResult, refuseResults } from './readings.ts';
import { callsIn, constant, isGenerated, isSym, outputOf, symsIn, withInputs } from './terms.ts';
import type { Operand, Sym } from './terms.ts';

/** The most points that are computed while a script is being read. */
const MOST_POINTS = 1_200_000;

/** Lowers and evaluates terms, for their types, and their numbers where a script's next step depends on them. */
export class Evaluator {
  /** It has the data and the scaling so far, and no nodes but for a mesh that defaults follow. */
  readonly model: Model = emptyModel();
  readonly #runtime = new Runtime();
  readonly #counts = new WeakMap<Sym, number>();
  readonly #spend: (steps: number) => void;
  #lowering = new Lowering(this.model);

  constructor(spend: (steps: number) => void) {
    this.#spend = spend;
  }

  setScaling(scaling: Model['scaling']): void {
    this.model.scaling = scaling;
    this.#lowering = new Lowering(this.model);
  }

  setMesh(mesh: ModelNode): void {
    this.model.nodes = [mesh];
    this.#lowering = new Lowering(this.model);
  }

  #lower(term: Operand, site: Site): Value {
    this.#spend(100);
    const call = isSym(term) ? term : constant(term);
    const lowered = this.#lowering.lowerCall(call, site, call.output);
    if (!lowered.error) return lowered.value as Value;
    let cause = lowered;
    for (let next: Lowered | undefined = cause; next; next = next.reads.findLast(({ error }) => error)) cause = next;
    const failed = cause.instance.call as Sym;
    throw new Unread(failed.kind === 'unknown' ? failed.reason : reasonOf(lowered.error));
  }

  #place(place: Sym): Place {
    return this.#lower(place, NOWHERE) as Place;
  }

  #build(array: ArrayResource): Float64Array {
    const values = this.#runtime.run(need(array), () => this.#spend(200));
    this.#spend(values.length / 20);
    return values;
  }

  /** Refuses to compute a solver's results, or on any mesh or swarm that is too large for it to be quick. */
  #checkSizes(term: Operand): void {
    for (const call of callsIn(term)) {
      // This is for compiling the call too.
      this.#spend(30);
      if (isResult(call)) refuseResults();
      const count = isGenerated(call) ? this.count(call) : 0;
      if (count > MOST_POINTS)
        throw new ModelError(`it needs numbers at ${formatCount(count)} points, too many to compute while reading`);
    }
  }

  count(place: Sym): number {
    if (!this.#counts.has(place)) this.#counts.set(place, this.#count(place));
    return this.#counts.get(place) as number;
  }

  #count(place: Sym): number {
    const lowered = this.#place(place);
    if (lowered.kind !== 'indexSet' && lowered.count !== undefined) return lowered.count;
    this.#checkSizes(place);
    return this.#build(positionsOf(lowered)).length / lowered.dimension;
  }

  /** A function's type and size on a place, or at inputs of some size. */
  typeOf(term: Operand, where: Sym | number): Fn {
    try {
      return this.#typeOf(term, where);
    } catch (error) {
      asModelError(error);
      return this.#typeOf(this.#sketch(term), isSym(where) ? (this.#sketch(where) as Sym) : where);
    }
  }

  #typeOf(term: Operand, where: Sym | number): Fn {
    return this.#lower(term, isSym(where) ? siteOf(this.#place(where)) : { dimension: where }) as Fn;
  }

  /** A copy of a term, of the same type and size, with nothing unknown or huge in it. */
  #sketch(term: Operand, done = new Map<Operand, Operand>()): Operand {
    const partsOf = (call: Sym): Operand[] =>
      'standIn' in call ? [call.standIn] : call.kind === 'output' ? [call.node] : symsIn(call);
    const open = (terms: Operand[]): Sym[] => terms.filter(isSym).filter((call) => !done.has(call));
    for (const call of dependenciesFirst(open([term]), (next) => open(partsOf(next)))) {
      this.#spend(5);
      if ('standIn' in call) done.set(call, done.get(call.standIn) ?? call.standIn);
      else if (call.kind === 'output') done.set(call, outputOf(done.get(call.node) as Sym, call.output as string));
      else done.set(call, withInputs(call, done));
    }
    return done.get(term) ?? term;
  }

  /** Gives the types of terms that will not change again, at inputs of whichever size they take. */
  typeChecker(): (term: Operand) => Fn | undefined {
    const sketches = new Map<Operand, Operand>();
    const at = (term: Operand, size: number): Fn | undefined =>
      tryOrUndefined(() => this.#typeOf(this.#sketch(term, sketches), size));
    return (term) => at(term, 2) ?? at(term, 3) ?? at(term, 1);
  }

  /** A function's rows of values, on a place, at points, or with no input. */
  values(term: Operand, where: Sym | Points = NO_INPUT): Float64Array {
    const { parts } = this.#typeOf(term, 'type' in where ? where : where.dimension);
    this.#spend(1000);
    this.#checkSizes(term);
    if ('type' in where) this.#checkSizes(where);
    return this.#build(valuesAt(parts, 'type' in where ? this.#place(where) : where));
  }
}
