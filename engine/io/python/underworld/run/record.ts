import type { SceneContext } from '../../core/context.ts';
import { Pass } from '../../core/pass.ts';
import { followedBy } from '../../core/readings.ts';
import type { Stateful } from '../../core/timeline.ts';
import type { Position } from '../../syntax/tree.ts';
import { Mesh } from '../mesh.ts';
import { Swarm } from '../swarm.ts';
import { Variable } from '../variable.ts';
import { leaveNames } from './afterwards.ts';
import { CarriedSlot, changedSince } from './carried.ts';
import { concluded } from './conclude.ts';
// Reads a time loop as one pass that stands for them all.
import { joinInnerLoop } from './nested.ts';

const MOST_READINGS = 6;

const isStateful = (made: object): made is Stateful =>
  made instanceof Variable || made instanceof Mesh || made instanceof Swarm;

function readPass(ctx: SceneContext, carried: readonly CarriedSlot[], body: (pass: Pass) => void): Pass {
  const pass = new Pass(ctx);
  const held = (ctx.scene.objects as object[]).filter(isStateful);
  for (const each of held) pass.held.set(each, each.hold());
  ctx.timeline.pass = pass;
  try {
    for (const each of held) each.hold();
    for (const slot of carried) slot.enter(ctx, pass);
    ctx.flow.afresh(() => body(pass));
    pass.flush();
    for (const slot of carried) slot.leave();
  } finally {
    ctx.timeline.pass = undefined;
  }
  return pass;
}

/** Reads a pass again until each slot that one pass hands to the next has been found. */
function readUntilSettled(ctx: SceneContext, body: (pass: Pass) => void, rollBack: () => void): [Pass, CarriedSlot[]] {
  const { mark } = ctx.undoLog;
  let carried: CarriedSlot[] = [];
  for (let readings = 1; ; readings++) {
    const pass = readPass(ctx, carried, body);
    const changed = changedSince(ctx, mark);
    const known = new Map(carried.map(({ slots }) => [slots, new Map<unknown, CarriedSlot>()]));
    for (const slot of carried) known.get(slot.slots)?.set(slot.key, slot);
    const fresh = changed.filter(([slots, key]) => !known.get(slots)?.has(key)).map((slot) => new CarriedSlot(slot));
    // A function's own names are new at each reading, so those that were found last time are never changed again.
    const isConfirmed = (slot: CarriedSlot): boolean => slot.end !== slot.start;
    const confirmed = carried.filter(isConfirmed);
    const isSettled = readings > 1 && (fresh.length === 0 || !confirmed.some((slot) => slot.isNew));
    if (isSettled || readings === MOST_READINGS) return [pass, carried];
    for (const slot of fresh) slot.end = slot.slots.get(slot.key);
    for (const slot of carried) slot.isNew = false;
    carried = [...confirmed, ...fresh];
    rollBack();
  }
}

/**
 * Makes the model's Run from a loop. `body` does one pass, with the stand-ins for Underworld, and says how the loop
 * stops through the `Pass`. It is called several times, and all that it changes is taken back.
 */
export function recordRun(ctx: SceneContext, at: Position, body: (pass: Pass) => void): void {
  const { timeline, scene, undoLog, diagnostics, links } = ctx;
  for (const object of scene.objects.slice()) object.beforeRun?.();
  const [{ mark }, made, reported, warned] = [
    undoLog,
    scene.objects.length,
    diagnostics.skipped.mark,
    diagnostics.warnings.mark,
  ];
  const [{ mark: linked }, forget] = [links, timeline.checkpoint()];
  function rollBack(): void {
    undoLog.undo(mark);
    diagnostics.skipped.undo(reported);
    diagnostics.warnings.undo(warned);
    scene.objects.length = made;
    forget();
  }
  let [pass, carried]: [Pass?, CarriedSlot[]?] = [];
  try {
    [pass, carried] = readUntilSettled(ctx, body, rollBack);
  } finally {
    links.undo(linked);
    if (!pass) rollBack();
  }
  const changes = undoLog.undo(mark);
  const turns = joinInnerLoop(ctx, pass, carried);
  const { run, counters, registers } = concluded(
    ctx,
    pass,
    carried.flatMap(({ numbers }) => numbers),
    at,
    turns,
  );
  run.passedOver = diagnostics.skipped.take(reported);
  timeline.run = run;
  timeline.moment++;

  leaveNames(ctx, run, { counters, registers }, carried, changes);
  const changed = new Set(
    timeline.actions.filter(({ moment }) => moment >= run.start).flatMap((action) => action.changes),
  );
  for (const [each, node] of pass.held)
    if ([...followedBy(node)].some((own) => changed.has(own))) each.hold(changed.has(node));
  scene.endTimeLoop();
}
