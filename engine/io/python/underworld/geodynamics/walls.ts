import { IndexSet } from '../index-set.ts';
import type { Mesh } from '../mesh.ts';
import type { State } from './state.ts';

interface Wall {
  name: string;
  axis: number;
  isHigh: boolean;
}

/** The walls by UWGeodynamics' names for them. Where two meet, the condition of the later one holds. */
export function wallsOf({ dimension }: Mesh): Wall[] {
  const pairs = [['left', 'right'], ...(dimension === 3 ? [['front', 'back']] : []), ['bottom', 'top']];
  return pairs
    .map((names, axis) => names.map((name, side) => ({ name, axis, isHigh: side === 1 })))
    .toReversed()
    .flat();
}

export const wallNodes = ({ ctx, mesh }: State, { axis, isHigh }: Wall): IndexSet =>
  IndexSet.special(ctx, mesh, `${isHigh ? 'Max' : 'Min'}${'IJK'[axis]}_VertexSet`);
