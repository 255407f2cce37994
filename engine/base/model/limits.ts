import { formatCount } from '../util/wording.ts';
import { ModelError, type Fix } from './problem.ts';

/** Each is checked before anything of that size is allocated. */
export const LIMITS = {
  particles: 20_000_000,
  meshNodes: 8_000_000,
  integrationPoints: 100_000_000,
  /** The velocity's unknowns in one Stokes system. Its factor then takes about a gigabyte. */
  flowUnknowns2D: 1_000_000,
  flowUnknowns3D: 120_000,
  scalarUnknowns: 2_000_000,
  graphNodes: 20_000,
  /** Nodes lowered for one model, once groups and formulae are expanded. */
  expandedNodes: 1_000_000,
  components: 1024,
  fileBytes: 1_000_000_000,
} as const;

/** Refuses `count` of `things` when it is over `limit`. */
export function checkLimit(count: number, limit: number, things: string, fixes?: () => Fix[]): void {
  if (count > limit) {
    throw new ModelError(`this needs ${formatCount(count)} ${things}, and the limit is ${formatCount(limit)}`, {
      code: 'too-large',
      fixes: fixes?.(),
    });
  }
}
