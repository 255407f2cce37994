// Rules that were measured on Underworld 2.16, and that its documentation does not give.
import { expect, test } from 'vitest';
import { formula, problemsOf, valuesOf, wire } from '../../testing.ts';

const mesh = { type: 'mesh', inputs: { resolution: '(10, 1)' } };
const swarm = { type: 'swarm', inputs: { count: 1 }, settings: { layout: 'Gauss' } };
const stored = (type) => ({ type: 'swarmVariable', inputs: { value: 3 }, settings: { type } });
const messages = (model) =>
  problemsOf(model)
    .map(({ message }) => message)
    .join();

test("a gradient at its mesh's own nodes is that of the last element with the node", () => {
  const model = {
    mesh,
    square: formula('x**2'),
    T: { type: 'meshVariable', inputs: { value: wire('square') } },
    slope: formula('gradient(T)[0]', { T: wire('T') }),
  };
  const slopes = valuesOf(model, 'slope', 'mesh').flat();
  [0.1, 0.3, 1.9, 1.9].forEach((slope, i) => expect(slopes[[0, 1, 9, 10][i]]).toBeCloseTo(slope, 12));
});

test('a dQ0 variable has no gradient', () => {
  const p = { type: 'meshVariable', inputs: { mesh: wire('cells') } };
  expect(messages({ mesh, cells: { type: 'submesh' }, p, g: formula('gradient(p)', { p: wire('p') }) })).toContain(
    'no gradient',
  );
});

test('an integral takes a bool', () => {
  const model = { mesh, left: formula('x < 0.3'), area: { type: 'integral', inputs: { value: wire('left') } } };
  expect(valuesOf(model, 'area')[0][0]).toBeCloseTo(0.3, 12);
});

test('only doubles and plain numbers have components', () => {
  expect(messages({ mesh, swarm, v: stored('int'), c: formula('v[0]', { v: wire('v') }) })).toContain('only doubles');
  expect(valuesOf({ c: formula('int(4, 5)[1]') }, 'c')).toEqual([[5]]);
});

test('a conditional has the shape of its last value', () => {
  const model = (text) => ({
    mesh,
    v: { type: 'meshVariable', inputs: { value: '(1, 2)' } },
    e: formula('symmetric(gradient(v))', { v: wire('v') }),
    size: formula(`second_invariant(${text})`, { e: wire('e') }),
  });
  expect(messages(model('(0, 0, 0) if x > 0.5 else e'))).toBe('');
  expect(messages(model('e if x > 0.5 else (0, 0, 0)'))).toContain('takes a tensor');
});

test('a 2D analytic solution passes over z', () => {
  const model = { sol: { type: 'solCx' } };
  expect(valuesOf(model, 'sol', [[0.3, 0.4, 9]])).toEqual(valuesOf(model, 'sol', [[0.3, 0.4]]));
});

test('narrow swarm variables stay out of arithmetic and of mixed branches until they are cast', () => {
  const using = (type, text) => ({ mesh, swarm, v: stored(type), f: formula(text, { v: wire('v') }) });
  expect(messages(using('float', '2*v'))).toContain('only doubles');
  expect(messages(using('char', 'v if x > 0.5 else int(1)'))).toContain('make its variable an int');
  expect(valuesOf(using('float', '2*float(v)'), 'f', 'swarm')[0]).toEqual([6]);
});

test('a Voronoi swarm holds no variables', () => {
  const v = { type: 'swarmVariable', inputs: { swarm: wire('cells') } };
  expect(messages({ mesh, swarm, cells: { type: 'voronoi' }, v })).toContain('holds no variables');
});

test('floor is exact, from tiny numbers to those with no fraction', () => {
  const inputs = [
    -2.5,
    -2,
    -1e-300,
    0.5,
    1.5,
    0.9999999999999999,
    2 ** 51 + 0.5,
    -(2 ** 51) - 0.5,
    2 ** 53 + 2,
    Infinity,
  ];
  const floors = valuesOf(
    { f: formula('floor(x)') },
    'f',
    inputs.map((x) => [x]),
  );
  expect(floors.flat()).toEqual(inputs.map(Math.floor));
});

test.each([
  ['Q2/dPc1', [1.5147773845158812, 4.183621353119526, -1.2363405993816363]],
  ['Q1/dQ1', [1.5163626300974722, 4.051484660706231, -1.5073404057213204]],
])('integrals on the submesh of a deformed %s mesh use local coordinates as they are', (element, expected) => {
  const integral = (value, over) => ({ type: 'integral', inputs: { value: wire(value), over: wire(over) } });
  const model = {
    box: { type: 'mesh', inputs: { resolution: '(3, 2)' }, settings: { element } },
    moved: formula('(x + 0.2*(y*(1 + 0.5*x**2))**2, y*(1 + 0.5*x**2))'),
    bent: { type: 'deform', inputs: { position: wire('moved') } },
    inner: { type: 'submesh', inputs: { mesh: wire('bent') } },
    top: { type: 'wall', inputs: { mesh: wire('bent') } },
    exact: formula('sin(3*x) + y**2'),
    p: { type: 'meshVariable', inputs: { mesh: wire('inner'), value: wire('exact') } },
    square: formula('p*p', { p: wire('p') }),
    slopes: formula('gradient(p)[0]*gradient(p)[1]', { p: wire('p') }),
    volume: integral('square', 'bent'),
    surface: integral('square', 'top'),
    ofSlopes: integral('slopes', 'bent'),
  };
  expect(['volume', 'surface', 'ofSlopes'].map((name) => valuesOf(model, name)[0][0])).toEqual(
    expected.map((value) => expect.closeTo(value, 12)),
  );
});

test("a set of a submesh's nodes has no faces to integrate over", () => {
  const some = { type: 'nodesWhere', inputs: { mesh: wire('cells'), test: true } };
  const model = { mesh, cells: { type: 'submesh' }, some, flux: { type: 'integral', inputs: { over: wire('some') } } };
  expect(messages(model)).toMatch(/no faces/);
});

test('the nodes within a material are not found from a Voronoi swarm', () => {
  const within = { type: 'nodesWithin', inputs: { swarm: wire('cells'), test: true } };
  expect(messages({ mesh, swarm, cells: { type: 'voronoi' }, within })).toMatch(/not a Voronoi swarm/);
});
