import { ModelError } from '../../../base/model/problem.ts';
import { ALIKE } from '../../declaration/definition.ts';
import { layerSteps, physicalNode, rowNumbers } from './physical.ts';
import {
  ANGLE,
  depthSocket,
  PURE,
  sizeSocket,
  typedNumbers,
  UNPHYSICAL,
  VISCOSITY_OUTPUT,
  type PhysicalSocket,
} from './sockets.ts';
import { effectiveRate, rateSockets } from './strain-rate.ts';

const YIELD_OUTPUTS = [VISCOSITY_OUTPUT, { name: 'stress', label: 'yield stress', unit: 'Pa' }];

const temperatureSocket = (): PhysicalSocket => ({
  name: 'temperature',
  unit: 'K',
  default: { type: 'linearGeotherm' },
});

const frankKamenetskii = physicalNode({
  type: 'frankKamenetskii',
  title: 'Frank-Kamenetskii',
  family: 'Rheology',
  help: 'A viscosity that falls exponentially with temperature, from its value at a reference temperature.',
  keywords: ['temperature-dependent viscosity', 'stagnant lid', 'Blankenbach', 'exponential'],
  equation: '\\eta = \\eta_0\\, e^{-\\theta (T - T_0)}',
  inputs: ({ either }) => [
    temperatureSocket(),
    { name: 'viscosity', unit: 'Pa s', isPositive: true, default: either('1e21 Pa s', 1) },
    {
      name: 'reference',
      label: 'at',
      unit: 'K',
      default: either('1300 °C', 0),
      help: 'The temperature at which it has that viscosity.',
    },
    { name: 'theta', label: 'θ', unit: '1/K', default: either('0.007/K', 'log(1000)') },
  ],
  outputs: [VISCOSITY_OUTPUT],
  formulae: () => ({ value: 'viscosity*exp(-theta*(temperature - reference))' }),
});

const vonMises = physicalNode({
  type: 'vonMises',
  title: 'Von Mises yield',
  family: 'Rheology',
  help: 'The viscosity at which the stress equals a yield stress that does not depend on pressure. Combine it with a creep law by their minimum.',
  keywords: ['plastic', 'yield stress', 'cohesion', 'viscosity', 'strength'],
  equation: '\\eta = \\frac{\\tau_y}{2\\dot\\varepsilon_{II}}',
  inputs: (domain) => [
    {
      name: 'cohesion',
      label: 'yield stress',
      unit: 'Pa',
      ifNegative: UNPHYSICAL,
      default: domain.either('200 MPa', 1),
    },
    ...rateSockets(domain),
  ],
  outputs: [VISCOSITY_OUTPUT],
  formulae: (context) => ({ value: `cohesion/(2*${effectiveRate(context)})` }),
});

const druckerPrager = physicalNode({
  type: 'druckerPrager',
  title: 'Drucker-Prager yield',
  family: 'Rheology',
  help: 'A yield stress that grows with pressure, and the viscosity at which the stress equals it. Tension counts as no pressure.',
  keywords: ['plastic', 'brittle', 'friction', 'Mohr-Coulomb', 'Byerlee', 'cohesion', 'viscosity', 'strength'],
  equation: '\\tau_y = C\\cos\\phi + P\\sin\\phi, \\quad \\eta = \\frac{\\tau_y}{2\\dot\\varepsilon_{II}}',
  settings: {
    cone: {
      kind: 'flag',
      label: 'Outer cone',
      default: false,
      help: 'Multiplies the yield stress by 2√3 ÷ (3 − sin φ), as UWGeodynamics does in 3D.',
    },
  },
  inputs: (domain) => [
    { name: 'pressure', unit: 'Pa', default: { type: 'lithostatic' } },
    { name: 'cohesion', unit: 'Pa', ifNegative: UNPHYSICAL, default: domain.either('20 MPa', domain.length(0.1)) },
    { name: 'friction', unit: ANGLE, ifNegative: UNPHYSICAL, default: '30°', help: 'The angle of internal friction.' },
    ...rateSockets(domain),
    { name: 'limit', label: 'most stress', unit: 'Pa', optional: true, help: 'Left empty, there is no limit.' },
  ],
  outputs: YIELD_OUTPUTS,
  formulae(context) {
    const plane = 'cohesion*cos(friction) + max(pressure, 0)*sin(friction)';
    const strength = context.settings.cone ? `2*sqrt(3)/(3 - sin(friction))*(${plane})` : plane;
    return {
      strength: context.has('limit') ? `min(${strength}, limit)` : strength,
      value: `strength/(2*${effectiveRate(context)})`,
      stress: 'strength',
    };
  },
});

