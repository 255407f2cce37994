// What the functions of `export/underworld2/helpers/run.ts` and `systems.ts` stand for.
import type { SceneContext } from '../core/context.ts';
import { native, Native, NO_OP } from '../core/natives.ts';
import { doubleTerm, toNum } from '../core/numbers.ts';
import { sym, withRows, type Operand, type Sym } from '../core/terms.ts';
import { Dict, refuseValue, textOf, type PyValue } from '../core/values.ts';
import { Figure, Layer } from './figure.ts';
import { termOf } from './function.ts';
import { meshOf } from './mesh.ts';
import { Datum } from './systems/callback.ts';
import { MergedConditions } from './systems/conditions.ts';
import { Transport } from './systems/transport.ts';
import { meshVariableOf, type Variable } from './variable.ts';

/** A History is written in the loop and again after it. The last has the numbers that the script's names end with. */
function history(ctx: SceneContext, numbers: PyValue, latest: Map<string, Operand[]>): Figure {
  const entries = numbers instanceof Dict ? numbers.entries() : refuseValue(numbers, 'a dictionary');
  const labels = entries.map(([label]) => textOf(label));
  const key = JSON.stringify(labels);
  latest.set(
    key,
    entries.map(([, value]) => termOf(value)),
  );
  const rows = (): { value: Operand }[] =>
    (latest.get(key) ?? []).map((term) => ({ value: ctx.scene.binder.bind(term) }));
  const layer = new Layer(labels, () => withRows('history', rows(), {}, { settings: { labels } }));
  return new Figure(ctx, '', null, layer);
}

export function followSurface({ timeline }: SceneContext, velocity: Variable, dt: Operand): void {
  const node = (): Sym => sym('freeSurface', { velocity: velocity.hold() }, { hint: 'surface' });
  timeline.perform({ role: 'advances', owner: velocity, dt }, [meshOf(velocity.owner)], node);
}

export function runHelpers(ctx: SceneContext): Record<string, Native> {
  const { timeline } = ctx;
  const histories = new Map<string, Operand[]>();
  return {
    follow_surface: native('velocity dt up', (given, dt) =>
      followSurface(ctx, meshVariableOf(given), doubleTerm(toNum(dt))),
    ),
    log_columns: native('numbers', (numbers) => history(ctx, numbers, histories)),
    forget_rate: native('system rate', (system) =>
      system instanceof Transport ? system.set('forgetsRate', true) : refuseValue(system, 'a system'),
    ),
    log_step: NO_OP,
    recompute: NO_OP,
    has_checkpoint: native('**', () => false),
    save_checkpoint: native('**', () => timeline.pass?.saves()),
    merged: new Native(({ positional }) => new MergedConditions(positional)),
    pressure_datum: native('mesh pressure wall', (_mesh, _pressure, wall) =>
      wall === null ? NO_OP : new Datum({ datum: textOf(wall).replace('_VertexSet', '') }),
    ),
    then_smoothed: native(
      'mesh pressure first',
      (_mesh, _pressure, first) => new Datum({ ...(first instanceof Datum && first.settings), smooth: true }),
    ),
    allow_darcy_fluxes: NO_OP,
    no_swarm: native('', () => null),
  };
}
