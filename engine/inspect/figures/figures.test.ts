import { describe, expect, test } from 'vitest';
import { Session } from '../../graph/lowering/session.ts';
import { buildModel, formula, problemsOf, wire } from '../../testing.ts';
import { frame, DEFAULT_CAMERA } from './camera.ts';
import { INVALID_COLOURS } from './data-range.ts';
import { pictureOf } from './draw.ts';
import { packRgba } from './palette.ts';
import { readoutAt } from './readout.ts';
import { previewCall } from './subject.ts';

const VIEWING = { width: 120, height: 120, ratio: 1, camera: DEFAULT_CAMERA, conversions: [] };
const mesh = { type: 'mesh', inputs: { resolution: '(4, 4)' } };
const cube = { type: 'mesh', inputs: { resolution: '(2, 2, 2)' } };
const bent = { warp: formula('(x, y*(1 - x/2))'), bent: { type: 'deform', inputs: { position: wire('warp') } } };

/** A model whose node `figure` draws a formula. */
const figureOf = (type, text, settings = {}, more = {}, inputs = {}) => ({
  mesh,
  f: formula(text),
  ...more,
  figure: { type, inputs: { [type === 'profile' ? 'value.r1' : 'value']: wire('f'), ...inputs }, settings },
});

function draw(nodes, { isDraft = false, ...viewing } = {}): any {
  const { lowering, runtime } = new Session(buildModel(nodes));
  return runtime.run(
    pictureOf(lowering, { subject: { node: 'figure' }, viewing: { ...VIEWING, ...viewing }, isDraft }).build(),
  );
}

const colourAt = ({ pixels, columns, rows }, u, v) =>
  new Uint32Array(pixels.buffer)[Math.round(v * (rows - 1)) * columns + Math.round(u * (columns - 1))];

const placeOnBar = ({ marks, legends }, u, v) =>
  new Uint32Array(legends[0].colours.buffer).indexOf(colourAt(marks[0], u, v)) / 255;

const verticesOf = ({ positions }) =>
  Array.from({ length: positions.length / 3 }, (_, i) => [...positions.subarray(3 * i, 3 * i + 3)]).filter(
    ([x]) => !Number.isNaN(x),
  );

