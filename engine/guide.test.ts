// Each thing that the Functions chapter of Underworld's user guide shows, in its order, as nodes.
import { describe, expect, test } from 'vitest';
import { givenPoints } from './compute/runtime/points.ts';
import { Session } from './graph/lowering/session.ts';
import { CATALOGUE } from './graph/nodes/catalogue.ts';
import { buildModel, formula, problemsOf, valuesOf, wire } from './testing.ts';

/** A formula whose names are wired from the nodes of those names. */
const over = (text: string, ...names: string[]) =>
  formula(text, Object.fromEntries(names.map((name) => [name, wire(name)])));
const variable = (value: any) => ({ type: 'meshVariable', inputs: { value } });
const near = (rows: number[][], digits = 12) => rows.map((row) => row.map((value) => expect.closeTo(value, digits)));
const conductivityAt = (y: number) => 5 + 8 * Math.exp(5 * y);

const heat = {
  mesh: { type: 'mesh', inputs: { resolution: '(64, 64)' } },
  position: { type: 'input' },
  T: variable(wire('position', 'y')),
  k: over('5 + 8*exp(5*T)', 'T'),
};
const waves = {
  ...heat,
  sine: formula('sin(pi*x)'),
  cosine: formula('cos(pi*x)'),
  s: variable(wire('sine')),
  c: variable(wire('cosine')),
  v: variable('(1, 1)'),
};
const particles = {
  ...heat,
  swarm: { type: 'swarm', inputs: { count: 2 }, settings: { layout: 'global space filler' } },
  stored: { type: 'swarmVariable', inputs: { value: wire('k') } },
};

