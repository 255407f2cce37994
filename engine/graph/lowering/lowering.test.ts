import { describe, expect, test } from 'vitest';
import { buildModel, formula, problemsOf, valuesOf, wire } from '../../testing.ts';
import { applyFix } from '../edit/add.ts';
import { check } from './check.ts';
import { Lowering } from './lowering.ts';

const conductivity = {
  mesh: { type: 'mesh', inputs: { resolution: '(64, 64)' } },
  position: { type: 'input' },
  T: { type: 'meshVariable', inputs: { value: wire('position', 'y') } },
  k: formula('5 + 8*exp(5*T)', { T: wire('T') }),
};

function chain(length, link) {
  const nodes = { mesh: { type: 'mesh', inputs: { resolution: '(2, 2)' } }, n0: formula('x') };
  for (let i = 1; i <= length; i++) nodes[`n${i}`] = link(wire(`n${i - 1}`));
  return nodes;
}

test('a figure that is asked for its values says what it is', () => {
  const nodes = { ...conductivity, picture: { type: 'surface', inputs: { value: wire('k') } } };
  expect(() => valuesOf(nodes, 'picture', [[0.3, 0.2]])).toThrow('it is a figure, and only a function has values');
});

test('evaluates a formula of a mesh variable', () => {
  expect(valuesOf(conductivity, 'k', [[0.3, 0.2]])[0][0]).toBeCloseTo(5 + 8 * Math.E, 12);
  expect(problemsOf(conductivity)).toEqual([]);
});

describe('depth', () => {
  test('a chain of 5,000 nodes', () => {
    const nodes = chain(5000, (a) => ({ type: 'add', inputs: { a, b: 1 } }));
    expect(valuesOf(nodes, 'n5000', [[0.5, 0]])).toEqual([[5000.5]]);
    expect(problemsOf(nodes)).toEqual([]);
  });

  test('a chain of 2,000 variables', () => {
    const nodes = chain(2000, (value) => ({ type: 'meshVariable', inputs: { value } }));
    expect(valuesOf(nodes, 'n2000', [[0.25, 0]])).toEqual([[0.25]]);
  });

  test.each([3, 1000])('a cycle of %i nodes is one problem', (length) => {
    const nodes = chain(length, (value) => ({ type: 'negate', inputs: { value } }));
    nodes.n0 = { type: 'negate', inputs: { value: wire(`n${length}`) } };
    expect(problemsOf(nodes).map(({ message }) => message)).toEqual([expect.stringContaining('depends on itself')]);
  });
});

describe('problems', () => {
  test('a broken node blocks only what depends on it', () => {
    const model = buildModel({
      ...conductivity,
      sum: { type: 'add', inputs: { a: wire('position'), b: 'int(1)' } },
      twice: { type: 'multiply', inputs: { a: wire('sum'), b: 2 } },
    });
    const { problems, nodes } = check(new Lowering(model));
    expect(problems).toMatchObject([{ node: 'sum', socket: 'b', fixes: [{ inputs: { b: 1 } }] }]);
    expect(problems[0].message).toContain('cannot add a 2-vector and an int');
    expect(nodes.twice.blockedBy).toBe('sum');
    expect(nodes.k).toMatchObject({ outputs: { value: { words: 'a scalar' } } });
  });

  test('a swarm variable is sound on its swarm, and offers the nearest particle elsewhere', () => {
    const nodes = {
      mesh: { type: 'mesh' },
      swarm: { type: 'swarm' },
      v: { type: 'swarmVariable', inputs: { value: 2 } },
    };
    expect(problemsOf(nodes)).toEqual([]);
    const asked = { ...nodes, at: { type: 'evaluate', inputs: { value: wire('v'), 'at.r1': '(0.2, 0.3)' } } };
    expect(problemsOf(asked)).toMatchObject([{ node: 'v', fixes: [{ settings: { nearest: true } }] }]);
    expect(valuesOf({ ...asked, v: { ...nodes.v, settings: { nearest: true } } }, 'at')).toEqual([[2]]);
  });

  test('a map lists its missing keys, how many points failed, and the first', () => {
    const nodes = {
      key: formula('4*x'),
      map: { type: 'map', inputs: { key: wire('key'), 'key.r1': 0, 'value.r1': 1 } },
    };
    expect(() => valuesOf(nodes, 'map', [[0.1], [0.9], [0.3], [0.4]])).toThrow(
      'there is no value for the keys 1, 3: 3 of 4 points failed, the first at (0.9)',
    );
  });

  test('safe maths names the step that went wrong, but not in a branch that is not taken', () => {
    const nodes = {
      inner: formula('min(1/x, 5) if y > 0 else 0'),
      safe: { type: 'safeMaths', inputs: { value: wire('inner') } },
    };
    expect(() => valuesOf(nodes, 'safe', [[0, 1]])).toThrow('in inner, 1 ÷ 0 divides by zero');
    expect(
      valuesOf(nodes, 'safe', [
        [0, -1],
        [1, 1],
      ]),
    ).toEqual([[0], [1]]);
  });

  test("a formula's error points at its column", () => {
    expect(problemsOf({ f: formula('2*x + (x, y)') })).toMatchObject([{ node: 'f', column: 5 }]);
    expect(problemsOf({ f: formula('2*(x + ') })).toMatchObject([{ node: 'f', column: 8 }]);
  });
});

