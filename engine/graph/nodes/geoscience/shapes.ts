import { AXES } from '../../../base/model/names.ts';
import type { AnyContext } from '../../declaration/checks.ts';
import { upAxis } from '../../declaration/context.ts';
import { physicalNode } from './physical.ts';
import { heightOf, is3d } from './position.ts';
import { ANGLE, POSITION_SOCKET, sizeSocket, typedNumbers } from './sockets.ts';

const INSIDE = [{ name: 'value', label: 'inside' }];

/** A shape whose bounds are the wrong way round is empty, which is easy to miss. */
function warnIfEmpty(context: AnyContext, low: string, high: string, advice: string): void {
  const [lows, highs] = [low, high].map((socket) => typedNumbers(context, socket));
  if (highs && lows?.some((value, i) => value > highs[i])) context.warn(`it is empty: ${advice}`, { socket: low });
}

const layer = physicalNode({
  type: 'layer',
  title: 'Layer',
  family: 'Geometry',
  help: 'True between two heights. They are coordinates and not depths, and either may be a function, such as a sinusoidal interface.',
  keywords: ['shape', 'crust', 'lithosphere', 'band', 'stratum'],
  equation: 'z_\\text{bottom} \\le z \\le z_\\text{top}',
  inputs: (domain) => [
    { name: 'top', unit: 'm', default: domain.surface },
    { name: 'bottom', unit: 'm', default: domain.coordinate(-1, 0.75) },
    POSITION_SOCKET,
  ],
  outputs: INSIDE,
  formulae(context) {
    warnIfEmpty(context, 'bottom', 'top', '"bottom" is above "top", and both are heights, not depths');
    return { value: `bottom <= ${heightOf(context)} <= top` };
  },
});

const box = physicalNode({
  type: 'box',
  title: 'Box',
  family: 'Geometry',
  help: 'True inside a rectangle or a cuboid, given by its lowest and its highest corner.',
  keywords: ['shape', 'rectangle', 'block', 'cube', 'square'],
  equation: '\\mathit{min}_i \\le x_i \\le \\mathit{max}_i',
  handles: { kind: 'box' },
  inputs: (domain) => [
    { name: 'min', unit: 'm', form: 'point', default: domain.point(0.3, 0.4) },
    { name: 'max', unit: 'm', form: 'point', default: domain.point(0.7, 0.6) },
    POSITION_SOCKET,
  ],
  outputs: INSIDE,
  formulae(context) {
    warnIfEmpty(context, 'min', 'max', '"min" must be below "max" along every axis');
    return { value: 'min <= position <= max' };
  },
});

const circle = physicalNode({
  type: 'circle',
  title: 'Circle or sphere',
  family: 'Geometry',
  help: 'True within a radius of a centre: a disc in 2D, and a ball in 3D.',
  keywords: ['shape', 'disc', 'disk', 'ball', 'sinker', 'inclusion', 'seed'],
  equation: '|\\mathbf{x} - \\mathbf{c}| \\le r',
  handles: { kind: 'ellipse', radii: 'radius' },
  inputs: (domain) => [
    { name: 'centre', unit: 'm', form: 'point', default: domain.point(0.5, 0.5) },
    sizeSocket('radius', domain.length(0.2)),
    POSITION_SOCKET,
  ],
  outputs: INSIDE,
  formulae: () => ({ arm: 'position - centre', value: 'dot(arm, arm) <= radius**2' }),
});

const ellipse = physicalNode({
  type: 'ellipse',
  title: 'Ellipse',
  family: 'Geometry',
  help: 'True inside an ellipse or an ellipsoid, with a radius along each axis. Rotate tilts it.',
  keywords: ['shape', 'ellipsoid', 'oval', 'lens', 'inclusion'],
  equation: '\\sum_i \\left(\\frac{x_i - c_i}{r_i}\\right)^2 \\le 1',
  handles: { kind: 'ellipse', radii: 'radii' },
  inputs: (domain) => [
    { name: 'centre', unit: 'm', form: 'point', default: domain.point(0.5, 0.5) },
    { ...sizeSocket('radii', domain.vector(0.3, 0.15)), form: 'point' },
    POSITION_SOCKET,
  ],
  outputs: INSIDE,
  formulae: () => ({ arm: '(position - centre)/radii', value: 'dot(arm, arm) <= 1' }),
});

const halfSpace = physicalNode({
  type: 'halfSpace',
  title: 'Half-space',
  family: 'Geometry',
  help: 'True on one side of a line or a plane through a point. The normal points out of it.',
  keywords: ['shape', 'plane', 'fault', 'side', 'dipping'],
  equation: '(\\mathbf{x} - \\mathbf{p}) \\cdot \\mathbf{n} \\le 0',
  inputs: (domain) => [
    { name: 'point', unit: 'm', form: 'point', default: domain.point(0.5, 0.5) },
    {
      name: 'normal',
      form: 'point',
      default: domain.dimension === 2 ? '(1, 2)' : domain.up === 1 ? '(1, 2, 0)' : '(1, 0, 2)',
    },
    POSITION_SOCKET,
  ],
  outputs: INSIDE,
  formulae: () => ({ value: 'dot(position - point, normal) <= 0' }),
});

const sinusoid = physicalNode({
  type: 'sinusoid',
  title: 'Sinusoidal interface',
  family: 'Geometry',
  help: 'A cosine about a level, with a crest at x = 0. It gives the region below it, and its height for a Layer or a Depth.',
  keywords: ['shape', 'wave', 'perturbation', 'Rayleigh-Taylor', 'cosine', 'fold'],
  equation: 'h = h_0 + a \\cos\\left(\\frac{2\\pi x}{\\lambda} + \\phi\\right)',
  inputs: (domain) => [
    { name: 'level', unit: 'm', default: domain.coordinate(-1, 0.5) },
    { name: 'amplitude', unit: 'm', default: domain.length(0.05) },
    sizeSocket('wavelength', domain.width(0.5)),
    ...(domain.dimension === 3
      ? [
          {
            name: 'across',
            label: `${AXES[3 - domain.up]} wavelength`,
            unit: 'm',
            isPositive: true,
            optional: true,
            help: 'If given, a cosine along the other level axis multiplies the one in x.',
          },
        ]
      : []),
    { name: 'phase', unit: ANGLE, default: 0 },
    POSITION_SOCKET,
  ],
  outputs: [
    { name: 'value', label: 'below' },
    { name: 'height', unit: 'm' },
  ],
  formulae(context) {
    const other = `position[${3 - upAxis(context, 3)}]`;
    const across = is3d(context) && context.has('across') ? `*cos(2*pi*${other}/across)` : '';
    return {
      wave: `level + amplitude*cos(2*pi*position[0]/wavelength + phase)${across}`,
      value: `${heightOf(context)} <= wave`,
      height: 'wave',
    };
  },
});

export const shapeNodes = [layer, box, circle, ellipse, halfSpace, sinusoid];
