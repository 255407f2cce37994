import { expect, test } from 'vitest';
import { graphOf } from '../../graph/edit/graph.ts';
import { makeGroup } from '../../graph/edit/groups.ts';
import { Session } from '../../graph/lowering/session.ts';
import { buildModel, formula, valuesOf, wire } from '../../testing.ts';
import { nanProblems } from './nan.ts';

const MESH = { mesh: { type: 'mesh', inputs: { resolution: '(4, 4)' } } };

function warningsOf(nodes, grouped?) {
  const model = buildModel({ ...MESH, ...nodes });
  if (grouped) makeGroup(graphOf(model), grouped);
  const { runtime, lowering } = new Session(model);
  return runtime.run(nanProblems(lowering));
}

const said = (nodes) =>
  warningsOf(nodes).map(({ node, withoutPoint, message }) => `${node}: ${withoutPoint ?? message}`);

const logged = formula('log(x - 0.5)');
const STARTS = 'logged: it gives NaN at 10 of 25 nodes: the input of log is negative there';

test('the node where a NaN starts says so once, however much is made from it', () => {
  const warnings = warningsOf({
    logged,
    twice: formula('2*logged', { logged: wire('logged') }),
    swarm: { type: 'swarm', inputs: { count: 2 }, settings: { layout: 'Gauss' } },
    carried: { type: 'swarmVariable', inputs: { value: wire('twice') } },
    picture: { type: 'points', inputs: { value: wire('carried') } },
  });
  expect(warnings).toMatchObject([{ node: 'logged', severity: 'warning', particle: { swarm: 'swarm', index: 0 } }]);
  expect(warnings[0].message).toBe(
    'it gives NaN at 32 of 64 particles: the input of log is negative there; the first is at (0.0528312, 0.0528312)',
  );
});

test.each([
  ['sqrt(x - 0.5)', '10 of 25 nodes: the input of sqrt is negative'],
  ['asin(2*x)', '10 of 25 nodes: the input of asin is not between −1 and 1'],
  ['(x - 0.5)**1.5', '10 of 25 nodes: a negative number is raised to a power that is not whole'],
  ['sin(x)/x', '5 of 25 nodes: 0 is divided by 0'],
  ['x*log(x)', '5 of 25 nodes: 0 is multiplied by an infinity'],
  ['1/x - 1/y', '1 of 25 nodes: one infinity is taken from another'],
])('%s gives its reason', (text, words) =>
  expect(said({ f: formula(text) })).toEqual([`f: it gives NaN at ${words} there`]),
);

test('a plain number needs no points', () => {
  expect(said({ f: formula('sqrt(-1)') })).toEqual(['f: it gives NaN: the input of sqrt is negative']);
});

test.each([
  'logged if x > 0.5 else 0',
  'x > 0.5 and logged < 0',
  '0 if logged != logged else logged',
  '(logged, x)[1]',
  'x if x > 0.5 else nan',
  'min(1/x, 3)',
])('%s is sound', (text) => expect(said({ logged, f: formula(text, { logged: wire('logged') }) })).toEqual([]));

test('each source is counted where its branch is taken', () => {
  const [a, b] = [formula('sqrt(x - 0.5)'), formula('log(y - 0.2)')];
  const both = (text) =>
    said({ a, b, c: formula(text, { a: wire('a'), b: wire('b') }) }).map((words) => words.slice(0, 27));
  expect(both('a if x > 0.5 else b')).toEqual(['b: it gives NaN at 3 of 25 ']);
  expect(both('a + b').toSorted()).toEqual(['a: it gives NaN at 10 of 25', 'b: it gives NaN at 5 of 25 ']);
});

const value = wire('logged');

test.each([
  [{ type: 'clamp', inputs: { value, low: -9, high: 7 } }, 7],
  [{ type: 'min', inputs: { a: value, b: 7 } }, 7],
  [formula('max(7, value)', { value }), 7],
  [{ type: 'combineViscosities', inputs: { 'viscosity.r1': value, 'viscosity.r2': 2, most: 7 } }, 7],
])('$type keeps its limit, and warns', (limited, limit) => {
  expect(valuesOf({ ...MESH, logged, limited }, 'limited', [[0, 0]])).toEqual([[limit]]);
  expect(said({ logged, limited })).toEqual([
    STARTS,
    'limited: it hides a NaN from logged at 10 of 25 nodes: a min or a max gives its other value instead, as in Underworld',
  ]);
});

test('a NaN is followed through a variable to the comparison that hides it', () => {
  const nodes = {
    logged,
    stored: { type: 'meshVariable', inputs: { value } },
    low: formula('stored < 0', { stored: wire('stored') }),
    again: { type: 'meshVariable', inputs: { value: wire('low') } },
  };
  expect(said(nodes)).toEqual([
    STARTS,
    expect.stringMatching(/^low: it hides a NaN from logged at 10 of 25 nodes: a comparison/),
  ]);
});

test.each([
  { type: 'integral', inputs: { value } },
  { type: 'minMax', inputs: { value }, output: 'max' },
  { type: 'surface', inputs: { value } },
  {
    type: 'lookup',
    inputs: { value },
    settings: {
      table: [
        [0, 1],
        [1, 2],
      ],
    },
  },
])('one that reaches only $type is found', ({ output, ...user }) => {
  const end = output ? { end: formula('a', { a: wire('user', output) }) } : {};
  expect(warningsOf({ logged, user, ...end }).map(({ node }) => node)).toEqual(['logged']);
});

test('a NaN that a solver’s viscosity hides is told, and one that the solve will mend is not', () => {
  const nodes = {
    logged,
    limited: { type: 'clamp', inputs: { value, low: 1, high: 7 } },
    cells: { type: 'submesh' },
    velocity: { type: 'meshVariable', inputs: { value: '(0, 0)' } },
    pressure: { type: 'meshVariable', inputs: { mesh: wire('cells') } },
    direction: formula('v[0]/sqrt(dot(v, v))', { v: wire('velocity') }),
    flow: {
      type: 'stokes',
      inputs: { velocity: wire('velocity'), pressure: wire('pressure'), viscosity: wire('limited') },
    },
  };
  expect(warningsOf(nodes).map(({ node }) => node)).toEqual(['logged', 'limited']);
  expect(warningsOf({ velocity: nodes.velocity, direction: nodes.direction })).toMatchObject([{ node: 'direction' }]);
});

test('inside a group, the inner node is named', () => {
  const nodes = {
    logged,
    twice: formula('2*value', { value }),
    stored: { type: 'meshVariable', inputs: { value: wire('twice') } },
  };
  expect(warningsOf(nodes, ['logged', 'twice'])).toMatchObject([{ node: 'twice', path: 'twice/logged' }]);
});
