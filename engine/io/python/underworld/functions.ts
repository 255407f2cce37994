import { emptyModel } from '../../../base/model/types.ts';
import { socketsOf } from '../../../graph/lowering/sockets.ts';
import { CATALOGUE } from '../../../graph/nodes/catalogue.ts';
import type { SceneContext } from '../core/context.ts';
import { itemsOf } from '../core/items.ts';
import {
  classOf,
  mapMembers,
  membersNamed,
  moduleOf,
  Namespace,
  native,
  nativeClass,
  withAliases,
  type Members,
  type Native,
} from '../core/natives.ts';
import { doubleTerm, plainTerm, toNum } from '../core/numbers.ts';
// `underworld.function`.
import { because } from '../core/pass.ts';
import { unknownIn } from '../core/readings.ts';
import {
  conditional,
  constant,
  outputOf,
  reference,
  sym,
  toDouble,
  withRows,
  type Operand,
  type Sym,
} from '../core/terms.ts';
import { Dict, int, NdArray, Num, Unknown, PyError, refuseValue, Seq, type PyValue } from '../core/values.ts';
import { numOf } from '../core/values/number.ts';
import { polygonOf } from '../library/tables.ts';
import { routine } from '../reasons.ts';
import { Fn, snapshot, termOf } from './function.ts';
import { counterOf, minMaxOf } from './view.ts';

const optional = (value: PyValue): Operand | undefined => (value === null ? undefined : termOf(value));

/** Whether some part of it is not known until the model is evaluated, so that a Constant cannot hold it. */
function isComputed(value: PyValue): boolean {
  if (value instanceof Seq) return value.items.some(isComputed);
  if (value instanceof NdArray) return value.nums.some(isComputed);
  return value instanceof Unknown || value instanceof Fn || (value instanceof Num && value.value === undefined);
}

/** No node makes an int of a measured number, so that one is worked out now. */
function settled(ctx: SceneContext, value: PyValue): PyValue {
  if (!(value instanceof Num) || value.type === 'float' || value.countOf || !isComputed(value)) return value;
  const term = plainTerm(ctx, value);
  return typeof term === 'number' ? numOf(term, value.type) : value;
}

class Constant extends Fn {
  override readonly typeName = 'constant';

  readonly #syms = new Map<PyValue, Sym>();
  readonly #timeLoops = this.ctx.phase.timeLoops;