describe('a surface', () => {
  test.each([
    ['2 + 3*y', {}, 2, 5],
    ['2 + 3*y', { symmetric: true }, -5, 5],
    ['2 + 3*y', { min: '0' }, 0, 5],
    ['2 + 3*y', { min: '10' }, 10, 20],
    ['1e308*(2*y - 1)', {}, -1e308, 1e308],
    ['7', {}, 7, 7],
  ])('of %s with %j spans its range', (text, settings, min, max) => {
    expect(draw(figureOf('surface', text, settings)).legends).toMatchObject([{ kind: 'bar', label: 'f', min, max }]);
  });

  test('takes rounding error for a constant', () => {
    const [{ min, max }] = draw(figureOf('surface', 'sin(x)**2 + cos(x)**2')).legends;
    expect(min).toBe(max);
  });

  test('normalises in doubles, on a linear or a log scale', () => {
    expect(placeOnBar(draw(figureOf('surface', '1e60*(1e9 + x)')), 0.25, 0.5)).toBeCloseTo(0.25, 1);
    expect(placeOnBar(draw(figureOf('surface', '1e18*10**(7*x)', { log: true })), 0.75, 0.5)).toBeCloseTo(0.75, 1);
  });

  test('counts and colours what has no place on the scale, and draws the rest', () => {
    const picture = draw(figureOf('surface', 'sqrt(x - 0.249)/max(y - 0.001, 0)', { max: '1' }));
    expect(picture.invalid).toMatchObject([
      { kind: 'NaN', count: 50 * 201, among: 201 ** 2 },
      { kind: '+∞', count: 151 },
    ]);
    expect(picture.invalid[0].spot.point[0]).toBeLessThan(0.249);
    expect(colourAt(picture.marks[0], 0.1, 0.5)).toBe(packRgba(INVALID_COLOURS.NaN));
    expect(placeOnBar(picture, 0.9, 0.3)).toBeGreaterThan(0.99);
  });

  test('reports failed points in the very words of a full check', () => {
    const clause = { type: 'conditional', inputs: { 'when.r1': wire('f'), 'then.r1': 1 } };
    const nodes = figureOf('surface', 'x < 0.5', {}, { clause }, { value: wire('clause') });
    const { problems, invalid } = draw(nodes);
    expect(invalid).toMatchObject([{ kind: 'failed', count: 101 * 201 }]);
    expect(problems).toMatchObject([{ node: 'clause' }]);
    expect(problemsOf(nodes)).toEqual(problems);
  });

  test('names the values of a bool, in the colours given', () => {
    const { legends, marks } = draw(
      figureOf('surface', 'x > 0.5', { names: ['1: rock'], colours: ['white', 'blue'], resolution: 400 }),
    );
    expect(legends[0].keys).toEqual([
      { label: 'false', colour: 'white' },
      { label: 'rock', colour: 'blue' },
    ]);
    expect([marks[0].columns, colourAt(marks[0], 0.9, 0.5)]).toEqual([400, packRgba('blue')]);
  });

  test('resamples what is in view, and finds a layer that the whole view misses', () => {
    const nodes = figureOf('surface', 'abs(y - 0.50123) < 1e-6');
    const { window, marks } = draw(nodes, { camera: { centre: [0.5, 0.50123], zoom: 1e5 } });
    expect(window.high[1] - window.low[1]).toBeCloseTo(1e-5, 12);
    expect(colourAt(marks[0], 0.5, 0.5)).not.toBe(colourAt(marks[0], 0.5, 0.7));
  });

  test('follows a deformed mesh', () => {
    const picture = draw(figureOf('surface', 'y', {}, bent, { mesh: wire('bent') }));
    expect([colourAt(picture.marks[0], 0.9, 0.9), picture.invalid]).toEqual([0, []]);
    expect(placeOnBar(picture, 0.9, 0.4)).toBeCloseTo(0.4, 1);
  });

  test('in 3D has six faces, which open to show a slice', () => {
    const closed = draw(figureOf('surface', 'z', {}, { mesh: cube }));
    expect(closed.marks.map(({ farWall }) => farWall)).toEqual(Array(6).fill(undefined));
    const sliced = draw(figureOf('surface', 'z', { slice: 'z', sliceAt: '0.25' }, { mesh: cube }));
    expect(sliced.marks.flatMap(({ farWall }) => farWall ?? [])).toEqual([0, 1, 2, 3, 4, 5]);
    expect(placeOnBar(sliced, 0.5, 0.5)).toBeCloseTo(0.25, 1);
  });

  test('in 3D has faces that follow a deformed mesh', () => {
    const more = {
      mesh: cube,
      ...bent,
      warp: formula('(x, y, z*(1 + x*y))'),
      T: { type: 'meshVariable', inputs: { mesh: wire('bent'), value: wire('f') } },
    };
    const { marks, invalid, bounds } = draw(
      figureOf('surface', 'z', {}, more, { mesh: wire('bent'), value: wire('T') }),
    );
    const top = marks.findLast(({ kind }) => kind === 'raster');
    expect([invalid, bounds.high]).toEqual([[], [1, 1, 2]]);
    expect(verticesOf(top.shape).every(([x, y, z]) => z === (1 + x * y) / 2)).toBe(true);
  });

  test('in relief stands as high as its value', () => {
    const [{ shape }] = draw(figureOf('surface', '3*x', { relief: true })).marks;
    expect(Math.max(...verticesOf(shape).map(([x, , z]) => Math.abs(z - x)))).toBeLessThan(1e-5);
  });
});

