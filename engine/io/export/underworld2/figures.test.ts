import { describe, expect, test } from 'vitest';
import { parseModel, serialiseModel } from '../../../base/model/file.ts';
import { buildModel, formula, valuesOf, wire } from '../../../testing.ts';
import { readScript } from '../../python/index.ts';
import { writeNotebook, writeScript } from '../index.ts';

const node = (type, inputs = {}, settings = {}) => ({ type, inputs, settings });
const FIELDS = { mesh: node('mesh', { resolution: '(2, 2)' }), T: formula('y*100 K'), eta: formula('exp(x)') };
const modelWith = (figures) => buildModel({ ...FIELDS, ...figures });

const curves = { 'value.r1': wire('T'), 'value.r2': wire('eta'), from: '(0.5, 1)', to: '(0.25, 0)' };
const FIGURES = {
  profile: node('profile', curves, { log: true, max: '50 K', labels: ['$T$', 'eta'], samples: 11, title: 'Down' }),
  histogram: node('histogram', { value: wire('T') }, { bins: 7, logCounts: true, symmetric: true, label: 'heat' }),
  'open range': node('surface', { value: wire('eta') }, { min: '2', log: true, colourMap: 'magma', reverse: true }),
  'a Scientific colour map': node('surface', { value: wire('eta') }, { colourMap: 'batlowW', reverse: true }),
  'closed range': node('surface', { value: wire('T') }, { min: '-250 °C', max: '0 °C', label: 'heat', opacity: 0.5 }),
  levels: node('contours', { value: wire('T') }, { levels: ['-260 °C', '-240 °C', '-220 °C'], colour: 'teal' }),
  'spread contours': node('contours', { value: wire('T') }, { count: 5, max: '70 °C' }),
  stretched: node('surface', { value: wire('T') }, { exaggeration: 4, title: 'Heat [deep]' }),
};

test.each(Object.keys(FIGURES))('a figure reads back as the same node: %s', (kind) => {
  const { type, inputs, settings } = FIGURES[kind];
  const { model, skipped } = readScript({ name: 'a.py', text: writeScript(modelWith({ it: FIGURES[kind] })).text });
  expect(skipped).toEqual([]);
  expect(model.nodes.map(({ name }) => name).toSorted()).toEqual(['T', 'eta', 'it', 'mesh']);
  expect(model.nodes.find(({ name }) => name === 'it')).toMatchObject({ type, inputs, settings });
});

test('a label stays on one line, as LavaVu takes the next for a property', () => {
  const it = node('surface', { value: wire('T') }, { label: 'heat\nvisible=false' });
  expect(writeScript(modelWith({ it })).text).toContain('name="heat visible=false"');
});

test('a deformed mesh is drawn at its nodes, however few they are', () => {
  const it = node('surface', { value: wire('T'), mesh: wire('bent') });
  expect(writeScript(modelWith({ bent: node('deform'), it })).text).toContain('onMesh=True');
});

test('arrows are drawn of doubles', () => {
  const up = node('constant', { value: '(0, 1)' }, { type: 'int' });
  const { text } = writeScript(modelWith({ up, it: node('arrows', { value: wire('up') }) }));
  expect(text).toContain('fn.misc.constant(tuple(float(n) for n in up))');
});

