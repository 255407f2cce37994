import type { AnyContext } from '../../declaration/checks.ts';
import { upAxis } from '../../declaration/context.ts';
import { domainOf } from './domain.ts';
import { physicalNode, type Formulae } from './physical.ts';
import { ANGLE, POSITION_SOCKET, PURE } from './sockets.ts';

export const is3d = (context: AnyContext): boolean => context.fn('position').parts.length === 3;

export const heightOf = (context: AnyContext): string => `position[${upAxis(context, is3d(context) ? 3 : 2)}]`;

/** Points out of the plane of x and the vertical, towards someone who sees x run to the right. */
const towardsViewer = (up: number): string => (up === 1 ? '(0, 0, 1)' : '(0, -1, 0)');

const POSITION_OUTPUT = [{ name: 'value', label: 'position', unit: 'm' }];

const depth = physicalNode({
  type: 'depth',
  title: 'Depth',
  family: 'Geometry',
  help: 'The distance below a surface, which is that of the mesh unless you type or wire another.',
  keywords: ['below', 'vertical', 'down'],
  equation: 'd = z_\\text{surface} - z',
  inputs: (domain) => [{ name: 'surface', unit: 'm', default: domain.surface }, POSITION_SOCKET],
  outputs: [{ name: 'value', label: 'depth', unit: 'm' }],
  formulae: (context) => ({ value: `surface - ${heightOf(context)}` }),
});

const move = physicalNode({
  type: 'move',
  title: 'Move',
  family: 'Geometry',
  help: "Moves a shape by an offset: wire this to the shape's position. In a chain, the node nearest to the shape acts first.",
  keywords: ['translate', 'shift', 'offset', 'transform'],
  equation: "\\mathbf{x}' = \\mathbf{x} - \\mathbf{a}",
  inputs: (domain) => [{ name: 'offset', unit: 'm', form: 'point', default: domain.vector(0.2, 0) }, POSITION_SOCKET],
  outputs: POSITION_OUTPUT,
  formulae: () => ({ value: 'position - offset' }),
});

const rotate = physicalNode({
  type: 'rotate',
  title: 'Rotate',
  family: 'Geometry',
  help: "Turns a shape anticlockwise about a centre: wire this to the shape's position. In 3D it turns about an axis, by the right-hand rule.",
  keywords: ['turn', 'tilt', 'dip', 'angle', 'transform'],
  equation: "\\mathbf{x}' = \\mathbf{c} + R(-\\theta)\\,(\\mathbf{x} - \\mathbf{c})",
  inputs: (domain, call) => [
    { name: 'angle', unit: ANGLE, default: '30°' },
    { name: 'centre', unit: 'm', form: 'point', default: domain.point(0.5, 0.5) },
    ...(domain.dimension === 3 || call.inputs?.axis !== undefined
      ? [
          {
            name: 'axis',
            unit: PURE,
            form: 'point',
            default: towardsViewer(domain.dimension === 3 ? domain.up : 2),
          } as const,
        ]
      : []),
    POSITION_SOCKET,
  ],
  outputs: POSITION_OUTPUT,
  formulae(context): Formulae {
    const arm = 'position - centre';
    if (!is3d(context)) return { arm, value: 'centre + cos(angle)*arm + sin(angle)*(arm[1], -arm[0])' };
    const hasAxis = context.has('axis') || domainOf(context).dimension === 3;
    return {
      arm,
      k: hasAxis ? 'axis/magnitude(axis)' : '(0, -1, 0)',
      across: '(k[1]*arm[2] - k[2]*arm[1], k[2]*arm[0] - k[0]*arm[2], k[0]*arm[1] - k[1]*arm[0])',
      value: 'centre + cos(angle)*arm - sin(angle)*across + (1 - cos(angle))*dot(k, arm)*k',
    };
  },
});

export const positionNodes = [depth, move, rotate];