describe('building functions', () => {
  test('a conductivity is made of numbers, a maths function and a variable, and drawn', () => {
    expect(valuesOf(heat, 'k', [[0.3, 0.2]])).toEqual(near([[26.746]], 3));
    expect(problemsOf({ ...heat, figure: { type: 'surface', inputs: { value: wire('k') } } })).toEqual([]);
  });

  test('a mesh variable has a value between its nodes', () => {
    expect(
      valuesOf(waves, 's', [
        [0.25, 0],
        [0.3, 0.41],
      ]),
    ).toEqual(near([[Math.SQRT1_2], [Math.sin(0.3 * Math.PI)]], 3));
  });

  test.each([
    ['add', 8],
    ['subtract', -4],
    ['divide', 1 / 3],
    ['multiply', 12],
  ])('variables %s', (type, expected) => {
    const nodes = {
      ...heat,
      two: variable(2),
      six: variable(6),
      result: { type, inputs: { a: wire('two'), b: wire('six') } },
    };
    expect(valuesOf(nodes, 'result', [[0.1234, 0.5678]])).toEqual(near([[expected]]));
  });

  test('numbers and tuples mix with functions, and a tuple is a function by itself', () => {
    const nodes = {
      ...waves,
      doubled: over('2*s*c + 1', 's', 'c'),
      pair: { type: 'vector', inputs: { 'part.a': wire('s'), 'part.b': wire('c') } },
      shifted: over('v + (s, c)', 'v', 's', 'c'),
    };
    const [at, angle] = [[[0.125, 0]], Math.PI / 8];
    expect(valuesOf(nodes, 'doubled', at)).toEqual(near([[Math.sin(2 * angle) + 1]]));
    expect(valuesOf(nodes, 'pair', at)).toEqual(near([[Math.sin(angle), Math.cos(angle)]]));
    expect(valuesOf(nodes, 'shifted', at)).toEqual(near([[1 + Math.sin(angle), 1 + Math.cos(angle)]]));
  });

  test('unwired maths functions act on the input, and give the double-angle formulae', () => {
    const nodes = {
      s: { type: 'sin' },
      c: { type: 'cos' },
      t: { type: 'tan' },
      twice: over('(2*s*c, 1 - 2*s**2, 2*t/(1 - t**2))', 's', 'c', 't'),
    };
    expect(valuesOf(nodes, 'twice', [[0.4]])).toEqual(near([[Math.sin(0.8), Math.cos(0.8), Math.tan(0.8)]]));
  });

  test('a comparison of components is a shape', () => {
    const nodes = { p: { type: 'input' }, disc: over('p[0]**2 + p[1]**2 < 1', 'p') };
    expect(
      valuesOf(nodes, 'disc', [
        [0, 0],
        [1, 1],
        [0.5, 0.5],
        [0.9, 0.5],
      ]).flat(),
    ).toEqual([1, 0, 1, 0]);
  });

  test('and, or and xor combine shapes', () => {
    const nodes = {
      a: formula('x > 0'),
      b: formula('y >= 0'),
      all: over('(float(a & b), float(a | b), float(a ^ b))', 'a', 'b'),
    };
    expect(
      valuesOf(nodes, 'all', [
        [1, 1],
        [1, -1],
        [-1, -1],
      ]),
    ).toEqual([
      [1, 1, 0],
      [0, 1, 1],
      [0, 0, 0],
    ]);
  });

  test('five circles and a cross make a pattern, which is drawn in two colours', () => {
    const reach = 0.25 * Math.SQRT1_2;
    const centres = [
      [0, 0],
      [reach, reach],
      [-reach, reach],
      [reach, -reach],
      [-reach, -reach],
    ];
    const circles = centres.map(([x, y]) => `(dot(q - (${x}, ${y}), q - (${x}, ${y})) < 0.25**2)`);
    const nodes = {
      mesh: heat.mesh,
      q: formula('(x, y) - (0.5, 0.5)'),
      cross: over('(abs(q[0]) < 0.125) | (abs(q[1]) < 0.125)', 'q'),
      pattern: over(`${circles.join(' ^ ')} ^ cross`, 'q', 'cross'),
      figure: { type: 'surface', inputs: { value: wire('pattern') }, settings: { colours: ['white', 'blue'] } },
    };
    // In nothing, the cross, one circle, two circles, and two circles and the cross.
    const points = [
      [0.02, 0.02],
      [0.5, 0.02],
      [0.8, 0.8],
      [0.65, 0.65],
      [0.6, 0.6],
    ];
    expect(valuesOf(nodes, 'pattern', points).flat()).toEqual([0, 1, 1, 0, 1]);
    expect(problemsOf(nodes)).toEqual([]);
  });

  test('a function follows later changes to its variable', () => {
    const modelWith = (value: number) => buildModel({ mesh: heat.mesh, a: variable(value), f: over('a*5', 'a') });
    const session = new Session();
    const results = [1, -1].map((value) => {
      session.setModel(modelWith(value));
      return [...session.runtime.run(session.evaluate('f', givenPoints(2, [0.1, 0.2]))).values];
    });
    expect(results).toEqual(near([[5], [-5]]));
  });

  test.each(['analytic', 'branching', 'exception', 'math', 'misc', 'rheology', 'shape', 'tensor', 'view', 'input'])(
    'fn.%s has nodes',
    (module) => {
      expect(CATALOGUE.filter(({ underworld }) => underworld?.startsWith(`fn.${module}`))).not.toEqual([]);
    },
  );
});

test.each([
  ['a vector plus an int', { type: 'add', inputs: { a: wire('v'), b: 'int(1)' } }, 'wrong', /2-vector and an int/],
  ['a surface of a vector', { type: 'surface', inputs: { value: wire('v') } }, 'wrong', /scalar/],
  [
    'a swarm variable at a point',
    { type: 'evaluate', inputs: { value: wire('stored'), 'at.r1': '(0.2, 0.3)' } },
    'stored',
    /particles/,
  ],
])('%s is a mistake that has a fix', (_, wrong, node, message) => {
  const problems = problemsOf({ ...particles, v: waves.v, wrong });
  expect(problems).toMatchObject([{ node, message: expect.stringMatching(message) }]);
  expect(problems[0].fixes?.length).toBeGreaterThan(0);
});

