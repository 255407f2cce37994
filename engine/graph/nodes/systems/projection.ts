import { LIMITS } from '../../../base/model/limits.ts';
import { hash } from '../../../base/util/hash.ts';
import { valuesAt } from '../../../compute/compile/evaluate.ts';
import { project, PROJECTIONS } from '../../../compute/fem/projection.ts';
import { need } from '../../../compute/runtime/resource.ts';
import { doubles } from '../../declaration/checks.ts';
import { defineNode } from '../../declaration/definition.ts';
import { INITIAL } from '../../declaration/state.ts';
import { coarserMesh } from '../coarser.ts';
import { nodalFn } from '../mesh-variable.ts';
import { integrationOn, SWARM_SOCKET } from './equations.ts';

export const projection = defineNode({
  type: 'projection',
  title: 'Projection',
  family: 'Systems',
  isFilled: true,
  help: "A mesh variable that follows a function, such as one of the particles or a strain rate, from the function's values inside the elements.",
  keywords: ['smooth', 'particles to mesh', 'nodal', 'average', 'L2'],
  underworld: 'uw.utils.MeshVariable_Projection',
  inputs: [{ name: 'mesh', kind: 'mesh' }, { name: 'value' }, SWARM_SOCKET],
  settings: {
    method: {
      kind: 'choice',
      label: 'Method',
      options: PROJECTIONS,
      default: 'average',
      help: 'Least squares is closer to a smooth function, but overshoots at a jump.',
    },
  },
  lower(context) {
    const mesh = context.get('mesh', 'mesh');
    const { method } = context.settings;
    if (method !== 'average') {
      const limit = mesh.dimension === 2 ? LIMITS.flowUnknowns2D : LIMITS.flowUnknowns3D;
      context.checkSize(mesh.count, limit, 'unknowns', () => coarserMesh(context, mesh, mesh.count, limit));
    }
    const { quadrature, site } = integrationOn(context, mesh);
    const { parts, units } = doubles(context, 'value', site);
    const samples = context.audit(valuesAt(parts, quadrature, context.name));
    const values = context.audit({
      key: hash('projection', samples.key, quadrature.weights.key, mesh.element, mesh.grid.periodic, method),
      node: context.name,
      *build() {
        return yield* project(mesh, yield* need(samples), parts.length, method, quadrature);
      },
    });
    return nodalFn(context, mesh, values, parts.length, units);
  },
});

export const snapshot = defineNode({
  type: 'snapshot',
  title: 'Snapshot',
  family: 'Systems',
  help: 'Keeps the values that a function has just after a system is solved. Use it to make a solve part of the set-up, as for an initial temperature or the shape of a mesh.',
  keywords: ['after solve', 'solved value', 'freeze', 'initial', 'before'],
  inputs: [{ name: 'value' }, { name: 'after', kind: 'system', optional: true, placeholder: 'no solve' }],
  lower(context) {
    const initial = context.in(INITIAL);
    const fn = context.in(context.has('after') ? initial.get('after', 'system').after : INITIAL).fn('value');
    return { ...fn, identity: undefined, nodal: fn.nodal && { ...fn.nodal, identity: undefined } };
  },
});
