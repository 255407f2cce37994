// `underworld.function`.
import { emptyModel } from '../../../base/model/types.ts';
import { CATALOGUE, socketsOf } from '../../../graph/nodes/catalogue.ts';
import { itemsOf } from '../core/items.ts';
import {
  memberOf,
  moduleOf,
  Namespace,
  native,
  nativeClass,
  spellings,
  type Members,
  type Native,
} from '../core/natives.ts';
import { doubleTerm, plainTerm, toNum } from '../core/numbers.ts';
import type { Run } from '../core/run.ts';
import { liveSym, outputOf, sym, withRows, type Operand, type Sym } from '../core/terms.ts';
import { Dict, int, NdArray, Num, Opaque, PyError, refuseValue, Seq, type Value } from '../core/values.ts';
import { numOf } from '../core/values/number.ts';
import { polygonOf } from '../library/tables.ts';
import { Fn, termOf } from './function.ts';
import { Observer } from './observer.ts';

const optional = (value: Value): Operand | undefined => (value === null ? undefined : termOf(value));

/** Whether some part of it is not known until the model is evaluated, so that a Constant cannot hold it. */
function isComputed(value: Value): boolean {
  if (value instanceof Seq) return value.items.some(isComputed);
  if (value instanceof NdArray) return value.nums.some(isComputed);
  return value instanceof Opaque || value instanceof Fn || (value instanceof Num && value.value === undefined);
}

/** No node makes an int of a measured number, so that one is worked out now. */
function settled(run: Run, value: Value): Value {
  if (!(value instanceof Num) || value.type === 'float' || value.countOf || !isComputed(value)) return value;
  const term = plainTerm(run, value);
  return typeof term === 'number' ? numOf(term, value.type) : value;
}

class Constant extends Fn {
  override readonly typeName = 'constant';
  readonly #state = new Map<string, Value>();
  readonly #syms = new Map<Value, Sym>();
  readonly #era = this.run.timeLoops;

  constructor(run: Run, value: Value) {
    super(run, 0);
    this.term = liveSym(() => this.#current());
    termOf(value);
    this.#state.set('value', settled(run, value));
  }

  #current(): Operand {
    const value = this.#state.get('value') as Value;
    const term = this.run.binder.bind(termOf(value));
    if (!this.#syms.has(value))
      this.#syms.set(
        value,
        sym(isComputed(value) ? 'double' : 'constant', { value: term }, { hint: (this.term as Sym).hint }),
      );
    return this.#syms.get(value) as Sym;
  }

