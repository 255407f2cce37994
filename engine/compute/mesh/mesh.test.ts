import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formula, problemsOf, valuesOf, wire } from '../../testing.ts';

const OPTIONS = { seed: 7, numRuns: 25 };
const between = (min, max) => fc.integer({ min: min * 1000, max: max * 1000 }).map((n) => n / 1000);
const ELEMENTS = ['Q1/dQ0', 'Q2/dPc1', 'Q2/dQ1'];

/** A smoothly deformed mesh of any size and place, with a swarm in it. */
const deformedMesh = fc
  .record({
    resolution: fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 2, maxLength: 3 }),
    element: fc.constantFrom(...ELEMENTS),
    bend: fc.array(between(-0.12, 0.12), { minLength: 3, maxLength: 3 }),
    scale: fc.constantFrom(1, 1e-3, 6.6e5),
  })
  .map(({ resolution, element, bend, scale }) => {
    const axes = ['x', 'y', 'z'].slice(0, resolution.length);
    const moved = axes.map((axis, i) => `${scale}*(3 + ${axis} + ${bend[i]}*sin(2*${axes.at(i - 1)} + ${axis}))`);
    const nodes = {
      box: { type: 'mesh', inputs: { resolution: `(${resolution.join(', ')})` }, settings: { element } },
      moved: formula(`(${moved.join(', ')})`),
      mesh: { type: 'deform', inputs: { position: wire('moved') } },
      swarm: { type: 'swarm', inputs: { mesh: wire('mesh'), count: 5 }, settings: { layout: 'random' } },
      position: { type: 'input' },
    };
    return { nodes, axes, scale };
  });

const closeTo = (rows, digits) => rows.map((row) => row.map((value) => expect.closeTo(value, digits)));

test('interpolation and gradients reproduce a linear field on any deformed mesh, walls included', () => {
  fc.assert(
    fc.property(
      deformedMesh,
      fc.array(between(-3, 3), { minLength: 3, maxLength: 3 }),
      ({ nodes, axes, scale }, slopes) => {
        const model = {
          ...nodes,
          plane: formula(`(${axes.map((axis, i) => `${slopes[i]}*${axis}`).join(' + ')})/${scale}`),
          stored: { type: 'meshVariable', inputs: { mesh: wire('mesh'), value: wire('plane') } },
          slope: formula(`gradient(v)*${scale}`, { v: wire('stored') }),
        };
        const points = [...valuesOf(model, 'position', 'swarm'), ...valuesOf(model, 'position', 'mesh')];
        expect(valuesOf(model, 'stored', points)).toEqual(closeTo(valuesOf(model, 'plane', points), 9));
        expect(valuesOf(model, 'slope', points)).toEqual(
          closeTo(
            points.map(() => slopes.slice(0, axes.length)),
            9,
          ),
        );
      },
    ),
    OPTIONS,
  );
});

test.each(['Q2/dPc1', 'Q2/dQ1', 'Q1/dPc1'])(
  'the submesh of a deformed %s mesh is linear in position, as in Underworld',
  (element) => {
    const model = {
      box: { type: 'mesh', inputs: { resolution: '(2, 2)' }, settings: { element } },
      moved: formula('(x, y*(1 + 0.5*x**2))'),
      mesh: { type: 'deform', inputs: { position: wire('moved') } },
      inner: { type: 'submesh', inputs: { mesh: wire('mesh') } },
      position: { type: 'input' },
      stored: { type: 'meshVariable', inputs: { mesh: wire('inner'), value: wire('position') } },
      slope: { type: 'gradient', inputs: { value: wire('stored') } },
    };
    const points = [
      [0.13, 0.21],
      [0.98, 1.4],
    ];
    expect(valuesOf(model, 'stored', points)).toEqual(closeTo(points, 12));
    expect(valuesOf(model, 'slope', points)).toEqual(
      closeTo(
        points.map(() => [1, 0, 0, 1]),
        12,
      ),
    );
  },
);

test('a Q2 mesh reproduces a quadratic field and its integral', () => {
  const model = {
    mesh: { type: 'mesh', inputs: { resolution: '(3, 2)', max: '(2, 1)' }, settings: { element: 'Q2/dPc1' } },
    exact: formula('x**2*y**2 - x*y'),
    stored: { type: 'meshVariable', inputs: { value: wire('exact') } },
    total: { type: 'integral', inputs: { value: wire('stored') } },
  };
  const points = [
    [0.13, 0.77],
    [1.9, 0.01],
  ];
  expect(valuesOf(model, 'stored', points)).toEqual(closeTo(valuesOf(model, 'exact', points), 13));
  expect(valuesOf(model, 'total')).toEqual(closeTo([[8 / 9 - 1]], 13));
});

test("the Voronoi cells of any deformed mesh's swarm add up to its volume", () => {
  fc.assert(
    fc.property(deformedMesh, ({ nodes }) => {
      const model = {
        ...nodes,
        cells: { type: 'voronoi' },
        exact: { type: 'integral', inputs: { over: wire('mesh') } },
        rough: { type: 'integral', inputs: { over: wire('cells') } },
      };
      expect(valuesOf(model, 'rough')[0][0] / valuesOf(model, 'exact')[0][0]).toBeCloseTo(1, 3);
    }),
    { ...OPTIONS, numRuns: 6 },
  );
});

test('a sloping wall has its true length, and a set that fills no face has none', () => {
  const model = {
    box: { type: 'mesh', inputs: { resolution: '(4, 2)' } },
    moved: formula('(x, y*(1 + 0.75*x))'),
    mesh: { type: 'deform', inputs: { position: wire('moved') } },
    top: { type: 'wall', inputs: { mesh: wire('mesh') } },
    left: { type: 'wall', inputs: { mesh: wire('mesh') }, settings: { wall: 'Left' } },
    corner: {
      type: 'combineSets',
      inputs: { a: wire('top'), b: wire('left') },
      settings: { operation: 'intersection' },
    },
    length: { type: 'integral', inputs: { over: wire('top') } },
    none: { type: 'integral', inputs: { over: wire('corner') } },
  };
  expect(valuesOf(model, 'length')).toEqual(closeTo([[1.25]], 13));
  expect(valuesOf(model, 'none')).toEqual([[0]]);
});

test('rounding error at a wall is inside, and more is outside', () => {
  const model = {
    mesh: { type: 'mesh', inputs: { min: '(6e6, 0)', max: '(6.1e6, 0.3)' } },
    v: { type: 'meshVariable', inputs: { value: 1 } },
  };
  expect(
    valuesOf(model, 'v', [
      [6.1e6 + 1e-9, 0.1 + 0.2],
      [6e6, -1e-17],
    ]),
  ).toEqual(closeTo([[1], [1]], 12));
  expect(() => valuesOf(model, 'v', [[6e6, 0.3 + 1e-9]])).toThrow('outside its mesh');
  expect(() => valuesOf(model, 'v', [[NaN, 0]])).toThrow('outside its mesh');
});

test('a huge mesh or swarm is refused before it is built', () => {
  expect(problemsOf({ mesh: { type: 'mesh', inputs: { resolution: '(1e9, 1e9)' } } })[0].message).toContain(
    'the limit is',
  );
  expect(problemsOf({ mesh: { type: 'mesh' }, swarm: { type: 'swarm', inputs: { count: 1e9 } } })[0].message).toContain(
    'the limit is',
  );
});
