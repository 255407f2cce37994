import { ModelError } from '../../../base/model/problem.ts';
import { physicalNode, rowNumbers, type Formulae } from './physical.ts';
import { heightOf } from './position.ts';
import { ANGLE, POSITION_SOCKET, sizeSocket } from './sockets.ts';

// The slab's top is a path from the trench, and a point belongs to the piece of that path that is nearest to it.
// Piece 0 is the flat plate, and the last piece continues the tip. `u` and `w` are the point's place, ahead of and
// below the end of a piece.

/** Lets the plate and the tip win where they tie with the end of a segment, whatever the rounding. */
const TIE_BREAK = '0.999999999';

/** The point's place in the frame of a piece that leaves corner `i` at an angle. */
const ahead = (i: number, dip: string): string => `u_${i}*cos(${dip}) + w_${i}*sin(${dip})`;
const beneath = (i: number, dip: string): string => `w_${i}*cos(${dip}) - u_${i}*sin(${dip})`;

/** `s` is the distance along segment `i`, and `n` the distance beneath it. */
const straight = (i: number): Formulae => ({
  [`s_${i}`]: ahead(i - 1, `dip_${i}`),
  [`n_${i}`]: beneath(i - 1, `dip_${i}`),
  [`u_${i}`]: `u_${i - 1} - length_${i}*cos(dip_${i})`,
  [`w_${i}`]: `w_${i - 1} - length_${i}*sin(dip_${i})`,
});

/** Likewise for an arc of curvature `k`, from the dip before to its own. */
function curved(i: number): Formulae {
  const [turn, k, a, b, chord] = ['turn', 'k', 'a', 'b', 'chord'].map((step) => `${step}_${i}`);
  const before = `dip_${i - 1}`;
  const isStraight = `abs(${turn}) < 1e-7`;
  return {
    [turn]: i === 1 ? 'dip_1' : `dip_${i} - ${before}`,
    [k]: `${turn}/length_${i}`,
    [a]: i === 1 ? 'u_0' : ahead(i - 1, before),
    [b]: i === 1 ? 'w_0' : beneath(i - 1, before),
    [`s_${i}`]: `${a} if ${isStraight} else atan2(${k}*${a}, 1 - ${k}*${b})/${k}`,
    [`n_${i}`]: `${b} if ${isStraight} else (1 - sqrt((${k}*${a})**2 + (1 - ${k}*${b})**2))/${k}`,
    [chord]: `length_${i} if ${isStraight} else 2*sin(${turn}/2)/${k}`,
    [`u_${i}`]: `u_${i - 1} - ${chord}*cos(dip_${i} - ${turn}/2)`,
    [`w_${i}`]: `w_${i - 1} - ${chord}*sin(dip_${i} - ${turn}/2)`,
  };
}

/** A piece's distance from the point, and each output's formula for when that is the least. */
type Piece = Record<'gap' | 'value' | 'along' | 'into', string>;

/**
 * Underworld evaluates a name anew at each use, so every output makes its own choice rather than reading the others.
 * The later pieces cost more, and are asked first so that they are asked least often.
 */
function ofNearest(pieces: readonly Piece[], output: keyof Piece): string {
  const [piece, earlier] = [pieces[pieces.length - 1], pieces.slice(0, -1)];
  if (earlier.length === 0) return piece[output];
  const gaps = earlier.map(({ gap }) => gap);
  const least = gaps.length > 1 ? `min(${gaps.join(', ')})` : gaps[0];
  return `(${piece[output]}) if ${piece.gap} < ${least} else ${ofNearest(earlier, output)}`;
}

const toCorner = (i: number): string => `sqrt(u_${i}**2 + w_${i}**2)`;

export const slab = physicalNode({
  type: 'slab',
  title: 'Slab',
  family: 'Geometry',
  help:
    'A plate that sinks from a trench, in segments of a length and a dip. It also gives the distance along its top from the trench, ' +
    'and the distance into it from its top, which a cooling model takes as its depth. In 3D it is the same all along the trench.',
  keywords: ['shape', 'subduction', 'trench', 'plate', 'dip'],
  equation: '-\\ell_\\text{plate} \\le s \\le \\sum_i \\ell_i, \\quad 0 \\le n \\le h',
  settings: {
    towards: { kind: 'choice', label: 'Sinks towards', options: ['+x', '−x'], default: '+x' },
    segments: {
      kind: 'choice',
      label: 'Segments',
      options: ['straight', 'curved'],
      default: 'straight',
      help: 'A curved segment is an arc that starts at the dip of the one before, and ends at its own.',
    },
  },
  inputs: (domain) => [
    { name: 'trench', label: 'trench x', unit: 'm', default: domain.coordinate(0, 0.4) },
    { name: 'surface', unit: 'm', default: domain.surface, help: 'The height of the trench.' },
    sizeSocket('thickness', domain.length(0.12)),
    {
      name: 'plate',
      unit: 'm',
      ifNegative: 'so there is no flat part',
      default: domain.width(0.4),
      help: 'The length of the flat part behind the trench.',
    },
    { ...POSITION_SOCKET, afterRows: true },
  ],
  addRowLabel: 'Add a segment',
  rowInputs: (domain) => [sizeSocket('length', domain.length(0.6)), { name: 'dip', unit: ANGLE, default: '45°' }],
  initialRows: 1,
  outputs: [
    { name: 'value', label: 'inside' },
    { name: 'along', unit: 'm' },
    { name: 'into', unit: 'm' },
  ],
  formulae(context) {
    const last = context.rows.length;
    if (last === 0) throw new ModelError('it has no segments: add a row');
    const { towards, segments } = context.settings;
    const steps: Formulae = {
      u_0: towards === '+x' ? 'position[0] - trench' : 'trench - position[0]',
      w_0: `surface - ${heightOf(context)}`,
      gap_0: `${TIE_BREAK}*sqrt(min(u_0 + plate, 0)**2 + w_0**2) if u_0 <= 0 else inf`,
    };
    const pieces: Piece[] = [
      { gap: 'gap_0', value: '(u_0 >= -plate) & (0 <= w_0 <= thickness)', along: 'u_0', into: 'w_0' },
    ];
    const lengths: string[] = [];
    for (const i of rowNumbers(context)) {
      const gap = `gap_${i}`;
      Object.assign(steps, (segments === 'curved' ? curved : straight)(i));
      const isAlongside = `abs(s_${i} - length_${i}/2) <= length_${i}/2`;
      steps[gap] = `abs(n_${i}) if ${isAlongside} else min(${toCorner(i - 1)}, ${toCorner(i)})`;
      const along = [...lengths, `clamp(s_${i}, 0, length_${i})`].join(' + ');
      const value = `(n_${i} >= 0) & (${gap} <= thickness)`;
      pieces.push({ gap, value, along, into: `${gap} if n_${i} >= 0 else -${gap}` });
      lengths.push(`length_${i}`);
    }
    steps.past = ahead(last, `dip_${last}`);
    steps.gap_tip = `${TIE_BREAK}*${toCorner(last)} if past > 0 else inf`;
    pieces.push({
      gap: 'gap_tip',
      value: 'False',
      along: [...lengths, 'past'].join(' + '),
      into: beneath(last, `dip_${last}`),
    });

    return {
      ...steps,
      value: ofNearest(pieces, 'value'),
      along: ofNearest(pieces, 'along'),
      into: ofNearest(pieces, 'into'),
    };
  },
});