test.each(['Q1/dQ0', 'Q2/dPc1', 'Q2/dQ1'])('a deformed %s mesh has its area and reproduces a plane', (element) => {
  const nodes = {
    mesh: { type: 'mesh', inputs: { resolution: '(5, 4)' }, settings: { element } },
    moved: formula('(x + 0.1*y, y*(1 + x))'),
    hill: { type: 'deform', inputs: { position: wire('moved') } },
    plane: formula('2*x - 3*y'),
    v: { type: 'meshVariable', inputs: { mesh: wire('hill'), value: wire('plane') } },
    slope: { type: 'gradient', inputs: { value: wire('v') } },
    area: { type: 'integral', inputs: { over: wire('hill') } },
    swarm: { type: 'swarm', inputs: { mesh: wire('hill') } },
    cells: { type: 'voronoi' },
    rough: { type: 'integral', inputs: { over: wire('cells') } },
  };
  expect(valuesOf(nodes, 'v', [[0.9, 1.5]])[0][0]).toBeCloseTo(-2.7, 12);
  expect(valuesOf(nodes, 'slope', [[0.9, 1.5]])[0]).toEqual([expect.closeTo(2, 11), expect.closeTo(-3, 11)]);
  expect(valuesOf(nodes, 'area')[0][0]).toBeCloseTo(1.45, 12);
  expect(valuesOf(nodes, 'rough')[0][0]).toBeCloseTo(1.45, 6);
  expect(() => valuesOf(nodes, 'v', [[0.2, 1.5]])).toThrow('outside its mesh');
});

test('the report covers unused outputs, those of a group too', () => {
  const inner = buildModel({
    a: { type: 'groupInput' },
    wrong: formula('a + (1, 2)', { a: wire('a') }),
    twice: formula('2*a', { a: wire('a') }),
    good: { type: 'groupOutput', inputs: { value: wire('twice') } },
    bad: { type: 'groupOutput', inputs: { value: wire('wrong') } },
  });
  const model = buildModel(
    {
      position: { type: 'input' },
      use: { type: 'group', settings: { group: 'g' }, inputs: { a: wire('position', 'x') } },
    },
    { groups: [{ name: 'g', nodes: inner.nodes }] },
  );
  const { nodes, problems } = check(new Lowering(model));
  expect(Object.keys(nodes.position.outputs).toSorted()).toEqual(['value', 'x', 'y']);
  expect(problems).toMatchObject([{ node: 'use', path: 'use/wrong' }]);
});

test("a formula's empty socket is blamed, and not the operator that reads it", () => {
  const [problem] = problemsOf({ f: formula('5*T') });
  expect(problem).toMatchObject({ node: 'f', socket: 'T' });
  expect(problem.column).toBeUndefined();
});

test('the fix for the invariant of a velocity gives that of its strain rate, which a rotation does not have', () => {
  const model = buildModel({
    mesh: { type: 'mesh' },
    spin: formula('(-y, x)'),
    velocity: { type: 'meshVariable', inputs: { value: wire('spin') } },
    size: { type: 'secondInvariant', inputs: { value: wire('velocity') } },
  });
  applyFix(model, problemsOf(model)[0].fixes[0]);
  expect(valuesOf(model, 'size', [[0.3, 0.4]])).toEqual([[expect.closeTo(0, 12)]]);
});
