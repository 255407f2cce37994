import { produce } from 'immer';
import { describe, expect, test } from 'vitest';
import { buildModel, formula, problemsOf, wire } from '../../../testing.ts';
import { applyFix } from '../../edit/add.ts';
import { flowIn, solve } from './testing.ts';

const force = formula('(0, sin(pi*x))');
const RATE = 'second_invariant(symmetric(gradient(v)))';
const wall = (name: string) => ({ type: 'wall', settings: { wall: name } });
const pulled = { left: 'normal velocity', right: 'normal velocity' };
const fixedOn = (x: string, y: string) => ({
  a: wall(x),
  b: wall(y),
  walls: { type: 'dirichlet', inputs: { variable: wire('v'), x: wire('a'), y: wire('b') } },
});

describe('a mistake is found with no solve, and its first fix mends it', () => {
  test.each([
    [
      'a viscosity of zero',
      flowIn({}, { viscosity: formula('1 if x > 0.5 else 0') }),
      'is zero at 288 of 576 integration points',
    ],
    ['a negative viscosity', flowIn({}, { viscosity: formula('x - 0.3') }), 'it is negative'],
    ['a NaN', flowIn({}, { viscosity: formula('sqrt(x - 0.3)') }), 'it is NaN'],
    [
      'yield at rest',
      flowIn({}, { viscosity: formula(`10/${RATE}`, { v: wire('v') }) }),
      'is infinite everywhere as the solve starts',
    ],
    [
      'outflow alone',
      flowIn({ walls: pulled, wallValues: { left: -1, right: 1 } }, {}),
      'rock flows out and none flows in',
    ],
    [
      'too much inflow',
      flowIn({ walls: pulled, wallValues: { left: 1, right: 0.5 } }, {}),
      'the outflow is 50% less than the inflow',
    ],
    [
      'a source in a closed box',
      flowIn({ stokes: { source: 1 } }, fixedOn('AllWalls', 'AllWalls')),
      'the box is closed',
    ],
    ['drift', flowIn({ meshSettings: { periodic: 'x' } }, { force }), 'free to drift along x: the preview takes'],
    ['a fall', flowIn({ walls: { top: 'open', bottom: 'open' } }, { force }), 'free to drift along y: a net force'],
    ['spin', flowIn({}, { force, ...fixedOn('Bottom', 'Left') }), 'free to spin'],
    [
      'no conditions',
      flowIn({ stokes: { 'condition.r1': undefined } }, { force }),
      'free to drift along x and to drift along y and to spin',
    ],
    [
      'a pressure with no datum',
      flowIn({}, { viscosity: formula('1 + abs(p)', { p: wire('p') }) }),
      'known only up to a constant',
    ],
    [
      'a scalar velocity',
      flowIn({}, { v: { type: 'meshVariable' }, walls: { type: 'constant' } }),
      'the velocity needs 2 numbers',
    ],
    ['a pressure on the nodes', flowIn({}, { p: { type: 'meshVariable' } }), "variable of the velocity's submesh"],
    ['a scalar force', flowIn({ stokes: { force: 9.8 } }, {}), '"body force" must have 2 components'],
    ['elements that lock', flowIn({ meshSettings: { element: 'Q1/dQ1' } }, {}), 'elements lock'],
  ])('%s', (name, sketches, message) => {
    const model = buildModel(JSON.parse(JSON.stringify(sketches)));
    const [problem] = problemsOf(model);
    expect(problem.node).toBe('stokes');
    expect(problem.message).toContain(message);
    const mended = produce(model, (draft) => void applyFix(draft, problem.fixes[0]));
    const left = problemsOf(mended).map((each) => each.message);
    expect(left.map((each) => each.includes('takes a condition'))).toEqual(name === 'a scalar velocity' ? [true] : []);
  });
});

test('a system that is too large is refused at once, with a coarser mesh on offer', () => {
  const [problem] = problemsOf(flowIn({ mesh: { resolution: '(64, 64, 64)' } }, {}));
  expect(problem).toMatchObject({
    node: 'stokes',
    code: 'too-large',
    fixes: [{ node: 'mesh', inputs: { resolution: '(16, 16, 16)' } }],
  });
});

