// Solvers are passed over. What they are given is a part of the model, and what they would fill is marked.
import type { SceneContext } from '../core/context.ts';
import { mapMembers, Namespace, native, Native, passedOver } from '../core/natives.ts';
import { PyObject, Unknown, type PyValue } from '../core/values.ts';
import { routine } from '../reasons.ts';
import { Fn } from './function.ts';
import { Variable } from './variable.ts';

/** The arguments that hold what each system solves for at once. Advection and diffusion wait for the time loop. */
const UNKNOWNS: Record<string, string[]> = {
  Stokes: ['velocityField', 'pressureField'],
  SteadyStateHeat: ['temperatureField'],
  SteadyStateDarcyFlow: ['pressureField'],
  AdvectionDiffusion: [],
};

/** A function that a solver was given, which is a part of the model whether or not a name holds it. */
export class SolverInput extends PyObject {
  readonly typeName = 'solver input';
  readonly role: string;
  readonly fn: Fn;

  constructor(role: string, fn: Fn) {
    super();
    this.role = role;
    this.fn = fn;
  }
}

/** A system, or its solver: something unknown, but for what its `solve` would fill. */
class System extends Unknown {
  readonly unknowns: Variable[];

  constructor(ctx: SceneContext, unknowns: readonly PyValue[]) {
    super(routine('a solver'), true);
    this.unknowns = unknowns.filter((unknown) => unknown instanceof Variable);
    const solve = native('**', () => {
      for (const unknown of this.unknowns) unknown.markUnsolved();
      const names = this.unknowns.flatMap(({ name }) => name ?? []);
      const kept = `, so ${names.join(' and ')} ${names.length > 1 ? 'keep what they' : 'keeps what it'} held before`;
      ctx.scene.solve();
      ctx.diagnostics.skip(routine('a solver', names.length > 0 ? kept : ''));
    });
    this.setAttribute('solve', solve);
    ctx.diagnostics.skip(this.reason);
  }
}

export function systemsModule(ctx: SceneContext): Namespace {
  const system = (unknowns: string[]): Native =>
    new Native(({ positional, named }) => {
      for (const [name, value] of named)
        if (name.startsWith('fn_') && value instanceof Fn) ctx.scene.add(new SolverInput(name.slice(3), value));
      const given = unknowns.map((name, i) => positional[i] ?? named.get(name) ?? null);
      return new System(ctx, given);
    });
  const members = {
    ...mapMembers(UNKNOWNS, system),
    Solver: native('eqs **', (solved) => new System(ctx, solved instanceof System ? solved.unknowns : [])),
  };
  return new Namespace('uw.systems', members, () => passedOver('a solver'));
}

/** `MeshVariable_Projection`. */
export const projection = (ctx: SceneContext): Native =>
  native('meshVariable fn **', (variable, fn) => {
    if (variable instanceof Variable && fn instanceof Fn) variable.projects = fn;
    return new System(ctx, [variable]);
  });
