import { describe, expect, test } from 'vitest';
import { graphOf } from '../../graph/edit/graph.ts';
import { makeGroup } from '../../graph/edit/groups.ts';
import { Session } from '../../graph/lowering/session.ts';
import { buildModel, formula, wire } from '../../testing.ts';
import { findCause } from './cause.ts';

function causeOf(nodes, root, spot, grouped) {
  const model = buildModel({ mesh: { type: 'mesh', inputs: { resolution: '(4, 4)' } }, ...nodes });
  if (grouped) makeGroup(graphOf(model), grouped);
  const session = new Session(model);
  return session.runtime.run(findCause(session, root, Array.isArray(spot) ? { point: spot } : spot));
}

const sources = { a: formula('sqrt(x - 0.5)'), b: formula('log(y - 0.2)'), right: formula('x > 0.5') };
const [a, b, right] = Object.keys(sources).map((name) => wire(name));

describe.each([
  ['a Formula', formula('a if x > 0.5 else b', { a, b }), 'value'],
  ['a Conditional', { type: 'conditional', inputs: { 'when.r1': right, 'then.r1': a, otherwise: b } }, 'value'],
  ['a Map', { type: 'map', inputs: { key: right, 'key.r1': 1, 'value.r1': a, 'key.r2': 0, 'value.r2': b } }, 'value'],
  [
    'Materials',
    { type: 'materials', rows: ['r1', 'r2'], inputs: { 'density.r2': a, 'shape.r2': right, 'density.r1': b } },
    'density',
  ],
])('through %s', (_, c, output) => {
  const nodes = {
    ...sources,
    c,
    d: formula('2*c', { c: wire('c', output) }),
    picture: { type: 'surface', inputs: { value: wire('d') } },
  };

  test.each(['c', 'd', 'picture'])('only the branch that is taken is blamed for %s', (root) => {
    expect(causeOf(nodes, root, [0.25, 0.1])).toMatchObject({ node: 'b', what: 'gives NaN' });
  });

  test('and inside a group', () => {
    expect(causeOf(nodes, 'picture', [0.25, 0.1], ['a', 'b', 'c', 'd']).node).toBe('d/b');
  });
});

test.each([{ type: 'constant', inputs: { value: 'inf' } }, formula('inf')])(
  'an infinite $type is blamed only where it reaches the result',
  (cap) => {
    const blamed = (text) => causeOf({ cap, f: formula(text, { cap: wire('cap') }) }, 'f', [0.1, 0.5]);
    expect(blamed('sqrt(min(x, cap) - 0.3)')).toMatchObject({ node: 'f', what: 'gives NaN' });
    expect(blamed('max(x, cap) - cap')).toMatchObject({ node: 'cap', what: 'gives an infinity' });
  },
);

test('a NaN that a maximum drops, or that is in another component, is not blamed', () => {
  const blamed = (text) => causeOf({ ...sources, f: formula(text, { a, b }) }, 'f', [0.25, 0.1]).node;
  expect(blamed('max(a, 0) + b')).toBe('b');
  expect(blamed('(a, b)[1]')).toBe('b');
  expect(blamed('max(a, 1/(x - 0.25))')).toBe('f');
});

test('a failure is blamed on the node that fails in the branch that is taken', () => {
  const failing = { type: 'conditional', inputs: { 'when.r1': false, 'then.r1': 1 } };
  const nodes = { a: failing, b: failing, c: formula('a if x > 0.5 else b', { a, b }) };
  expect(causeOf(nodes, 'c', [0.25, 0.1])).toMatchObject({ node: 'b', what: 'fails' });
});

test('the search moves to the particle whose value a mesh variable took', () => {
  const nodes = {
    ...sources,
    swarm: { type: 'swarm' },
    pair: formula('(x, b)', { b }),
    carried: { type: 'swarmVariable', inputs: { value: wire('pair') }, settings: { nearest: true } },
    stored: { type: 'meshVariable', inputs: { value: wire('carried') } },
    again: { type: 'meshVariable', inputs: { value: wire('stored') } },
  };
  const { node, spot } = causeOf(nodes, 'again', [0.6, 0.1]);
  expect([node, spot.particle.swarm]).toEqual(['b', 'swarm']);
  expect(spot.point[1]).toBeLessThan(0.2);
  expect(causeOf(nodes, 'carried', spot)).toEqual({ node, spot, what: 'gives NaN' });
});

test('a NaN is followed up a long chain', () => {
  const links = Array.from({ length: 2000 }, (_, i) => [`n${i + 1}`, formula('n + 1', { n: wire(`n${i}`) })]);
  expect(causeOf({ n0: sources.a, ...Object.fromEntries(links) }, 'n2000', [0, 0]).node).toBe('n0');
});
