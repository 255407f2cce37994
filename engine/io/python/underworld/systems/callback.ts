// What a `callback_post_solve` does. Most take the mean pressure on the top away, which a Stokes node does itself.
import { operatorOf } from '../../../../base/syntax/operators.ts';
import { capabilitiesOf } from '../../../../graph/nodes/catalogue.ts';
import type { SceneContext } from '../../core/context.ts';
import { callValue } from '../../core/natives.ts';
import { bare, followedBy } from '../../core/readings.ts';
import { isKind, isSym, type Operand, type Sym } from '../../core/terms.ts';
import { PyObject, type PyValue } from '../../core/values.ts';
import { Variable } from '../variable.ts';
import type { Solving, System } from './system.ts';

/** An export's own callback, which is known to do no more than that. */
export class Datum extends PyObject {
  readonly typeName = 'function';
  readonly settings: Solving['settings'];

  constructor(settings: Solving['settings']) {
    super();
    this.settings = settings;
  }
}

const operandsOf = (term: Operand, symbol: string): Operand[] =>
  isSym(term) && operatorOf(term.type)?.symbol === symbol ? [bare(term.inputs.a), bare(term.inputs.b)] : [];

/** The function and the wall of an integral over one wall, or of one component of such an integral. */
function onWall(term: Operand | undefined): { of?: Operand; wall?: unknown } {
  const index = isKind(term, 'component') ? Number(term.inputs.index) : undefined;
  const integral = isKind(term, 'component') ? bare(term.inputs.value) : term;
  if (!isSym(integral) || !capabilitiesOf(integral).integrates) return {};
  const whole = bare(integral.inputs.value);
  const part = index === undefined ? whole : isKind(whole, 'vector') ? Object.values(whole.inputs)[index] : undefined;
  const of = isKind(part, 'constant') ? part.inputs.value : part;
  return { of, wall: (integral.inputs.over as Sym).settings?.wall };
}

/** The wall whose mean a term takes away from the pressure, if that is all that it does. */
function datumOf(term: Operand, pressure: Sym): string | undefined {
  const [before, offset = 0] = operandsOf(bare(term), '-');
  const [total, area] = operandsOf(offset, '/').map(onWall);
  const isMean = before === pressure && total?.of === pressure && area.of === 1 && total.wall === area.wall;
  return isMean && (total.wall === 'Top' || total.wall === 'Back') ? total.wall : undefined;
}

/** Tries a callback, and takes it back. `isRead` says that it changes something which the system's functions read. */
export function effectOf(
  ctx: SceneContext,
  system: System,
  callback: PyValue,
): Pick<Solving, 'settings'> & { isRead?: boolean } {
  if (callback instanceof Datum) return { settings: callback.settings };
  ctx.timeline.pass?.flush();
  const [, pressure] = system.unknowns.map((unknown) => unknown.hold());
  const [rollBack, forget] = [ctx.checkpoint(), ctx.timeline.checkpoint()];
  const [{ mark }, before] = [ctx.undoLog, system.inputs];
  const variables = ctx.scene.objects.filter((made) => made instanceof Variable);
  const followed = followedBy(...Object.values(before));
  const read = variables.filter((variable) => followed.has(variable.sym() as Sym));
  ctx.flow.within('trial', () => callValue(ctx, callback));
  const changes = ctx.undoLog.since(mark);
  const written = variables.filter(({ data }) => changes.has(data.buffer));
  const isOnlyPressure = written.length === 1 && written[0] === system.unknowns[1];
  const datum = isOnlyPressure ? datumOf(written[0].whole, pressure) : undefined;
  const isRebound = (): boolean => Object.entries(system.inputs).some(([socket, term]) => term !== before[socket]);
  const isRead = !datum && (written.some((variable) => read.includes(variable)) || isRebound());
  rollBack();
  forget();
  return { settings: datum ? { datum } : undefined, isRead };
}
