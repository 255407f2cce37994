import { toDigits } from '../../../base/util/numbers.ts';
import { ALIKE } from '../../declaration/definition.ts';
import type { Domain } from './domain.ts';
import { layerSteps, physicalNode, rowNumbers } from './physical.ts';
import { depthSocket, POSITION_SOCKET, sizeSocket, type PhysicalSocket } from './sockets.ts';

const TEMPERATURE = [{ name: 'value', label: 'temperature', unit: 'K' }];

const surface = ({ either }: Domain): PhysicalSocket => ({ name: 'surface', unit: 'K', default: either('0 °C', 0) });
const hot = (name: string, { either }: Domain): PhysicalSocket => ({ name, unit: 'K', default: either('1300 °C', 1) });

const coolingSockets = (domain: Domain): PhysicalSocket[] => [
  depthSocket(),
  {
    name: 'age',
    unit: 's',
    ifNegative: 'so it counts as 0, and nothing has cooled',
    default: domain.either('50 Myr', toDigits(0.01 * domain.height ** 2, 2)),
  },
  surface(domain),
  hot('mantle', domain),
  { name: 'diffusivity', unit: 'm²/s', isPositive: true, default: domain.either('1e-6 m²/s', 1) },
];

/** Never zero, so that the ridge axis has a temperature. */
const DIFFUSION_LENGTH = 'max(2*sqrt(diffusivity*max(age, 0)), 1e-30)';

const linearGeotherm = physicalNode({
  type: 'linearGeotherm',
  title: 'Linear geotherm',
  family: 'Temperature',
  help: 'Rises in a straight line from the surface to the base of a layer, and stays level above and below it.',
  keywords: ['conductive', 'gradient', 'profile'],
  equation: 'T = T_s + (T_b - T_s)\\,\\frac{d}{L}, \\quad 0 \\le d \\le L',
  inputs: (domain) => [depthSocket(), surface(domain), hot('base', domain), sizeSocket('thickness', domain.length(1))],
  outputs: TEMPERATURE,
  formulae: () => ({ value: 'surface + (base - surface)*clamp(depth/thickness, 0, 1)' }),
});

const halfSpaceCooling = physicalNode({
  type: 'halfSpaceCooling',
  title: 'Half-space cooling',
  family: 'Temperature',
  help: 'Mantle that has cooled from its surface for some time. Wire the age to make it grow with distance from a ridge.',
  keywords: ['oceanic lithosphere', 'erf', 'boundary layer', 'geotherm', 'age'],
  equation: 'T = T_s + (T_m - T_s)\\operatorname{erf}\\frac{d}{2\\sqrt{\\kappa t}}',
  inputs: coolingSockets,
  outputs: TEMPERATURE,
  formulae: () => ({ value: `surface + (mantle - surface)*erf(max(depth, 0)/${DIFFUSION_LENGTH})` }),
});

const FOURIER_SERIES = [
  'exp(-pi**2*time)*sin(pi*fraction)',
  ...[2, 3, 4].map((n) => `exp(-${n * n}*pi**2*time)*sin(${n}*pi*fraction)/${n}`),
].join(' + ');

const plateCooling = physicalNode({
  type: 'plateCooling',
  title: 'Plate cooling',
  family: 'Temperature',
  help: 'A plate that cools from its surface while its base stays at the temperature of the mantle, so that old lithosphere stops thickening.',
  keywords: ['oceanic lithosphere', 'geotherm', 'age', 'McKenzie'],
  equation:
    'T = T_s + (T_m - T_s)\\left[\\frac{d}{L} + \\frac{2}{\\pi}\\sum_{n \\ge 1} \\frac{1}{n} e^{-n^2\\pi^2\\kappa t/L^2} \\sin\\frac{n\\pi d}{L}\\right]',
  inputs: (domain) => [...coolingSockets(domain), sizeSocket('thickness', domain.either('125 km', domain.length(0.4)))],
  outputs: TEMPERATURE,
  // The Fourier series rings for a young plate, where the same solution as a sum of images needs only three terms.
  // Switching at a time of 0.1 leaves out less than 1e-10 of either.
  formulae: () => ({
    fraction: 'clamp(depth/thickness, 0, 1)',
    time: 'diffusivity*age/thickness**2',
    spread: `${DIFFUSION_LENGTH}/thickness`,
    young: 'erf(fraction/spread) + erfc((2 - fraction)/spread) - erfc((2 + fraction)/spread)',
    series: FOURIER_SERIES,
    old: 'fraction + 2/pi*series',
    value: 'surface + (mantle - surface)*(young if time < 0.1 else old)',
  }),
});

