// What nearly every model of a flow needs beside its system.
import { wire } from '../../../base/model/build.ts';
import type { Term } from '../../../base/model/types.ts';
import { defineNode } from '../../declaration/definition.ts';
import { domainOf } from '../geoscience/domain.ts';
import { physicalNode } from '../geoscience/physical.ts';

const gravity = physicalNode({
  type: 'gravity',
  title: 'Gravity',
  family: 'Systems',
  help: "The weight of a unit of volume, which points down the mesh's vertical. Wire it to the body force of a Stokes system. In a model with no units, g may be the Rayleigh number.",
  keywords: ['body force', 'buoyancy', 'weight', 'rho g', 'Rayleigh number'],
  equation: '\\mathbf{f} = -\\rho g\\, \\hat{\\mathbf{z}}',
  inputs: ({ either }) => [
    { name: 'density', unit: 'kg/m³', default: either('3300 kg/m³', 1) },
    { name: 'g', unit: 'm/s²', default: either('9.81 m/s²', 1) },
  ],
  outputs: [{ name: 'value', label: 'force', unit: 'N/m³' }],
  formulae(context) {
    const { dimension, up } = domainOf(context);
    return { value: `density*g*(${Array(dimension).fill(0).with(up, -1).join(', ')})` };
  },
});

const strainRate = defineNode({
  type: 'strainRate',
  title: 'Strain rate',
  family: 'Tensor',
  help: 'The second invariant of the strain rate of a velocity, which must be a mesh variable, and the tensor itself.',
  keywords: ['strain-rate invariant', 'deformation', 'shear'],
  equation:
    '\\dot\\varepsilon = \\tfrac12 (\\nabla\\mathbf{v} + \\nabla\\mathbf{v}^T), \\quad \\dot\\varepsilon_{II} = \\sqrt{\\tfrac12\\, \\dot\\varepsilon : \\dot\\varepsilon}',
  inputs: [{ name: 'velocity' }],
  outputs: [{ name: 'value', label: 'invariant' }, { name: 'tensor' }],
  expand(context) {
    const tensor = context.formula('symmetric(gradient(velocity))');
    return { outputs: { value: context.formula('second_invariant(tensor)', { tensor }), tensor } };
  },
});

const plasticStrain = defineNode({
  type: 'plasticStrain',
  title: 'Accumulate plastic strain',
  family: 'Time',
  help: 'Adds dt times the strain rate to a variable wherever the rock yields. Wire that variable to Strain weakening too, and deformation localises.',
  keywords: ['damage', 'softening', 'shear bands', 'faults', 'history'],
  equation:
    '\\varepsilon \\leftarrow \\varepsilon + \\dot\\varepsilon_{II}\\, \\Delta t \\text{ where } \\eta_y \\le \\eta',
  inputs: [
    { name: 'strain', help: 'The swarm variable to add to.' },
    { name: 'rate', label: 'strain rate', help: 'Its second invariant.' },
    { name: 'plastic', label: 'yield', help: 'The viscosity of the yield law.' },
    { name: 'viscosity', help: 'The viscosity that is solved with.' },
  ],
  outputs: [{ name: 'value', label: 'action', kind: 'action' }],
  settings: {
    rule: {
      kind: 'choice',
      label: 'The laws are combined by',
      options: ['minimum', 'harmonic'],
      default: 'minimum',
      help: 'In a harmonic sum, rock counts as yielding where that takes most of its strain rate.',
    },
  },
  expand(context) {
    const yields = `plastic <= ${context.settings.rule === 'harmonic' ? '2*' : ''}viscosity`;
    const value = context.formula(`strain + dt*rate if ${yields} else strain`, { dt: { type: 'time', output: 'dt' } });
    return { outputs: { value: { type: 'update', inputs: { variable: wire('strain'), value } } } };
  },
});

const rootMeanSquare = defineNode({
  type: 'rootMeanSquare',
  title: 'Root mean square',
  family: 'Measure',
  measures: 'outputs',
  help: 'The root mean square of a scalar or a vector over a mesh. Of a velocity it is Vrms, the usual measure of how vigorous a flow is.',
  keywords: ['Vrms', 'rms', 'norm', 'average speed'],
  equation: '\\sqrt{\\int \\mathbf{v}\\cdot\\mathbf{v} \\, dV \\Big/ \\int dV}',
  readsInput: 'never',
  inputs: [{ name: 'value' }, { name: 'mesh', kind: 'mesh' }],
  expand(context) {
    const integralOf = (value: Term): Term => ({ type: 'integral', inputs: { value, over: wire('mesh') } });
    const [total, volume] = [context.formula('dot(value, value)'), 1].map(integralOf);
    return { outputs: { value: context.formula('sqrt(total/volume)', { total, volume }) } };
  },
});

export const flowNodes = [gravity, strainRate, plasticStrain, rootMeanSquare];