const strainWeakening = physicalNode({
  type: 'strainWeakening',
  title: 'Strain weakening',
  family: 'Rheology',
  help: 'Takes a property, such as a cohesion or a friction angle, in a straight line from its intact to its weakened value as strain builds up.',
  keywords: ['softening', 'plastic strain', 'damage', 'cohesion', 'friction'],
  equation:
    'v = v_0 + (v_1 - v_0)\\operatorname{clamp}\\frac{\\varepsilon - \\varepsilon_0}{\\varepsilon_1 - \\varepsilon_0}',
  inputs: ({ either }) => [
    { name: 'strain', unit: PURE, default: { type: 'gaussian', inputs: { background: 0, amplitude: 2 } } },
    { name: 'intact', unit: ALIKE, default: either('20 MPa', 1) },
    { name: 'weakened', unit: ALIKE, default: either('4 MPa', 0.2) },
    { name: 'start', label: 'from strain', unit: PURE, default: 0.5 },
    { name: 'end', label: 'to strain', unit: PURE, default: 1.5 },
  ],
  outputs: [{ name: 'value', unit: ALIKE }],
  formulae(context) {
    const [start, end] = ['start', 'end'].map((socket) => typedNumbers(context, socket)?.[0] ?? NaN);
    if (end <= start) throw new ModelError('"to strain" must be above "from strain"', { socket: 'end' });
    return { value: 'intact + (weakened - intact)*clamp((strain - start)/(end - start), 0, 1)' };
  },
});

const combineViscosities = physicalNode({
  type: 'combineViscosities',
  title: 'Combine viscosities',
  family: 'Rheology',
  help: 'Joins mechanisms, and keeps the result within limits. In the harmonic sum their strain rates add; with the minimum the weakest acts alone.',
  keywords: ['harmonic', 'minimum', 'composite', 'effective viscosity', 'limiter', 'cut-off', 'viscoplastic'],
  equation:
    '\\eta = \\Big(\\sum_i \\eta_i^{-1}\\Big)^{-1} \\text{ or } \\min_i \\eta_i, \\quad \\eta_\\text{least} \\le \\eta \\le \\eta_\\text{most}',
  settings: {
    rule: { kind: 'choice', label: 'Rule', options: ['harmonic', 'minimum'], default: 'harmonic', onNode: true },
  },
  inputs: () =>
    ['least', 'most'].map((name) => ({
      name,
      unit: 'Pa s',
      optional: true,
      afterRows: true,
      help: 'Left empty, there is no limit.',
    })),
  rowInputs: ({ either }) => [{ name: 'viscosity', unit: 'Pa s', isPositive: true, default: either('1e21 Pa s', 1) }],
  initialRows: 2,
  outputs: [VISCOSITY_OUTPUT],
  formulae(context) {
    const each = rowNumbers(context).map((i) => `viscosity_${i}`);
    if (each.length === 0) throw new ModelError('it has no viscosities: add a row');
    const [least, most] = ['least', 'most'].map(
      (socket) => (context.has(socket) && typedNumbers(context, socket)?.[0]) || NaN,
    );
    if (least > most) throw new ModelError('"least" must not be above "most"', { socket: 'least' });
    let value = context.settings.rule === 'minimum' ? `min(${each.join(', ')})` : `1/(1/${each.join(' + 1/')})`;
    if (each.length === 1) value = each[0];
    if (context.has('most')) value = `min(${value}, most)`;
    return { value: context.has('least') ? `max(${value}, least)` : value };
  },
});

const thermalExpansion = physicalNode({
  type: 'thermalExpansion',
  title: 'Thermal expansion',
  family: 'Rheology',
  help: 'A density that falls in a straight line with temperature, from its value at a reference temperature.',
  keywords: ['density', 'Boussinesq', 'buoyancy', 'equation of state', 'alpha'],
  equation: '\\rho = \\rho_0\\,[1 - \\alpha (T - T_0)]',
  inputs: ({ either }) => [
    temperatureSocket(),
    { name: 'density', unit: 'kg/m³', default: either('3300 kg/m³', 1) },
    {
      name: 'reference',
      label: 'at',
      unit: 'K',
      default: either('0 °C', 0),
      help: 'The temperature at which it has that density.',
    },
    { name: 'expansivity', unit: '1/K', default: either('3e-5/K', 0.04) },
  ],
  outputs: [{ name: 'value', label: 'density', unit: 'kg/m³' }],
  formulae: () => ({ value: 'density*(1 - expansivity*(temperature - reference))' }),
});

const lithostatic = physicalNode({
  type: 'lithostatic',
  title: 'Lithostatic pressure',
  family: 'Rheology',
  help: 'The weight of a column of layers, listed from the surface down, each of one density.',
  keywords: ['overburden', 'hydrostatic', 'rho g h', 'column'],
  equation: 'P = g \\int_0^d \\rho \\, dz',
  inputs: ({ either }) => [
    depthSocket(),
    { name: 'gravity', unit: 'm/s²', ifNegative: 'but only its size belongs here', default: either('9.81 m/s²', 1) },
    { name: 'below', label: 'density below', unit: 'kg/m³', afterRows: true, default: either('3300 kg/m³', 1) },
  ],
  addRowLabel: 'Add a layer',
  rowInputs: (domain) => [
    sizeSocket('thickness', domain.either('35 km', domain.length(0.25))),
    { name: 'density', unit: 'kg/m³', default: domain.either('2800 kg/m³', 0.85) },
  ],
  initialRows: 1,
  outputs: [{ name: 'value', label: 'pressure', unit: 'Pa' }],
  formulae(context) {
    const weights = rowNumbers(context).map((i) => `density_${i}*within_${i}`);
    return { ...layerSteps(context), value: `gravity*(${[...weights, 'below*beneath'].join(' + ')})` };
  },
});

export const rheologyNodes = [
  frankKamenetskii,
  vonMises,
  druckerPrager,
  strainWeakening,
  combineViscosities,
  thermalExpansion,
  lithostatic,
];
