import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { problemsOf, valuesOf, wire } from '../../../testing.ts';

const cube = { type: 'mesh', inputs: { resolution: '(2, 2, 2)' } };
const inside = (nodes: any, points: number[][]) =>
  valuesOf(nodes, 'shape', points)
    .map(([value]) => value)
    .join('');
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 10));

test('depth is measured down from the top of the mesh, along the last axis', () => {
  const depth = { type: 'depth' };
  const flat = { type: 'mesh', inputs: { min: '(0, -3)', max: wire('corner') } };
  const corner = { type: 'constant', inputs: { value: '(1, 2)' } };
  expect(valuesOf({ flat, corner, depth }, 'depth', [[0.3, -1]])).toEqual([[3]]);
  expect(valuesOf({ cube, depth }, 'depth', [[0.1, 0.2, 0.25]])).toEqual([[0.75]]);
});

// prettier-ignore
test.each([
  ['layer', { top: 0.8, bottom: 0.5 }, [[9, 0.5], [0, 0.8], [0, 0.81], [0.6, 0.4]], '1100'],
  ['layer', { top: 0.8, bottom: 0.5 }, [[0, 0, 0.6], [0, 0.6, 0]], '10'],
  ['box', { min: '(0, 1)', max: '(2, 3)' }, [[1, 2], [2, 3], [2.1, 2], [1, 0.9]], '1100'],
  ['box', { min: '(0, 0, 0)', max: '(1, 1, 1)' }, [[0.5, 0.5, 0.5], [0.5, 0.5, 1.5]], '10'],
  ['circle', { centre: '(1, 1)', radius: 5 }, [[4, 5], [4, 5.01]], '10'],
  ['circle', { centre: '(0, 0, 1)', radius: 3 }, [[1, 2, 3], [1, 2, 3.01]], '10'],
  ['ellipse', { centre: '(1, 0)', radii: '(5, 2.5)' }, [[3.99, 2], [4.01, 2], [1, 3]], '100'],
  ['halfSpace', { point: '(1, 1)', normal: '(1, 2)' }, [[3, -0.01], [3, 0.01]], '10'],
  ['sinusoid', { level: 1, amplitude: 0.2, wavelength: 6 }, [[0, 1.19], [1, 1.09], [1, 1.11], [3, 0.81]], '1100'],
])('%s %j', (type, inputs, points, expected) => {
  expect(inside({ shape: { type, inputs } }, points)).toBe(expected);
});

test('a sinusoid gives its height, with a phase and a second wavelength', () => {
  const wave = { type: 'sinusoid', inputs: { level: 1, amplitude: 2, wavelength: 4, across: 6, phase: '-90°' } };
  expect(valuesOf({ cube, wave }, 'wave.height', [[1, 1, 0]])).toEqual([near([2])]);
});

test('a shape is turned anticlockwise, and then moved', () => {
  const nodes = {
    moved: { type: 'move', inputs: { offset: '(10, 0)' } },
    turned: { type: 'rotate', inputs: { angle: '90°', centre: '(1, 0)', position: wire('moved') } },
    shape: { type: 'circle', inputs: { centre: '(3, 0)', radius: 0.1, position: wire('turned') } },
  };
  expect(
    inside(nodes, [
      [11, 2],
      [11, -2],
      [3, 0],
    ]),
  ).toBe('100');
});

test('in 3D a shape turns as in the x-z section, or about a given axis', () => {
  const turned = (inputs: object) => ({ cube, turn: { type: 'rotate', inputs: { centre: '(0, 0, 0)', ...inputs } } });
  expect(valuesOf(turned({ angle: '90°' }), 'turn', [[0, 7, 1]])).toEqual([near([1, 7, 0])]);
  // A third of a turn about the diagonal takes x to y, y to z and z to x.
  expect(valuesOf(turned({ angle: '120°', axis: '(2, 2, 2)' }), 'turn', [[1, 2, 3]])).toEqual([near([2, 3, 1])]);
});

