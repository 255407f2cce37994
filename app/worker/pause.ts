import type { Model, Problem } from '../../engine/web/model.ts';
import type { Death } from './supervisor.ts';

/** Why nothing is being evaluated. */
export interface Pause {
  /** The worker failed twice, the page died the last time that it had this model, or the user asked. */
  cause: Death | 'page' | 'user';
  /** What was being computed. */
  node?: string;
}

const during = (node: string | undefined): string => (node ? ` while computing ${node}` : '');

export const describeDeath = (death: Death, node: string | undefined): string =>
  `The engine ${death === 'hung' ? 'stopped responding' : 'stopped'}${during(node)}`;

export function describePause({ cause, node }: Pause): string {
  if (cause === 'user') return `You stopped the engine${during(node)}.`;
  const advice = `It may have run out of memory: lower a resolution or a particle count, then resume.`;
  if (cause === 'page') return `This model did not finish last time: the page stopped${during(node)}. ${advice}`;
  return `${describeDeath(cause, node)}, twice. ${advice}`;
}

export const problemOf = ({ cause, node }: Pause): Problem => ({
  code: 'paused',
  node: node ?? '',
  severity: cause === 'user' ? 'warning' : 'error',
  message: node ? 'evaluation stopped at this node, and is paused' : 'evaluation is paused',
});

/** The node that a query's arguments name, if any. */
export function nodeAskedFor(args: unknown, model: Model): string | undefined {
  if (typeof args === 'string') return model.nodes.find(({ name }) => name === args)?.name;
  if (typeof args !== 'object' || args === null || Object.getPrototypeOf(args) !== Object.prototype) return undefined;
  return Object.values(args)
    .map((value) => nodeAskedFor(value, model))
    .find(Boolean);
}
