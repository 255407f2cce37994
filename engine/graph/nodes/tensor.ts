import { SYMMETRIC_ORDER } from '../../base/arithmetic/tensors.ts';
import { ModelError, type Fix } from '../../base/model/problem.ts';
import type { Term } from '../../base/model/types.ts';
import { add, after, constant, div, mul, sub, sum, unary, type Expr } from '../../compute/compile/expression.ts';
import type { AnyContext } from '../declaration/checks.ts';
import { defineNode } from '../declaration/definition.ts';
import { describeFn, fnOf, type Fn, type Shape } from '../declaration/values.ts';

const TENSOR = [{ name: 'value', label: 'tensor' }];

/** Where a symmetric tensor will do, the strain rate is what is meant: the whole gradient would count rotation too. */
function fromVelocity(context: AnyContext, shapes: readonly Shape[]): Fix[] {
  const gradientOf = (value: Term): Term => ({ type: 'gradient', inputs: { value } });
  if (!shapes.includes('symmetric')) return context.wrap('Take its gradient', 'value', gradientOf);
  return context.wrap('Take its strain rate', 'value', (value) => ({
    type: 'symmetric',
    inputs: { value: gradientOf(value) },
  }));
}

function tensorInput(context: AnyContext, ...shapes: Shape[]): Fn & { dimension: number } {
  const fn = context.fn('value');
  if (shapes.includes(fn.shape)) return { ...fn, dimension: fn.parts.length > 4 ? 3 : 2 };
  const wanted = shapes.includes('tensor') ? (shapes.length > 1 ? 'a tensor' : 'a full tensor') : 'a symmetric tensor';
  const fixes = [
    ...(fn.shape === 'tensor'
      ? context.wrap('Take its symmetric part', 'value', (value) => ({ type: 'symmetric', inputs: { value } }))
      : []),
    ...(fn.nodal && fn.parts.length === fn.nodal.mesh.dimension ? fromVelocity(context, shapes) : []),
  ];
  const hint =
    fn.shape === 'plain' ? '. Tensors come from the gradient of a vector variable, and from analytic solutions' : '';
  throw new ModelError(`it takes ${wanted}, but was given ${describeFn(fn)}${hint}`, { socket: 'value', fixes });
}

const symmetric = defineNode({
  type: 'symmetric',
  title: 'Symmetric part',
  family: 'Tensor',
  help: 'The symmetric part of a tensor. Of a velocity gradient, it is the strain rate.',
  keywords: ['strain rate'],
  underworld: 'fn.tensor.symmetric',
  equation: '\\tfrac12 (t_{ij} + t_{ji})',
  inputs: TENSOR,
  lower(context) {
    const { parts, dimension: n, units } = tensorInput(context, 'tensor');
    const entry = ([i, j]: number[]): Expr =>
      i === j ? parts[i * n + i] : mul(0.5, add(parts[i * n + j], parts[j * n + i]));
    return fnOf(SYMMETRIC_ORDER[n].map(entry), { shape: 'symmetric', units });
  },
});

const antisymmetric = defineNode({
  type: 'antisymmetric',
  title: 'Antisymmetric part',
  family: 'Tensor',
  help: 'The antisymmetric part of a tensor. Of a velocity gradient, it is the spin.',
  keywords: ['spin', 'vorticity', 'rotation'],
  underworld: 'fn.tensor.antisymmetric',
  equation: '\\tfrac12 (t_{ij} - t_{ji})',
  inputs: TENSOR,
  lower(context) {
    const { parts, dimension: n, units } = tensorInput(context, 'tensor');
    const entries = parts.map((part, k) => {
      const mirror = (k % n) * n + Math.floor(k / n);
      return mirror === k ? after(constant(0), [part]) : mul(0.5, sub(part, parts[mirror]));
    });
    return fnOf(entries, { shape: 'tensor', units });
  },
});

const deviatoric = defineNode({
  type: 'deviatoric',
  title: 'Deviatoric part',
  family: 'Tensor',
  help: 'A symmetric tensor less the mean of its diagonal.',
  keywords: ['traceless', 'deviator'],
  underworld: 'fn.tensor.deviatoric',
  equation: 't_{ij} - \\tfrac1d\\, t_{kk}\\, \\delta_{ij}',
  inputs: TENSOR,
  lower(context) {
    const { parts, dimension, units } = tensorInput(context, 'symmetric');
    const mean = div(sum(parts.slice(0, dimension)), dimension);
    return fnOf(
      parts.map((part, k) => (k < dimension ? sub(part, mean) : part)),
      { shape: 'symmetric', units },
    );
  },
});

const secondInvariant = defineNode({
  type: 'secondInvariant',
  title: 'Second invariant',
  family: 'Tensor',
  help: 'One number for the size of a tensor, such as the strain rate in a flow law.',
  keywords: ['norm', 'effective', 'strain rate'],
  underworld: 'fn.tensor.second_invariant',
  equation: '\\sqrt{\\tfrac12\\, t_{ij} t_{ij}}',
  inputs: TENSOR,
  lower(context) {
    const { parts, dimension, shape, units } = tensorInput(context, 'tensor', 'symmetric');
    const squares = parts.map((part) => mul(part, part));
    // A symmetric tensor stores each pair off its diagonal once.
    const storedOnce = shape === 'symmetric' ? squares.splice(dimension) : [];
    return fnOf([unary('sqrt', sum([mul(0.5, sum(squares)), ...storedOnce]))], { units });
  },
});

const stressLimit = defineNode({
  type: 'stressLimit',
  title: 'Stress-limiting viscosity',
  family: 'Rheology',
  help: 'Lowers a viscosity where the stress would pass a limit, so that it just reaches it.',
  keywords: ['yield', 'plastic'],
  underworld: 'fn.rheology.stress_limiting_viscosity',
  equation: '\\eta \\min\\left(1, \\frac{\\tau_\\text{limit}}{\\tau_{II}}\\right)',
  inputs: [{ name: 'stress' }, { name: 'limit', default: 1 }, { name: 'viscosity', default: 1 }],
  expand(context) {
    const size = context.formula('second_invariant(stress)');
    return { outputs: { value: context.formula('viscosity*limit/size if size > limit else viscosity', { size }) } };
  },
});

export const tensorNodes = [symmetric, antisymmetric, deviatoric, secondInvariant, stressLimit];
