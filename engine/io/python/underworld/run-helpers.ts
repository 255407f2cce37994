// What the functions of `export/underworld2/helpers/run.ts` and `systems.ts` stand for.
import type { SceneContext } from '../core/context.ts';
import { native, Native, NO_OP } from '../core/natives.ts';
import { doubleTerm, toNum } from '../core/numbers.ts';
import { sym, type Sym } from '../core/terms.ts';
import { textOf } from '../core/values.ts';
import { meshOf } from './mesh.ts';
import { Datum } from './systems/callback.ts';
import { MergedConditions } from './systems/conditions.ts';
import { meshVariableOf } from './variable.ts';

export function runHelpers(ctx: SceneContext): Record<string, Native> {
  const { timeline } = ctx;
  const followSurface = native('velocity dt up', (given, dt) => {
    const velocity = meshVariableOf(given);
    const action = { role: 'advances', owner: velocity, dt: doubleTerm(toNum(dt)) } as const;
    const node = (): Sym => sym('freeSurface', { velocity: velocity.hold() }, { hint: 'surface' });
    timeline.perform(action, [meshOf(velocity.owner)], node);
  });
  return {
    follow_surface: followSurface,
    log_step: NO_OP,
    recompute: NO_OP,
    has_checkpoint: native('**', () => false),
    save_checkpoint: native('**', () => timeline.pass?.saves()),
    merged: new Native(({ positional }) => new MergedConditions(positional)),
    pressure_datum: native('mesh pressure wall', (_mesh, _pressure, wall) =>
      wall === null ? NO_OP : new Datum(textOf(wall).replace('_VertexSet', '')),
    ),
    no_swarm: native('', () => null),
  };
}
