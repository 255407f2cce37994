import type { Term } from '../../../base/model/types.ts';
import type { AnyContext } from '../../declaration/checks.ts';
import type { Domain } from './domain.ts';
import type { PhysicalSocket } from './sockets.ts';

export const strainRateSockets = (usual: Term, least: Term): PhysicalSocket[] => [
  {
    name: 'rate',
    label: 'strain rate',
    unit: '1/s',
    form: 'rate',
    default: usual,
    ifNegative: 'so it counts as the least rate: give its size',
    help: 'Its second invariant, or the tensor itself, or the gradient of a velocity.',
  },
  {
    name: 'floor',
    label: 'least rate',
    isDetail: true,
    unit: '1/s',
    isPositive: true,
    default: least,
    help: 'Slower rates count as this one.',
  },
];

/** The same for a law whose numbers are all 1 in a bare model. */
export const rateSockets = ({ either }: Domain): PhysicalSocket[] =>
  strainRateSockets(either('1e-15/s', 1), either('1e-20/s', 1e-18));

const INVARIANTS = { plain: 'rate', symmetric: 'second_invariant(rate)', tensor: 'second_invariant(symmetric(rate))' };

/** A formula for the second invariant of those sockets' strain rate, which is never zero. */
export const effectiveRate = (context: AnyContext): string => `max(${INVARIANTS[context.fn('rate').shape]}, floor)`;