describe('points', () => {
  const swarm = (count) => ({ swarm: { type: 'swarm', inputs: { count } } });

  test('take a mask and a size, and are not evaluated where they are masked', () => {
    const more = { ...swarm(10), keep: formula('x > 0.5'), size: formula('y') };
    const { marks, invalid } = draw(
      figureOf('points', 'sqrt(x - 0.5)', { pointSize: 10 }, more, { mask: wire('keep'), size: wire('size') }),
    );
    expect([invalid, marks[0].sizes.length]).toEqual([[], 80]);
    verticesOf(marks[0]).forEach(([, y], i) => expect(marks[0].sizes[i]).toBeCloseTo(10 * y, 4));
  });

  test('are thinned in a draft, and all counted in its refinement', () => {
    const nodes = figureOf('points', 'sqrt(x - 0.25)', {}, swarm(6000));
    const [draft, fine] = [draw(nodes, { isDraft: true }), draw(nodes)];
    expect([draft.isFinal, fine.isFinal, draft.key]).toEqual([false, true, fine.key]);
    expect(draft.invalid[0].count / draft.invalid[0].among).toBeCloseTo(0.25, 2);
    expect(fine.invalid).toMatchObject([{ count: 24_000, among: 96_000, spot: { particle: { swarm: 'swarm' } } }]);
    for (const picture of [draft, fine]) expect(placeOnBar(picture, 0.75, 0.5)).toBeCloseTo(Math.sqrt(0.5 / 0.75), 1);
  });

  test('read out the exact value of the nearest particle', () => {
    const particles = {
      type: 'particles',
      settings: {
        points: [
          [0.2, 0.2],
          [0.7, 0.6],
        ],
      },
    };
    const { lowering, runtime } = new Session(buildModel(figureOf('points', 'x*y', {}, { particles })));
    const aim = { point: [0.68, 0.6], matrix: [100, 0, 0, -68, 0, 100, 0, -60, 0, 0, 0, 0] };
    expect(runtime.run(readoutAt(lowering, { node: 'figure' }, aim))).toMatchObject({
      point: [0.7, 0.6],
      particle: { swarm: 'particles', index: 1 },
      readings: [{ label: 'f', values: [0.7 * 0.6] }],
    });
  });
});

describe('lines', () => {
  test('of a contour lie on their level, and follow neither a wall nor a gap', () => {
    const { marks } = draw(figureOf('contours', 'sqrt(x*x + y*y) + 0*sqrt(x - 0.2)', { levels: ['0.5', '0.9'] }));
    expect(marks.map(({ level }) => level.value)).toEqual([0.5, 0.9]);
    for (const mark of marks) {
      const misses = verticesOf(mark).map(([x, y]) => Math.abs(Math.hypot(x, y) - mark.level.value));
      expect(misses.length).toBeGreaterThan(100);
      expect(Math.max(...misses)).toBeLessThan(1e-4);
    }
  });

  test("of a contour are at numbers that are round in the user's unit", () => {
    const nodes = { ...figureOf('contours', 'y', { count: 3 }), f: formula('a + b*y', { a: '26.85 °C', b: '300 K' }) };
    const { marks } = draw(nodes, { conversions: [{ units: [0, 0, 0, 1, 0], factor: 1, offset: -273.15 }] });
    expect(marks.map(({ level }) => level.value)).toEqual([373.15, 473.15, 573.15]);
  });

  test('of arrows point along the vector, to the scale of their key', () => {
    const { marks, arrowKey } = draw(figureOf('arrows', '(3 + 0*x, -4)', { count: 10 }));
    const [tail, tip] = verticesOf(marks[0]);
    expect([verticesOf(marks[0]).length, arrowKey.value, arrowKey.length]).toEqual([200, 5, 0.1]);
    expect([tip[0] - tail[0], tip[1] - tail[1]]).toEqual([expect.closeTo(0.06), expect.closeTo(-0.08)]);
  });

  test('of a mesh pass through its moved nodes, and its index set is marked', () => {
    const top = { type: 'wall', inputs: { mesh: wire('bent') } };
    const [lines, markers] = draw({
      mesh,
      ...bent,
      top,
      figure: { type: 'meshLines', inputs: { set: wire('top') } },
    }).marks;
    expect(verticesOf(lines)).toHaveLength(50);
    expect(verticesOf(markers)).toEqual([0, 0.25, 0.5, 0.75, 1].map((x) => [x, 1 - x / 2, 0]));
  });

  test('of a dense mesh are thinned, and say so', () => {
    const dense = { type: 'mesh', inputs: { resolution: '(256, 256)' } };
    expect(draw({ dense, figure: { type: 'meshLines' } }).notes).toEqual(['1 mesh line in 8 is drawn']);
  });
});