  protected override members(): Members {
    return { ...super.members(), value: this.#state.get('value') as Value };
  }

  override setAttribute(name: string, value: Value): void {
    termOf(value);
    if (this.#era < this.run.timeLoops) this.run.skip('what changes a constant after the time loop is passed over');
    else if (name === 'value') this.run.journal.set(this.#state, name, settled(this.run, value));
  }
}

function conditional(run: Run, clauses: Value): Operand {
  const rows = itemsOf(run, clauses).map((clause) => {
    const pair = clause instanceof Opaque ? [clause, clause.derived()] : itemsOf(run, clause);
    if (pair.length !== 2) throw new PyError('ValueError', 'each clause is a test and a value');
    return Object.fromEntries(['when', 'then'].map((socket, i) => [socket, termOf(pair[i])]));
  });
  const otherwise = rows.length > 1 && rows[rows.length - 1].when === true ? rows.pop()?.then : undefined;
  return withRows('conditional', rows, { otherwise });
}

function map(key: Value, mapping: Value, fallback: Value): Operand {
  const entries = mapping instanceof Dict ? mapping.entries() : refuseValue(mapping, 'a dictionary');
  const rows = entries.map(([own, value]) => ({ key: doubleTerm(toNum(own)), value: termOf(value) }));
  return withRows('map', rows, { key: termOf(key), otherwise: optional(fallback) });
}

function analytic(run: Run): Members {
  const solutions = CATALOGUE.filter(({ family }) => family === 'Analytic').map(({ type, title }) => {
    const { inputs, outputs } = socketsOf({ type }, emptyModel());
    const make = native(inputs.map(({ name }) => name).join(' '), (...args) => {
      const given = inputs.map(({ name }, i) => [name, args[i] === null ? undefined : doubleTerm(toNum(args[i]))]);
      const node = sym(type, Object.fromEntries(given), { hint: 'solution' });
      const fields = outputs.map(
        ({ name }) =>
          [`fn_${name} fn_${name.toLowerCase()} ${name}Fn`, () => new Fn(run, outputOf(node, name))] as const,
      );
      const members = { ...spellings(fields), dim: int(/H|3d/.test(title) ? 3 : 2), nonlinear: title === 'SolNL' };
      return Object.assign(
        new Namespace(title, members, (name) => new Opaque(`${title}.${name} is passed over`, true)),
        { sym: () => node },
      );
    });
    return [title, nativeClass(title, make)];
  });
  return {
    ...Object.fromEntries(solutions),
    _SolBase: nativeClass(
      '_SolBase',
      native('**', () => run.unknown('a solution of its own is not read')),
    ),
  };
}

export function functionModule(run: Run): Namespace {
  const make = (signature: string, term: (...args: Value[]) => Operand): Native =>
    native(signature, (...args) => new Fn(run, term(...args)));
  const ofOne = (type: string): Native => make('fn', (value) => sym(type, { value: optional(value) ?? sym('input') }));
  const ofTwo = (type: string): Native =>
    make('fn1 fn2', (a, b) =>
      sym(type, { a: termOf(a), b: type === 'power' && b instanceof Num ? b.term : termOf(b) }),
    );
  const maths = CATALOGUE.filter(({ type, underworld }) => underworld === `fn.math.${type}`).map(({ type }) => [
    type,
    ofOne(type),
  ]);
  const input = make('', () => sym('input'));
  const convert = native('obj', (value) => {
    if (value === null || value instanceof Fn) return value;
    const isPlain =
      !(value instanceof Opaque) && !(value instanceof Seq && value.items.some((item) => item instanceof Fn));
    return isPlain ? new Constant(run, value) : new Fn(run, termOf(value));
  });
  const polygon = make('vertices fn', (vertices, position) =>
    polygonOf(run, vertices)(optional(position) ?? sym('input')),
  );
  const parts: Record<string, Members> = {
    math: { ...Object.fromEntries(maths), pow: ofTwo('power'), dot: ofTwo('dot') },
    misc: {
      constant: nativeClass(
        'constant',
        native('value', (value) => new Constant(run, value)),
      ),
      min: ofTwo('min'),
      max: ofTwo('max'),
    },
    branching: {
      conditional: make('clauses', (clauses) => conditional(run, clauses)),
      map: make('fn_key|keyFunc mapping|mappingDict fn_default|defaultFunc', map),
    },
    shape: { Polygon: polygon },
    tensor: {
      symmetric: ofOne('symmetric'),
      antisymmetric: ofOne('antisymmetric'),
      deviatoric: ofOne('deviatoric'),
      second_invariant: ofOne('secondInvariant'),
    },
    rheology: {
      stress_limiting_viscosity: make(
        'fn_stress|stressFn fn_stresslimit|stressLimitFn fn_inputviscosity|inputViscosityFn',
        (stress, limit, viscosity) =>
          sym('stressLimit', { stress: termOf(stress), limit: termOf(limit), viscosity: termOf(viscosity) }),
      ),
    },
    exception: {
      SafeMaths: ofOne('safeMaths'),
      CustomException: make('fn_input fn_condition fn_print', (value, holds, report) =>
        sym('customException', { value: termOf(value), holds: termOf(holds), report: optional(report) }),
      ),
    },
    view: {
      min_max: native(
        'fn fn_norm fn_auxiliary',
        (value, norm, auxiliary) =>
          new Observer(
            run,
            sym('minMax', { value: termOf(value), norm: optional(norm), auxiliary: optional(auxiliary) }),
          ),
      ),
      count: native('fn', (value) => new Observer(run, sym('count', { value: termOf(value) }))),
    },
    analytic: analytic(run),
  };
  const members: Members = {
    ...Object.fromEntries(Object.entries(parts).map(([name, own]) => [name, moduleOf(`fn.${name}`, own)])),
    input,
    coord: input,
    Function: nativeClass(
      'Function',
      native('**', () => run.unknown('a class of functions of its own is not read')),
      { convert },
    ),
  };
  return moduleOf('fn', {
    ...members,
    _function: moduleOf('fn', { Function: memberOf(members, 'Function') as Value }),
  });
}