describe('evaluating', () => {
  test('at typed points', () => {
    const rows = Object.fromEntries([0, 0.5, 1].map((y, i) => [`at.r${i}`, `(0.5, ${y})`]));
    const nodes = { ...heat, values: { type: 'evaluate', inputs: { value: wire('k'), ...rows } } };
    expect(valuesOf(nodes, 'values')).toEqual(near([[0, 0.5, 1].map(conductivityAt)], 9));
  });

  test("on a mesh, on its nodes' coordinates and on the set of all its nodes alike, deformed or reset", () => {
    const nodes = {
      ...heat,
      mesh: { type: 'mesh', inputs: { resolution: '(8, 8)' } },
      none: { type: 'wall', settings: { wall: 'Empty' } },
      every: { type: 'invertSet', inputs: { set: wire('none') } },
      deformed: { type: 'deform' },
      regular: { type: 'reset', inputs: { mesh: wire('deformed') } },
      onDeformed: { type: 'meshVariable', inputs: { mesh: wire('deformed'), value: wire('k') } },
    };
    const coordinates = valuesOf(nodes, 'position', 'mesh');
    const expected = near(
      coordinates.map(([, y]) => [conductivityAt(y)]),
      9,
    );
    expect(coordinates).toHaveLength(81);
    for (const where of ['mesh', coordinates, 'every', 'regular'])
      expect(valuesOf(nodes, 'k', where)).toEqual(expected);
    expect(valuesOf(nodes, 'onDeformed', coordinates)).toEqual(expected);
  });

  test('on a swarm and on its Voronoi swarm, where a swarm variable has its values', () => {
    const nodes = {
      ...particles,
      mesh: { type: 'mesh', inputs: { resolution: '(4, 4)' } },
      cells: { type: 'voronoi' },
    };
    const expected = near(
      valuesOf(nodes, 'position', 'swarm').map(([, y]) => [conductivityAt(y)]),
      9,
    );
    expect(expected).toHaveLength(32);
    expect(valuesOf(nodes, 'k', 'swarm')).toEqual(expected);
    expect(valuesOf(nodes, 'stored', 'swarm')).toEqual(expected);
    expect(valuesOf(nodes, 'stored', 'cells')).toEqual(expected);
  });

  test.each([[[2]], [[0.2, 0.3]], [[0.2, 0.3, 0.4]]])('the input gives back %j', (point) => {
    expect(valuesOf({ position: heat.position }, 'position', [point])).toEqual([point]);
  });
});

test('a map and a conditional give each material its own function', () => {
  const nodes = {
    mesh: { type: 'mesh', inputs: { resolution: '(8, 8)', min: '(-1, -1)', max: '(1, 1)' } },
    swarm: { type: 'swarm', inputs: { count: 5 } },
    p: { type: 'input' },
    inside: over('dot(p, p) < 0.8', 'p'),
    which: {
      type: 'conditional',
      inputs: { 'when.a': wire('inside'), 'then.a': 'int(1)', 'when.b': true, 'then.b': 'int(0)' },
    },
    index: { type: 'swarmVariable', inputs: { value: wire('which') }, settings: { type: 'int' } },
    ripple: over('sin(8*pi*p[0])', 'p'),
    mapped: { type: 'map', inputs: { key: wire('index'), 'value.a': wire('p', 'y'), 'value.b': wire('ripple') } },
  };
  const points = valuesOf(nodes, 'p', 'swarm');
  expect(valuesOf(nodes, 'index', 'swarm')).toEqual(points.map(([x, y]) => [Number(x * x + y * y < 0.8)]));
  expect(valuesOf(nodes, 'mapped', 'swarm')).toEqual(
    near(points.map(([x, y]) => [x * x + y * y < 0.8 ? Math.sin(8 * Math.PI * x) : y])),
  );
});