describe('charts', () => {
  test('a profile runs down the middle, and has a gap where it leaves the mesh', () => {
    const { along, panels, downwards } = draw(
      figureOf('profile', 'x + y', { samples: 5 }, bent, { mesh: wire('bent') }),
    );
    expect([downwards, along.label, [...along.values]]).toEqual([true, 'depth', [0, 0.25, 0.5, 0.75, 1]]);
    expect([...panels[0].curves[0].values]).toEqual([NaN, 1.25, 1, 0.75, 0.5]);
  });

  test('a profile gives each unit its own panel', () => {
    const inputs = { 'value.r2': '3 K', 'value.r3': 2, from: '(0, 0.5)', to: '(1, 0.5)' };
    const { along, panels } = draw(figureOf('profile', 'x', {}, {}, inputs));
    expect([along.label, ...panels.map(({ curves }) => curves.length)]).toEqual(['x', 2, 1]);
  });

  test('a histogram counts every node once', () => {
    expect(draw(figureOf('histogram', 'x', { bins: 2 })).bars.map(({ count }) => count)).toEqual([10, 15]);
    expect(draw(figureOf('histogram', 'x > 0.8')).bars).toMatchObject([
      { count: 20, key: { label: 'false' } },
      { count: 5, key: { label: 'true' } },
    ]);
  });
});

test.each([
  ['surface', '(x, y)', {}, /must be a scalar/, 'Take the magnitude'],
  ['surface', 'x', { min: '2', max: '1' }, /must be above/, 'Let the range follow the data'],
  ['surface', 'x', { log: true, symmetric: true }, /cannot be symmetric/, 'Use a linear scale'],
  ['surface', 'x', { min: 'cold' }, /"Minimum"/, undefined],
  ['surface', 'x', { resolution: 1e9 }, /at most/, undefined],
  ['surface', 'x', { colours: ['red', 'blu'] }, /"blu" is not a colour/, undefined],
  ['arrows', 'x', {}, /need a 2-vector/, undefined],
])('%s of %s with %j is a problem of the figure', (type, text, settings, message, fix) => {
  const [problem] = problemsOf(figureOf(type, text, settings));
  expect([problem.node, problem.message, problem.fixes?.[0]?.label]).toEqual([
    'figure',
    expect.stringMatching(message),
    fix,
  ]);
});

test("a picture's key changes with what it shows, and with nothing else", () => {
  const keyOf = (nodes) => draw(nodes, { isDraft: true }).key;
  const key = keyOf(figureOf('surface', '2*x'));
  expect(keyOf(figureOf('surface', '2*x', {}, { other: formula('y') }))).toBe(key);
  expect(keyOf(figureOf('surface', '3*x'))).not.toBe(key);
  expect(keyOf(figureOf('surface', '2*x', { reverse: true }))).not.toBe(key);
});

test('a preview suits its value, and needs no mesh', () => {
  const nodes = {
    mesh,
    swarm: { type: 'swarm' },
    f: formula('x'),
    v: formula('(x, y)'),
    s: { type: 'swarmVariable' },
    top: { type: 'wall' },
  };
  const { lowering } = new Session(buildModel(nodes));
  const types = Object.keys(nodes).map((node) => previewCall(lowering, { node }).type);
  expect(types).toEqual(['meshLines', 'points', 'surface', 'arrows', 'points', 'meshLines']);

  const viscous = new Session(buildModel({ eta: formula('a*exp(x)', { a: '1e21 Pa s' }) }));
  expect(previewCall(viscous.lowering, { node: 'eta' }).settings).toEqual({ log: true });

  const alone = new Session(buildModel({ f: formula('x + y') }));
  const request = { subject: { node: 'f', preview: true }, viewing: VIEWING, isDraft: true };
  expect(alone.runtime.run(pictureOf(alone.lowering, request).build())).toMatchObject({
    legends: [{ label: 'f', min: 0, max: 2 }],
  });
});

test('a plot has equal aspect unless exaggerated, and grows into its room before it crops', () => {
  const [bounds, room] = [
    { low: [0, 0], high: [4, 1] },
    { width: 400, height: 300 },
  ];
  expect(frame(bounds, 1, room, DEFAULT_CAMERA)).toMatchObject({ width: 400, height: 100, window: bounds });
  expect(frame(bounds, 2, room, DEFAULT_CAMERA)).toMatchObject({ width: 400, height: 200 });
  expect(frame(bounds, 1, room, { centre: [0, 0], zoom: 2 })).toMatchObject({
    height: 200,
    window: { low: [0, 0], high: [2, 1] },
  });
});

