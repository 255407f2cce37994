import { describe, expect, test } from 'vitest';
import { Session } from '../../graph/lowering/session.ts';
import { buildModel, formula, wire } from '../../testing.ts';
import { DEFAULT_CAMERA } from './camera.ts';
import { pictureOf } from './draw.ts';

const VIEWING = { width: 300, height: 300, ratio: 2, camera: DEFAULT_CAMERA, conversions: [] };

function draw(nodes, subject: object = {}): any {
  const { lowering, runtime } = new Session(buildModel(nodes));
  const request = { subject: { node: 'figure', ...subject }, viewing: VIEWING, isDraft: false };
  return runtime.run(pictureOf(lowering, request).build());
}

const scattered = (count, inputs = {}, settings = {}, resolution = '(4, 4)') => ({
  mesh: { type: 'mesh', inputs: { resolution } },
  swarm: { type: 'swarm', inputs: { count }, settings: { layout: 'random' } },
  across: formula('x'),
  outside: formula('abs(y - 0.5) > 0.03'),
  figure: { type: 'points', inputs: { value: wire('across'), ...inputs }, settings },
});

/** The heights of the pixels that show nothing. */
const blanksOf = ({ marks: [{ pixels, columns, rows }] }) =>
  [...new Uint32Array(pixels.buffer)].flatMap((pixel, i) => (pixel ? [] : Math.floor(i / columns) / (rows - 1)));

describe('particles that fill a flat figure', () => {
  test.each([320, 2000])('leave no pinholes, with %i to an element', (count) => {
    expect(blanksOf(draw(scattered(count)))).toHaveLength(0);
  });

  test('leave open a thin layer that is masked, and nothing else', () => {
    const blanks = blanksOf(draw(scattered(2000, { mask: wire('outside') })));
    expect(blanks.length / 600 ** 2).toBeCloseTo(0.06, 2);
    expect(blanks.filter((y) => Math.abs(y - 0.5) > 0.045)).toEqual([]);
  });
});

describe('a slice in 3D', () => {
  const heightsOf = ({ marks: [mark] }) => [...(mark.shape ?? mark).positions].filter((_, i) => i % 3 === 2);

  test('keeps a slab of particles about its plane', () => {
    const picture = draw(scattered(1000, {}, { slice: 'z', sliceAt: '0.3' }, '(2, 2, 2)'));
    const heights = heightsOf(picture);
    expect(picture.surface).toEqual({ node: 'figure', slice: { axis: 2, at: 0.3 } });
    expect([Math.min(...heights), Math.max(...heights)]).toEqual([expect.closeTo(0.25, 2), expect.closeTo(0.35, 2)]);
  });

  test.each(['swarm', 'across', 'wind'])('can be had in the preview of %s', (node) => {
    const nodes = { ...scattered(100, {}, {}, '(2, 2, 2)'), wind: formula('(1, y, 0)') };
    const picture = draw(nodes, { node, preview: true, settings: { slice: 'z', sliceAt: '0.25' } });
    expect(picture.surface.slice).toEqual({ axis: 2, at: 0.25 });
    expect(heightsOf(picture).filter((z) => Math.abs(z - 0.25) > 0.11)).toEqual([]);
  });
});