test('what only figures need is in their section, so that it can be deleted whole', () => {
  const { text, lines } = writeScript(modelWith({ it: FIGURES.profile }));
  const [model, figures] = text.split('# --- Figures ---');
  expect(model).not.toContain('def ');
  expect(figures).toMatch(/def new_chart.*def plot_profile.*\nit = plot_profile\(/s);
  expect(lines.it.length).toBeGreaterThan(1);
});

test("a profile's functions share a panel only if they share a dimension", () => {
  const it = node('profile', { 'value.r1': wire('T'), 'value.r2': wire('eta'), 'value.r3': wire('T') });
  expect(writeScript(modelWith({ it })).text).toContain('mesh, {"T": T, "T_2": T}, {"eta": eta}, units=["K", ""])');
});

test('one end of a symmetric range sets both, and uneven contours are drawn one by one', () => {
  const { text } = writeScript(
    modelWith({
      colours: node('surface', { value: wire('eta') }, { max: '3', symmetric: true }),
      lines: node('contours', { value: wire('eta') }, { levels: ['2', '1', '5'] }),
    }),
  );
  expect(text).toContain('valueRange=(-3.0, 3.0)');
  expect(text.match(/\*\*contours_at\(.\.0\)/g)).toHaveLength(3);
});

test("each figure has a notebook's cell to itself", () => {
  const { cells } = JSON.parse(writeNotebook(modelWith({ a: FIGURES.histogram, b: FIGURES.profile })).text);
  expect(cells.slice(-5, -2).map(({ source }) => source[0].slice(0, 10))).toEqual([
    'def own_no',
    'a = plot_h',
    'b = plot_p',
  ]);
});

test('particles that a process may have none of are coloured only if it has some', () => {
  const { text } = writeScript(modelWith({ tracers: node('particles'), dots: node('points', { value: wire('eta') }) }));
  expect(text).toContain('fn_colour=if_everywhere(eta, tracers)');
});

describe('units', () => {
  const scaled = (it) => buildModel({ ...FIELDS, it }, { scaling: { temperature: '1300 K' } });
  const heat = node('surface', { value: wire('T') }, { min: '273.15 K', max: '0.5' });

  test('are those that the page shows, and so are the ends of a range', () => {
    const written = (units) => writeScript(scaled(heat), { units }).text;
    expect(written({ K1: '°C' })).toMatch(/title="it \[degC]".*in_units\(T, "°C"\).*valueRange=\(0.0, 376.85\)/s);
    expect(written({})).toMatch(/in_units\(T, "K"\).*valueRange=\(273.15, 650.0\)/s);
    const saved = parseModel(serialiseModel({ ...scaled(heat), units: { K1: '°C' } }));
    expect(writeScript(saved).text).toBe(written({ K1: '°C' }));
    expect(written({ K1: 'scaled' })).not.toContain('in_units');
  });

  test('start from absolute zero on a log scale', () => {
    expect(writeScript(scaled(FIGURES.profile)).text).toMatch(/units=\["K", ""],\s+high=50.0/);
  });

  test('bring no scaling to a model that has none', () => {
    const model = buildModel({ mesh: FIELDS.mesh, eta: FIELDS.eta, it: node('histogram', { value: wire('eta') }) });
    expect(writeScript(model).text).not.toContain('Scaling');
  });

  test("keep their meaning in a user's own use of in_units", () => {
    const text = `${writeScript(scaled(heat)).text}celsius = in_units(T, "°C")\n`;
    expect(valuesOf(readScript({ name: 'a.py', text }).model, 'celsius', [[0, 3]])[0][0]).toBeCloseTo(26.85, 9);
  });
});

test('a title is in ASCII, which is all that LavaVu can draw', () => {
  const { text } = writeScript(
    modelWith({ η: node('surface', { value: wire('eta') }), b: node('meshLines', {}, { title: 'Δρ à 5 µm² 🌍' }) }),
  );
  expect(text.match(/(?<=, )title=".*"/g)).toEqual(['title="eta"', 'title="Deltarho a 5 um^2 ?"']);
  expect(
    readScript({ name: 'a.py', text }).model.nodes.find(({ name }) => name === 'η').settings.title,
  ).toBeUndefined();
});

test('a 3D figure is turned, and its slice is a Surface, since a CrossSection draws nothing', () => {
  const settings = { slice: 'x', sliceAt: '0.25' };
  const mesh = node('mesh', { resolution: '(2, 2, 2)' }, { up: 'y' });
  const { text } = writeScript(modelWith({ mesh, it: node('surface', { value: wire('eta') }, settings) }));
  expect(text).toMatch(/objects.Surface\(.*crossSection="x=0.25".*\nshow_view\(it, up="y"\)/s);
  expect(readScript({ name: 'a.py', text }).model.nodes.find(({ name }) => name === 'it')).toMatchObject({ settings });
});

test("a profile keeps the model's surface and vertical, in the script and back", () => {
  const mesh = node('mesh', { resolution: '(2, 2, 2)', surface: 0.75 }, { up: 'y' });
  const { text } = writeScript(modelWith({ mesh, it: node('profile', { 'value.r1': wire('eta') }) }));
  expect(text).toMatch(/surface=0.75,\s+up=1/);
  const { nodes } = readScript({ name: 'a.py', text }).model;
  expect(nodes.find(({ name }) => name === 'mesh')).toMatchObject({ inputs: { surface: 0.75 }, settings: { up: 'y' } });
});