  constructor(ctx: SceneContext, value: PyValue) {
    super(ctx, 0);
    this.term = reference(() => this.#current());
    termOf(value);
    this.slots.set('value', settled(ctx, value));
  }

  #current(): Operand {
    const value = this.slots.get('value') as PyValue;
    const term = snapshot(this.ctx, value);
    const wrap = isComputed(value) ? toDouble : constant;
    if (!this.#syms.has(value)) this.#syms.set(value, wrap(term, { hint: (this.term as Sym).hint }));
    return this.#syms.get(value) as Sym;
  }

  protected override members(): Members {
    return { ...super.members(), value: this.slots.get('value') as PyValue };
  }

  override setAttribute(name: string, value: PyValue): void {
    if (name !== 'value') return super.setAttribute(name, value);
    const [term, { timeline, diagnostics, scene, undoLog }] = [termOf(value), this.ctx];
    if (timeline.pass && unknownIn(term)) {
      const what = because(`a change of ${(this.term as Sym).hint ?? 'a constant'}`, term);
      timeline.pass.doubts.set(this.#current() as Sym, { what, at: diagnostics.at });
    } else if (scene.admits(this.#timeLoops, 'changes a constant'))
      undoLog.set(this.slots, name, settled(this.ctx, value));
  }

  override escapeTo(unknown: Unknown): void {
    this.setAttribute('value', unknown);
  }
}

function conditionalOf(ctx: SceneContext, clauses: PyValue): Operand {
  const rows = itemsOf(ctx, clauses).map((clause) => {
    const pair = clause instanceof Unknown ? [clause, clause.derived()] : itemsOf(ctx, clause);
    if (pair.length !== 2) throw new PyError('ValueError', 'each clause is a test and a value');
    return pair.map(termOf);
  });
  const otherwise = rows.length > 1 && rows[rows.length - 1][0] === true ? rows.pop()?.[1] : undefined;
  return conditional(rows, otherwise);
}

function map(key: PyValue, mapping: PyValue, fallback: PyValue): Operand {
  const entries = mapping instanceof Dict ? mapping.entries() : refuseValue(mapping, 'a dictionary');
  const rows = entries.map(([own, value]) => ({ key: doubleTerm(toNum(own)), value: termOf(value) }));
  return withRows('map', rows, { key: termOf(key), otherwise: optional(fallback) });
}

function analytic(ctx: SceneContext): Members {
  const solutions = CATALOGUE.filter(({ family }) => family === 'Analytic').map(({ type, title }) => {
    const { inputs, outputs } = socketsOf({ type }, emptyModel());
    const make = native(inputs.map(({ name }) => name).join(' '), (...args) => {
      const given = inputs.map(({ name }, i) => [name, args[i] === null ? undefined : doubleTerm(toNum(args[i]))]);
      const node = sym(type, Object.fromEntries(given), { hint: 'solution' });
      const fields = outputs.map(
        ({ name }) =>
          [`fn_${name} fn_${name.toLowerCase()} ${name}Fn`, () => new Fn(ctx, outputOf(node, name))] as const,
      );
      const members = {
        ...withAliases(Object.fromEntries(fields)),
        dim: int(/H|3d/.test(title) ? 3 : 2),
        nonlinear: title === 'SolNL',
      };
      return Object.assign(new Namespace(title, members, (name) => new Unknown(routine(`${title}.${name}`), true)), {
        sym: () => node,
      });
    });
    return [title, nativeClass(title, make)];
  });
  return {
    ...Object.fromEntries(solutions),
    _SolBase: classOf('_SolBase', '**', () => ctx.diagnostics.unknown('a solution of its own is not read')),
  };
}

export function functionModule(ctx: SceneContext): Namespace {
  const make = (signature: string, term: (...args: PyValue[]) => Operand): Native =>
    native(signature, (...args) => new Fn(ctx, term(...args)));

  const ofOne = (type: string): Native => make('fn', (value) => sym(type, { value: optional(value) ?? sym('input') }));
  const ofTwo = (type: string): Native => make('fn1 fn2', (a, b) => sym(type, { a: termOf(a), b: termOf(b) }));
  const power = make('fn1 fn2', (a, b) => sym('power', { a: termOf(a), b: b instanceof Num ? b.term : termOf(b) }));
  const maths = CATALOGUE.filter(({ type, underworld }) => underworld === `fn.math.${type}`).map(({ type }) => type);
  const input = make('', () => sym('input'));
  const convert = native('obj', (value) => {
    if (value === null || value instanceof Fn) return value;
    const isPlain =
      !(value instanceof Unknown) && !(value instanceof Seq && value.items.some((item) => item instanceof Fn));
    return isPlain ? new Constant(ctx, value) : new Fn(ctx, termOf(value));
  });
  const polygon = make('vertices fn', (vertices, position) =>
    polygonOf(ctx, vertices)(optional(position) ?? sym('input')),
  );
  const parts: Record<string, Members> = {
    math: { ...membersNamed(maths.join(' '), ofOne), pow: power, dot: ofTwo('dot') },
    misc: {
      constant: classOf('constant', 'value', (value) => new Constant(ctx, value)),
      min: ofTwo('min'),
      max: ofTwo('max'),
    },
    branching: {
      conditional: make('clauses', (clauses) => conditionalOf(ctx, clauses)),
      map: make('fn_key|keyFunc mapping|mappingDict fn_default|defaultFunc', map),
    },
    shape: { Polygon: polygon },
    tensor: {
      ...membersNamed('symmetric antisymmetric deviatoric', ofOne),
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
      min_max: native('fn fn_norm fn_auxiliary', (value, norm, auxiliary) =>
        minMaxOf(ctx, { value: termOf(value), norm: optional(norm), auxiliary: optional(auxiliary) }),
      ),
      count: native('fn', (value) => counterOf(ctx, termOf(value))),
    },
    analytic: analytic(ctx),
  };
  const subclass = native('**', () => ctx.diagnostics.unknown('a class of functions of its own is not read'));
  const base = { Function: nativeClass('Function', subclass, { convert }) };
  const modules = mapMembers(parts, (members, name) => moduleOf(`fn.${name}`, members));
  return moduleOf('fn', { ...modules, 'input coord': input, ...base, _function: moduleOf('fn', { ...base }) });
}
