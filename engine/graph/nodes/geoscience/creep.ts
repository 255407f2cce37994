import { hasScaling, type Call, type Term } from '../../../base/model/types.ts';
import { parseLiteral } from '../../../base/syntax/literal.ts';
import { parseUnit } from '../../../base/units/unit.ts';
import { toDigits } from '../../../base/util/numbers.ts';
import type { AnyContext } from '../../declaration/checks.ts';
import type { Context } from '../../declaration/context.ts';
import type { Setting } from '../../declaration/settings.ts';
import type { Domain } from './domain.ts';
import { DIFFUSION_LAWS, DISLOCATION_LAWS, OWN_LAW, type FlowLaw } from './flow-laws.ts';
import { physicalNode } from './physical.ts';
import { expectDimension, PURE, sizeSocket, typedNumbers, VISCOSITY_OUTPUT, type PhysicalSocket } from './sockets.ts';
import { effectiveRate, strainRateSockets } from './strain-rate.ts';

/** A flow law cannot be made a pure number, so in a bare model it is in SI. */
const orInSi = ({ either }: Domain, quantity: string): Term =>
  either(quantity, toDigits(parseLiteral(quantity).values[0], 12));

const lawSetting = (laws: Record<string, FlowLaw>): Setting => ({
  kind: 'choice',
  label: 'Flow law',
  options: [...Object.keys(laws), OWN_LAW],
  default: Object.keys(laws)[0],
  presets: Object.keys(laws),
  onNode: true,
  help: 'It fills the sockets in which nothing is typed or wired.',
});

const CONVENTION = {
  kind: 'choice',
  label: 'A relates',
  options: ['invariants', 'axial values'],
  default: 'invariants',
  help: 'UWGeodynamics takes A to relate the second invariants of stress and strain rate. Experiments relate axial values; choose that to convert.',
} as const;

const GAS_CONSTANT = {
  kind: 'choice',
  label: 'R, in J/mol/K',
  options: ['8.31446261815324', '8.3144621'],
  default: '8.31446261815324',
  help: 'UWGeodynamics has the older, shorter value.',
} as const;

function lawSockets(domain: Domain, call: Call, laws: Record<string, FlowLaw>, exponent: string): PhysicalSocket[] {
  const entries = Object.entries(laws);
  const [, law] = entries.find(([name]) => name === call.settings?.law) ?? entries[0];
  const sockets = [
    { name: 'prefactor', label: 'A', isPositive: true, default: orInSi(domain, law.prefactor), help: 'The prefactor.' },
    { name: exponent, unit: PURE, isPositive: exponent === 'n', default: law.exponent },
    { name: 'energy', label: 'E', unit: 'J/mol', default: orInSi(domain, law.energy), help: 'The activation energy.' },
    { name: 'volume', label: 'V', unit: 'm³/mol', default: orInSi(domain, law.volume), help: 'The activation volume.' },
  ];
  return sockets.map((socket) => ({ ...socket, follows: 'the flow law', isDetail: call.settings?.law !== OWN_LAW }));
}

const stateSockets = (domain: Domain): PhysicalSocket[] => [
  {
    name: 'temperature',
    unit: 'K',
    isPositive: true,
    default: { type: 'linearGeotherm', inputs: { surface: orInSi(domain, '0 °C'), base: orInSi(domain, '1300 °C') } },
    help: 'Absolute: a bare number is in kelvin, unless the model has a scaling.',
  },
  { name: 'pressure', unit: 'Pa', default: orInSi(domain, '0 MPa') },
];

/** The unit of A depends on the law's exponent, so it can be checked only while that is a plain number. */
function checkPrefactor(context: AnyContext, exponent: string, unitFor: (power: number) => string): void {
  const [power] = typedNumbers(context, exponent) ?? [];
  if (Math.abs(power) < 100)
    expectDimension(context, 'prefactor', parseUnit(unitFor(Number(power.toFixed(6)))).dimension);
}

function arrhenius({ model, settings: { gas } }: Context<{ gas: typeof GAS_CONSTANT }>): string {
  const gasConstant = hasScaling(model) ? `"${gas} J/mol/K"` : gas;
  return `(energy + pressure*volume)/(${gasConstant}*temperature)`;
}

const dislocationCreep = physicalNode({
  type: 'dislocationCreep',
  title: 'Dislocation creep',
  family: 'Rheology',
  help: 'The viscosity of power-law creep, from a published flow law or your own numbers. The strain rate has a floor, so the viscosity stays finite at rest.',
  keywords: [
    'power law',
    'viscosity',
    'flow law',
    'Arrhenius',
    'non-Newtonian',
    'olivine',
    'quartzite',
    'anorthite',
    'diabase',
  ],
  equation: '\\eta = \\tfrac12 A^{-1/n}\\, \\dot\\varepsilon_{II}^{\\,1/n - 1} \\exp\\frac{E + PV}{nRT}',
  settings: { law: lawSetting(DISLOCATION_LAWS), convention: CONVENTION, gas: GAS_CONSTANT },
  inputs: (domain, call) => [
    ...stateSockets(domain),
    ...strainRateSockets(orInSi(domain, '1e-15/s'), orInSi(domain, '1e-20/s')),
    ...lawSockets(domain, call, DISLOCATION_LAWS, 'n'),
  ],
  outputs: [VISCOSITY_OUTPUT],
  formulae(context) {
    checkPrefactor(context, 'n', (n) => `Pa^${-n}/s`);
    const prefactor = context.settings.convention === 'invariants' ? 'prefactor' : '(3**((n + 1)/2)/2*prefactor)';
    return { value: `0.5*${prefactor}**(-1/n)*${effectiveRate(context)}**(1/n - 1)*exp(${arrhenius(context)}/n)` };
  },
});

const diffusionCreep = physicalNode({
  type: 'diffusionCreep',
  title: 'Diffusion creep',
  family: 'Rheology',
  help: 'The viscosity of linear creep, which grows with grain size, from a published flow law or your own numbers.',
  keywords: ['Newtonian', 'viscosity', 'flow law', 'Arrhenius', 'grain size', 'olivine', 'anorthite'],
  equation: '\\eta = \\tfrac12 A^{-1} d^{\\,m} \\exp\\frac{E + PV}{RT}',
  settings: { law: lawSetting(DIFFUSION_LAWS), convention: CONVENTION, gas: GAS_CONSTANT },
  inputs: (domain, call) => [
    ...stateSockets(domain),
    { ...sizeSocket('grain', orInSi(domain, '5 mm')), label: 'grain size' },
    ...lawSockets(domain, call, DIFFUSION_LAWS, 'm'),
  ],
  outputs: [VISCOSITY_OUTPUT],
  formulae(context) {
    checkPrefactor(context, 'm', (m) => `m^${m}/Pa/s`);
    const divisor = context.settings.convention === 'invariants' ? 2 : 3;
    return { value: `grain**m/(${divisor}*prefactor)*exp(${arrhenius(context)})` };
  },
});

export const creepNodes = [dislocationCreep, diffusionCreep];