describe('a slab', () => {
  const slabOf = (segments: number[][], settings = {}, inputs = {}) => ({
    shape: {
      type: 'slab',
      settings,
      inputs: {
        trench: 2,
        surface: 1,
        thickness: 0.3,
        plate: 1.5,
        ...inputs,
        ...Object.fromEntries(
          segments.flatMap(([length, dip], i) => [
            [`length.r${i}`, length],
            [`dip.r${i}`, `${dip}°`],
          ]),
        ),
      },
    },
  });
  const placeIn = (nodes: any, point: number[]) =>
    ['along', 'into', 'value'].map((output) => valuesOf(nodes, `shape.${output}`, [point])[0][0]);

  /** Walks along the top in small steps, and then straight into the slab. */
  function walk(segments: number[][], isCurved: boolean, along: number, into: number) {
    let [x, y, dip, left] = [2, 1, 0, along];
    for (const [length, degrees] of segments) {
      const [from, to] = [isCurved ? dip : (degrees * Math.PI) / 180, (degrees * Math.PI) / 180];
      const step = Math.min(left, length) / 2000;
      for (let i = 0.5; i < 2000; i++) {
        dip = from + ((to - from) * i * step) / length;
        [x, y] = [x + step * Math.cos(dip), y - step * Math.sin(dip)];
      }
      dip = from + ((to - from) * 2000 * step) / length;
      left -= length;
      if (left <= 0) break;
    }
    return [x - into * Math.sin(dip), y - into * Math.cos(dip)];
  }

  test('that is curved gives back the distances that led to a point', () => {
    const segments = [
      [2, 60],
      [1, 60],
      [2, 10],
    ];
    const nodes = slabOf(segments, { segments: 'curved' });
    const between = (min: number, max: number) => fc.integer({ min, max }).map((n) => (n + 0.5) / 100);
    const places = fc.sample(fc.tuple(between(0, 499), between(-40, 40)), { seed: 1, numRuns: 100 });
    const points = places.map(([along, into]) => walk(segments, true, along, into));
    const [alongs, intos, insides] = ['along', 'into', 'value'].map((output) =>
      valuesOf(nodes, `shape.${output}`, points).flat(),
    );
    expect(alongs).toEqual(places.map(([along]) => expect.closeTo(along, 6)));
    expect(intos).toEqual(places.map(([, into]) => expect.closeTo(into, 6)));
    expect(insides).toEqual(places.map(([, into]) => Number(into > 0 && into < 0.3)));
  });

  test('that is straight does so too, and has no gap at a kink', () => {
    const segments = [
      [2, 60],
      [2, 20],
    ];
    const nodes = slabOf(segments);
    expect(placeIn(nodes, walk(segments, false, 1, 0.2))).toEqual(near([1, 0.2, 1]));
    expect(placeIn(nodes, walk(segments, false, 3.5, -0.1))).toEqual(near([3.5, -0.1, 0]));
    const [x, y] = walk(segments, false, 2, 0);
    expect(placeIn(nodes, [x - 0.12, y - 0.16])).toEqual(near([2, 0.2, 1]));
  });

  test('ends square at its tip and at the back of its plate', () => {
    const nodes = slabOf([[1, 90]]);
    expect(placeIn(nodes, [1.9, -0.05])).toEqual(near([1.05, 0.1, 0]));
    expect(placeIn(nodes, [0.6, 0.9])).toEqual(near([-1.4, 0.1, 1]));
    expect(placeIn(nodes, [0.4, 0.9])).toEqual(near([-1.6, 0.1, 0]));
    expect(
      inside(slabOf([[1, 30]], {}, { plate: 0 }), [
        [1.95, 0.8],
        [1.85, 0.95],
      ]),
    ).toBe('10');
  });

  test('sinks either way, and is the same at every y in 3D', () => {
    expect(placeIn(slabOf([[1, 90]], { towards: '−x' }), [2.1, 77, 0.5])).toEqual(near([0.5, 0.1, 1]));
  });
});

test.each([
  [{ type: 'circle', inputs: { radius: -1 } }, '"radius" must be above zero'],
  [{ type: 'circle', inputs: { centre: '(1, 2, 3)' } }, '"centre" needs 2 numbers in 2D, but it is a 3-vector'],
  [{ type: 'layer', inputs: { top: 0, bottom: 35 } }, 'both are heights, not depths'],
  [{ type: 'box', inputs: { min: '(0, 2)', max: '(1, 1)' } }, 'it is empty'],
  [{ type: 'slab' }, 'it has no segments'],
])('%j is a mistake', (shape, message) => {
  expect(problemsOf({ mesh: { type: 'mesh' }, shape })).toMatchObject([
    { node: 'shape', message: expect.stringContaining(message) },
  ]);
});

test('an angle that looks like degrees is offered its unit', () => {
  const [{ message, fixes }] = problemsOf({ turn: { type: 'rotate', inputs: { angle: 45 } } });
  expect(message).toBe('"angle" is 45 radians; write 45° for degrees');
  expect(fixes).toMatchObject([{ node: 'turn', inputs: { angle: '45°' } }]);
  expect(problemsOf({ turn: { type: 'rotate', inputs: { angle: 'pi/4' } } })).toEqual([]);
});