test('elements with no particle are named', () => {
  const swarm = { type: 'particles' };
  const viscosity = { type: 'swarmVariable', inputs: { value: 1 } };
  expect(problemsOf(flowIn({}, { swarm, viscosity }))).toMatchObject([
    { message: "swarm has no particle in 62 of the mesh's 64 elements, the first at (0.0625, 0.0625)" },
  ]);
});

test('a failed solve spoils its unknowns, and nothing else', () => {
  for (const stokes of [{ viscosity: -1 }, { viscosity: '(1, 1)' }]) {
    const solved = solve(flowIn({ stokes }, { force }));
    expect(() => solved.at('v', 0.5, 0.5)).toThrow('viscosity');
    expect(solved.at('force', 0.5, 0.5)).toEqual([0, 1]);
  }
});

test('a viscosity that goes wrong only once things move is found by the solve', () => {
  const model = flowIn({}, { force, viscosity: formula(`1 - 1000*${RATE}`, { v: wire('v') }) });
  expect(problemsOf(model)).toEqual([]);
  expect(solve(model).problems()).toMatchObject([
    { code: 'bad-coefficient', socket: 'viscosity', point: expect.any(Array) },
  ]);
});

test('a flow that is free to drift has no mean drift', () => {
  const more = { force: formula('(sin(2*pi*y), 0)'), mean: { type: 'integral', inputs: { value: wire('v') } } };
  const solved = solve(flowIn({ meshSettings: { periodic: 'x' } }, more));
  expect(solved.at('v', 0.5, 0)[0]).toBeCloseTo(1 / (4 * Math.PI), 4);
  expect(solved.at('mean')[0]).toBeCloseTo(0, 12);
});

describe('a material thinner than two elements', () => {
  const layered = (test: string, stored = false, resolution = '(16, 16)') => {
    const rocks = {
      type: 'materials',
      rows: ['r1', 'r2'],
      inputs: { 'shape.r2': wire('weak') },
      settings: { 'name.r2': 'crust', stored },
    };
    const others = { swarm: { type: 'swarm' }, weak: formula(test), rocks };
    return buildModel(flowIn({ mesh: { resolution }, stokes: { viscosity: wire('rocks', 'viscosity') } }, others));
  };

  test.each([
    ['y > 1 - 1.5/16', false, 'is nowhere two elements thick'],
    ['abs(x - y)/sqrt(2) < 0.7/16', true, 'is nowhere two elements thick'],
    ['(x - 0.5)**2 + (y - 0.5)**2 < (0.8/16)**2', false, 'is nowhere two elements thick'],
    ['abs(y - 0.5) < 0.1/16', false, 'is so thin that the solver misses it'],
  ])('is found where %s', (shape, stored, words) => {
    expect(problemsOf(layered(shape, stored))).toMatchObject([
      { node: 'rocks', code: 'thin-material', message: expect.stringContaining(`"crust" ${words}`) },
    ]);
  });

  test.each(['abs(y - 0.51) < 1.05/16', 'abs(x - y)/sqrt(2) < 1.1/16', 'y > 2'])('is not found where %s', (shape) => {
    expect(problemsOf(layered(shape))).toEqual([]);
  });

  test('is mended by a finer mesh, and is looked for in 3D', () => {
    const model = layered('z > 1 - 1.4/4', false, '(4, 4, 4)');
    applyFix(model, problemsOf(model)[0].fixes[0]);
    expect([model.nodes[0].inputs.resolution, problemsOf(model)]).toEqual(['(8, 8, 8)', []]);
  });
});

test('a flux on inner nodes, which Underworld applies and the preview does not, is warned of', () => {
  const inputs = { variable: wire('v'), x: wire('upper'), flux: '(1, 0)' };
  const upper = { type: 'nodesWhere', inputs: { test: wire('high') } };
  const model = buildModel(flowIn({}, { high: formula('y > 0.8'), upper, pull: { type: 'neumann', inputs } }));
  const [problem] = problemsOf(model);
  expect(problem).toMatchObject({ node: 'pull', message: expect.stringContaining('7 nodes inside the mesh') });
  applyFix(model, problem.fixes[0]);
  expect(problemsOf(model)).toEqual([]);
});
