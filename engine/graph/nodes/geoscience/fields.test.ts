import { describe, expect, test } from 'vitest';
import { formula, problemsOf, valuesOf, wire } from '../../../testing.ts';

const mesh = { type: 'mesh', inputs: { resolution: '(3, 4)' } };
const wall = (name: string) => ({ type: 'wall', settings: { wall: name } });
const HEIGHTS = [0, 0.25, 0.5, 0.75, 1];

function expectColumn(nodes: any, expected: (y: number) => number) {
  const points = HEIGHTS.map((y) => [0.4, y]);
  expect(valuesOf(nodes, 'node', points).flat()).toEqual(HEIGHTS.map((y) => expect.closeTo(expected(y), 10)));
}

const steady = (inputs: any, others = {}) => ({
  mesh,
  ...others,
  node: { type: 'steadyTemperature', rows: ['r1'], inputs },
});

describe('a steady temperature', () => {
  test('is a parabola under uniform heating and a basal flux', () => {
    expectColumn(steady({ diffusivity: 2, heating: 8, flux: 6 }), (y) => 2 * (1 - y * y) + 3 * (1 - y));
  });

  test('bends where the diffusivity changes', () => {
    const layers = { k: formula('1 if y > 0.5 else 4') };
    expectColumn(steady({ diffusivity: wire('k') }, layers), (y) => (y > 0.5 ? 1 - y : 0.5 + (0.5 - y) / 4));
  });

  test.each(['(4, 4)', '(3, 3, 3)'])('stays linear on a twisted mesh of %s', (resolution) => {
    const rest = resolution === '(4, 4)' ? '' : ', z + 0.1*x*y';
    const nodes = {
      box: { type: 'mesh', inputs: { resolution } },
      twist: formula(`(x + 0.2*y*y, y + 0.1*sin(3*x)${rest})`),
      bent: { type: 'deform', inputs: { position: wire('twist') } },
      walls: { ...wall('AllWalls'), inputs: { mesh: wire('bent') } },
      plane: formula('1 + 2*x - y'),
      node: {
        type: 'steadyTemperature',
        rows: ['r1'],
        inputs: { mesh: wire('bent'), 'on.r1': wire('walls'), 'is.r1': wire('plane') },
      },
    };
    const wanted = valuesOf(nodes, 'plane', 'bent').flat();
    expect(valuesOf(nodes, 'node', 'bent').flat()).toEqual(wanted.map((value) => expect.closeTo(value, 10)));
  });

  test.each([
    [steady({ 'on.r1': wire('none') }, { none: wall('Empty') }), /no node has a fixed temperature/],
    [steady({ diffusivity: 0 }), /the diffusivity must be above zero/],
    [steady({ heating: '0/0' }), /must be finite/],
    [steady({ heating: 1, flux: 0, expansivity: 0.9 }), /no steady state was found/],
    [steady({}, { mesh: { ...mesh, settings: { element: 'Q2/dPc1' } } }), /needs a mesh of Q1 elements/],
  ])('says why there is none (%#)', (nodes, message) => {
    expect(problemsOf(nodes)).toMatchObject([{ node: 'node', message: expect.stringMatching(message) }]);
  });
});

test('an overburden is ρgh, but for half an element at the top and the base', () => {
  const node = { type: 'overburden', inputs: { density: 2, gravity: -10 } };
  expectColumn({ mesh, node }, (y) => 20 * Math.min(Math.max(1 - y, 0.125), 0.875));
});

test('the nodes within a material touch no element that holds another', () => {
  const nodes = { mesh, swarm: { type: 'swarm' }, air: formula('y > 0.4'), height: formula('y') };
  const within = { type: 'nodesWithin', inputs: { test: wire('air') } };
  expect(valuesOf({ ...nodes, within }, 'height', 'within').flat()).toEqual([0.75, 0.75, 0.75, 0.75, 1, 1, 1, 1]);
});