const continentalGeotherm = physicalNode({
  type: 'continentalGeotherm',
  title: 'Continental geotherm',
  family: 'Temperature',
  help: 'Steady conduction through layers that produce heat, from the heat flow at the surface. Nothing is produced below them, and it stops rising at the temperature of the mantle.',
  keywords: ['radiogenic', 'heat production', 'crust', 'heat flow', 'Chapman'],
  equation: 'T = T_i + \\frac{q_i h}{k} - \\frac{H_i h^2}{2k}, \\quad q_{i+1} = q_i - H_i L_i, \\quad h = d - d_i',
  inputs: (domain) => [
    depthSocket(),
    surface(domain),
    {
      name: 'flow',
      label: 'heat flow',
      unit: 'W/m²',
      ifNegative: 'so it gets colder downwards',
      default: domain.either('60 mW/m²', 2),
    },
    { name: 'conductivity', unit: 'W/m/K', isPositive: true, default: domain.either('2.5 W/m/K', domain.length(1)) },
    { ...hot('mantle', domain), afterRows: true },
  ],
  addRowLabel: 'Add a layer',
  rowInputs: (domain) => [
    sizeSocket('thickness', domain.either('35 km', domain.length(0.25))),
    { name: 'production', unit: 'W/m³', default: domain.either('1 µW/m³', toDigits(4 / domain.height, 2)) },
  ],
  initialRows: 1,
  outputs: TEMPERATURE,
  formulae(context) {
    let flow = 'flow';
    const rises = rowNumbers(context).map((i) => {
      const rise = `(${flow} - production_${i}*within_${i}/2)*within_${i}`;
      flow += ` - production_${i}*thickness_${i}`;
      return rise;
    });
    const rise = [...rises, `(${flow})*beneath`].join(' + ');
    return { ...layerSteps(context), value: `min(surface + (${rise})/conductivity, mantle)` };
  },
});

const adiabat = physicalNode({
  type: 'adiabat',
  title: 'Adiabat',
  family: 'Temperature',
  help: 'The temperature of mantle that warms by compression alone. Wire a cooling model to its potential temperature to have both.',
  keywords: ['potential temperature', 'isentrope', 'geotherm', 'mantle'],
  equation: 'T = T_p \\exp\\frac{\\alpha g d}{c_p}',
  inputs: (domain) => [
    depthSocket(),
    hot('potential', domain),
    { name: 'expansivity', unit: '1/K', default: domain.either('3e-5/K', 0.5) },
    {
      name: 'gravity',
      unit: 'm/s²',
      ifNegative: 'but only its size belongs here',
      default: domain.either('9.81 m/s²', 1),
    },
    {
      name: 'capacity',
      label: 'heat capacity',
      unit: 'J/kg/K',
      isPositive: true,
      default: domain.either('1250 J/kg/K', domain.length(1)),
    },
  ],
  outputs: TEMPERATURE,
  formulae: () => ({ value: 'potential*exp(expansivity*gravity*max(depth, 0)/capacity)' }),
});

const gaussian = physicalNode({
  type: 'gaussian',
  title: 'Gaussian anomaly',
  family: 'Temperature',
  help: 'Adds a smooth bump to a background, such as the heat of a plume or the strain of a weak seed. Its width is the standard deviation.',
  keywords: ['plume', 'perturbation', 'blob', 'seed', 'hot spot'],
  equation: 'T = T_0 + \\Delta T \\exp\\left(-\\frac{|\\mathbf{x} - \\mathbf{c}|^2}{2\\sigma^2}\\right)',
  inputs: (domain) => [
    { name: 'background', unit: ALIKE, default: domain.either('1300 °C', 0) },
    { name: 'amplitude', unit: ALIKE, isDifference: true, default: domain.either('200 K', 1) },
    { name: 'centre', unit: 'm', form: 'point', default: domain.point(0.5, 0.5) },
    sizeSocket('width', domain.length(0.1)),
    POSITION_SOCKET,
  ],
  outputs: [{ name: 'value', unit: ALIKE }],
  formulae: () => ({ arm: 'position - centre', value: 'background + amplitude*exp(-dot(arm, arm)/(2*width**2))' }),
});

export const temperatureNodes = [
  linearGeotherm,
  halfSpaceCooling,
  plateCooling,
  continentalGeotherm,
  adiabat,
  gaussian,
];
