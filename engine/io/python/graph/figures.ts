import { tryOrUndefined } from '../../../base/model/problem.ts';
import { operatorOf } from '../../../base/syntax/operators.ts';
import { isVariable } from '../../../graph/nodes/catalogue.ts';
import type { SceneContext } from '../core/context.ts';
import { callsIn, isPosition, type Sym, type Traits } from '../core/terms.ts';
import type { PyValue } from '../core/values.ts';
import { isColoured } from '../underworld/figure-settings.ts';
import { Figure, layerSym } from '../underworld/figure.ts';
import { Fn } from '../underworld/function.ts';
import { Mesh } from '../underworld/mesh.ts';
import { Swarm } from '../underworld/swarm.ts';
import { SolverInput } from '../underworld/systems/system.ts';
import { Variable } from '../underworld/variable.ts';
// Which figures an import opens with, and in what order.
import { isForOutput } from './rows.ts';

const MOST_FIGURES = 12;
/** The names that scripts give to what is worth a figure. */
const PROPERTIES = { viscosity: /visc|^eta/i, density: /dens|^rho/i };

/** The variables that are looked at first. */
const LEADING = /^mat|^temp|^T$/i;

type Named = readonly { name: string; value: PyValue }[];

const isNamed = (place: Sym, name?: string): boolean => place.kind === 'source' && place.name === name;

/** A figure of a function: on its particles if it needs them, and else over the first mesh. */
function figureOf(ctx: SceneContext, fn: Fn, name: string): Sym | undefined {
  const value = fn.sym();
  const rest: Traits = { hint: `${name}_figure`, settings: PROPERTIES.viscosity.test(name) ? { log: true } : {} };
  if (fn instanceof Variable) {
    const { owner, data } = fn;
    if (owner instanceof Swarm) return layerSym(ctx, 'points', owner, value, rest);
    return layerSym(ctx, data.shape[0] === owner.dimension ? 'arrows' : 'surface', owner as Mesh, value, rest);
  }
  const places = ctx.scene.objects.filter((made) => made instanceof Mesh || made instanceof Swarm);
  const mesh = places.find((place) => place instanceof Mesh);
  const type = mesh && tryOrUndefined(() => ctx.evaluator.typeOf(value, mesh.dimension));
  if (!type) return undefined;
  const own = type.swarm && places.find((place) => isNamed(place.sym(), type.swarm?.family));
  return layerSym(ctx, own ? 'points' : 'surface', own || mesh, value, rest);
}

/** Its material and temperature, its viscosity and density, and its other variables. */
function usualFigures(ctx: SceneContext, named: Named): Sym[] {
  const { actions, run } = ctx.timeline;
  const variables = ctx.scene.objects
    .filter((made) => made instanceof Variable)
    .filter((fn) => !run?.scratch.has(fn.sym() as Sym));
  const changed = new Set(actions.flatMap((action) => (isForOutput(action, run) ? [] : action.changes)));
  const filled = variables.filter((fn) => !fn.isBlank || changed.has(fn.sym() as Sym));
  const shown = (filled.length > 0 ? filled : variables).map((fn): [Fn, string] => [
    fn,
    named.find(({ value }) => value === fn)?.name ?? fn.name ?? 'variable',
  ]);
  const inputs = ctx.scene.objects.filter((made) => made instanceof SolverInput);
  const properties = Object.entries(PROPERTIES).flatMap(([role, pattern]): [Fn, string][] => {
    const given = inputs.find((input) => input.role === role);
    const matches = named.filter(({ name, value }) => value instanceof Fn && pattern.test(name));
    const found = matches.find(({ name }) => name === role) ?? matches.at(-1);
    return given ? [[given.fn, role]] : found ? [[found.value as Fn, found.name]] : [];
  });
  const all = new Map([
    ...shown.filter(([, name]) => LEADING.test(name)).slice(0, MOST_FIGURES / 2),
    ...properties,
    ...shown,
  ]);
  return [...all].slice(0, MOST_FIGURES).flatMap(([fn, name]) => figureOf(ctx, fn, name) ?? []);
}

const EMPTINESS = { none: 0, partlyBlank: 1, blank: 2, unknown: 3 };

/** A figure has little to show where it needs something unknown, or variables that only a solver would fill. */
function emptinessOf(figure: Sym): number {
  const calls = callsIn(figure);
  if (calls.some(({ kind }) => kind === 'unknown')) return EMPTINESS.unknown;
  const blanks = calls.filter(isVariable).map((call) => call.kind === 'variable' && call.isBlank);
  // It draws the mesh and nothing else.
  if (Object.keys(figure.inputs).join() === 'mesh') return EMPTINESS.partlyBlank;
  if (!blanks.includes(true)) return EMPTINESS.none;
  // A viscosity has much to show before there is any flow.
  if (PROPERTIES.viscosity.test(figure.hint ?? '') && blanks.includes(false)) return EMPTINESS.none;
  return blanks.includes(false) ? EMPTINESS.partlyBlank : EMPTINESS.blank;
}

/** Whether a 3D model's gravity is along y, as it is in most, and not along z. */
function isYUp(ctx: SceneContext): boolean {
  const factors = ctx.scene.objects
    .flatMap((made) => (made instanceof SolverInput && made.role === 'bodyforce' ? callsIn(made.fn.sym()) : []))
    .flatMap(({ type, inputs }) => (operatorOf(type)?.op === 'mul' ? Object.values(inputs) : []));
  return factors.some((factor) => {
    const direction = tryOrUndefined(() =>
      ctx.evaluator.typeOf(factor, 0).parts.length === 3 ? ctx.evaluator.values(factor) : undefined,
    );
    return direction?.[2] === 0 && direction[1] !== 0;
  });
}

/** The figures that a script drew, less repeats. */
export function drawnFigures(ctx: SceneContext): Figure[] {
  const drawn: Figure[] = [];
  for (const figure of ctx.scene.objects.filter((made) => made instanceof Figure))
    if (drawn.length < 2 * MOST_FIGURES && figure.sym() && !drawn.some((other) => other.isSameAs(figure)))
      drawn.push(figure);
  return drawn;
}

const isEmpty = (figure: Sym): boolean => emptinessOf(figure) >= EMPTINESS.blank;

/** For each figure that the initial state cannot show, one of the usual ones that it can and that was not drawn. */
function substitutes(ctx: SceneContext, drawn: readonly Sym[], named: Named): Sym[] {
  const empty = drawn.filter(isEmpty).length;
  const shown = new Set(
    drawn.flatMap((figure) => callsIn(figure)).flatMap(({ type, inputs }) => (isColoured(type) ? [inputs.value] : [])),
  );
  const varies = (figure: Sym): boolean =>
    callsIn(figure.inputs.value).some((call) => isVariable(call) || isPosition(call));
  const usual = (empty > 0 ? usualFigures(ctx, named) : []).filter(
    (figure) => !isEmpty(figure) && varies(figure) && !shown.has(figure.inputs.value),
  );
  return empty < drawn.length ? usual.slice(0, empty) : usual;
}

/** Those that it drew, or the usual ones where it drew none. The emptiest come last. */
export function figuresOf(ctx: SceneContext, drawn: readonly Sym[], named: Named): Sym[] {
  const figures = drawn.length > 0 ? [...drawn, ...substitutes(ctx, drawn, named)] : usualFigures(ctx, named);
  if (isYUp(ctx)) for (const figure of figures) figure.settings = { ...figure.settings, vertical: 'y' };
  return figures.toSorted((a, b) => emptinessOf(a) - emptinessOf(b));
}