test.each([
  ['surface', '2.5', {}, { kind: 'uniform', values: [2.5] }],
  ['surface', '0*x', { log: true }, { kind: 'uniform', values: [0] }],
  ['surface', '-x', { log: true }, { kind: 'not positive' }],
  ['surface', 'sqrt(-1 - x)', {}, { kind: 'not finite' }],
  ['surface', 'x - 0.99', { log: true }, undefined],
  ['surface', '1 if x < 0.5 else sqrt(-1)', {}, undefined],
  ['contours', '(x + 1) - x', {}, { kind: 'uniform', values: [1] }],
  ['arrows', '(0, 0)', {}, { kind: 'uniform', values: [0] }],
  ['arrows', '(1, -1)', {}, undefined],
  ['histogram', '1/(0*x)', {}, { kind: 'not finite' }],
  ['histogram', '3', {}, undefined],
])('a %s of %s with %j says why it is blank, if it is', (type, text, settings, blank) => {
  expect(draw(figureOf(type, text, settings))).toMatchObject({ blank });
});

test('a colour bar that no value lies on is left out', () => {
  const legendsOf = (text) => draw(figureOf('surface', text, { log: true })).legends;
  expect(['-x', '0*x', 'sqrt(-1 - x)', 'x - 0.99'].map((text) => legendsOf(text).length)).toEqual([0, 0, 0, 1]);
});

test("a profile runs down the model's vertical, and measures depth from its surface", () => {
  const inputs = { resolution: '(2, 2, 2)', min: '(0, -4, 0)', max: '(2, 1, 2)' };
  const { from, to, along } = draw(
    figureOf('profile', 'y', {}, { mesh: { type: 'mesh', inputs, settings: { up: 'y' } } }),
  );
  expect([...from, ...to]).toEqual([1, 1, 1, 1, -4, 1]);
  expect([along.label, along.values[0], along.values.at(-1)]).toEqual(['depth', -1, 4]);
});

test('a held span keeps the colours and the arrows of an earlier picture', () => {
  const { spans: colours } = draw(figureOf('surface', '2*y'));
  const surface = draw(figureOf('surface', 'y'), { held: colours });
  expect(surface.legends[0]).toMatchObject({ min: 0, max: 2 });
  expect(placeOnBar(surface, 0.5, 1)).toBeCloseTo(0.5, 1);
  expect(draw(figureOf('surface', 'y', { max: '4' }), { held: colours }).legends[0].max).toBe(4);
  const { spans: lengths } = draw(figureOf('arrows', '(3, 0)'));
  expect(draw(figureOf('arrows', '(1, 0)'), { held: lengths }).arrowKey.value).toBe(3);
});

describe('a history', () => {
  const plotting = (text, settings = {}) => ({
    mesh,
    f: formula(text),
    total: { type: 'integral', inputs: { value: wire('f') } },
    figure: { type: 'history', inputs: { 'value.r1': wire('total') }, settings },
  });
  const keyOf = (nodes) => (new Session(buildModel(nodes)).lowering.value('figure') as any).series[0].key;

  test('knows a number by the nodes that make it', () => {
    expect(keyOf(plotting('x', { log: true }))).toBe(keyOf(plotting('x')));
    expect(keyOf(plotting('y'))).not.toBe(keyOf(plotting('x')));
  });

  test('plots what was recorded of it', () => {
    const { lowering, runtime } = new Session(buildModel(plotting('x')));
    const request = { subject: { node: 'figure' }, viewing: VIEWING, isDraft: true };
    const histories = { [keyOf(plotting('x'))]: { steps: [0, 1, 5], times: [0, 2, 3], values: [1, NaN, 4] } };
    const { panels, along, blank }: any = runtime.run(pictureOf(lowering, request, histories).build());
    expect([[...along.values], [...panels[0].curves[0].along], blank]).toEqual([[0, 3], [0, 2, 3], undefined]);
    expect([panels[0].min, panels[0].max]).toEqual([expect.closeTo(0.88), expect.closeTo(4.12)]);
    expect(draw(plotting('x')).blank).toEqual({ kind: 'empty' });
  });

  test('refuses a function of position', () => {
    const figure = { type: 'history', inputs: { 'value.r1': wire('f') } };
    expect(problemsOf({ mesh, f: formula('x'), figure })).toMatchObject([{ node: 'f', code: 'misplaced' }]);
  });
});
