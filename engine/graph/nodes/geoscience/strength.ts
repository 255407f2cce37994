import { isWire, type Input, type ModelNode, type Term } from '../../../base/model/types.ts';
import { upstreamOf } from '../../../base/model/upstream.ts';
import type { AnyContext } from '../../declaration/checks.ts';
import { physicalNode } from './physical.ts';
import { effectiveRate, rateSockets } from './strain-rate.ts';

const CREEPS = /^(dislocation|diffusion)Creep$/;
const YIELDS = /^(vonMises|druckerPrager|stressLimit)$/;
const TAKES_A_RATE = /^(dislocationCreep|vonMises|druckerPrager)$/;

/** A viscosity gives the right stress only at the strain rate that it was worked out for. */
function warnOfOtherRates(context: AnyContext, ours: Input | undefined, sources: readonly ModelNode[]): void {
  const isOurs = (rate: unknown): boolean => JSON.stringify(rate) === JSON.stringify(ours);
  const other = sources.find(({ type, inputs }) => TAKES_A_RATE.test(type) && !isOurs(inputs.rate));
  if (!other) return;
  const theirs = other.inputs.rate;
  const fixes =
    ours !== undefined && (isWire(ours) || theirs === undefined)
      ? [{ label: `Give ${other.name} this rate`, node: other.name, inputs: { rate: ours } }]
      : context.fix(`Use the rate of ${other.name}`, { inputs: { rate: theirs } });
  context.warn(`${other.name} is given another strain rate`, { socket: 'rate', fixes });
}

function warnOfNoYield(context: AnyContext, rate: Input | undefined, sources: readonly ModelNode[]): void {
  const has = (kind: RegExp): boolean => sources.some(({ type }) => kind.test(type));
  if (context.has('plastic') || has(YIELDS) || !has(CREEPS)) return;
  const plastic: Term = { type: 'druckerPrager', inputs: rate === undefined ? {} : { rate } };
  const fixes = context.fix('Add a Drucker-Prager yield', { inputs: { plastic } });
  context.warn('nothing yields, so cold rock bears any stress', { socket: 'plastic', fixes });
}

export const strength = physicalNode({
  type: 'strength',
  title: 'Strength',
  family: 'Rheology',
  help: 'The stress that rock bears at a strain rate, whether it creeps or yields first. Wire it to a Profile for a strength envelope. The differential stress is that of plane strain.',
  keywords: ['strength envelope', 'yield strength', 'differential stress', 'Christmas tree', 'Brace-Goetze'],
  equation: '\\tau_{II} = 2\\min(\\eta, \\eta_y)\\,\\dot\\varepsilon_{II}, \\quad \\sigma_1 - \\sigma_3 = 2\\tau_{II}',
  inputs: (domain) => [
    { name: 'viscosity', unit: 'Pa s', isPositive: true, default: { type: 'frankKamenetskii' } },
    { name: 'plastic', label: 'yield', unit: 'Pa s', optional: true, help: 'The viscosity of a yield law.' },
    ...rateSockets(domain),
  ],
  outputs: [
    { name: 'value', label: 'stress', unit: 'Pa' },
    { name: 'differential', unit: 'Pa' },
  ],
  formulae(context) {
    const { nodes } = context.model;
    const own = nodes.find((node) => node === context.call);
    const sources = own ? upstreamOf(nodes, [own]) : [];
    warnOfOtherRates(context, own?.inputs.rate, sources);
    warnOfNoYield(context, own?.inputs.rate, sources);
    const weakest = context.has('plastic') ? 'min(viscosity, plastic)' : 'viscosity';
    return { stress: `2*${weakest}*${effectiveRate(context)}`, value: 'stress', differential: '2*stress' };
  },
});
