import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseModel } from '../../../base/model/file.ts';
import { settingsOf } from '../../../graph/declaration/settings.ts';
import { capabilitiesOf, definitionOf } from '../../../graph/nodes/catalogue.ts';
import { buildModel, formula, valuesOf, wire } from '../../../testing.ts';
import { writeNotebook, writeScript } from '../../export/index.ts';
import { readScript } from '../index.ts';

const EXAMPLES = new URL('../../../../public/examples/', import.meta.url);
const example = (file) => parseModel(readFileSync(new URL(file, EXAMPLES), 'utf8'));
const read = (text, name = 'model.py') => readScript({ name, text }).model;
const nodeOf = (model, name) => model.nodes.find((node) => node.name === name);
const withoutFooter = (text) => text.slice(0, text.indexOf('# --- For Lithograph'));

test.each(readdirSync(EXAMPLES).filter((file) => file.endsWith('.json')))(
  '%s exports with no caution, and reads back as the same nodes and the same text',
  (file) => {
    const model = example(file);
    const { text, cautions } = writeScript(model);
    const { model: again, skipped, warnings } = readScript({ name: 'model.py', text });
    expect([cautions, skipped, warnings]).toEqual([[], [], []]);
    expect(writeScript(again).text).toBe(text);

    const computing = ({ nodes }) => nodes.filter((node) => !capabilitiesOf(node).annotation);
    const names = (each) => computing(each).map(({ name }) => name);
    expect(names(again).toSorted()).toEqual(names(model).toSorted());
    const described = (node) => [
      node.type,
      { ...node.settings, ...settingsOf(definitionOf(node.type).settings, node) },
    ];
    const kept = computing(model).filter(({ type }) => {
      const { equation, expand, conditions, literal, family } = definitionOf(type);
      return (equation && expand) || conditions || literal || family === 'Figure';
    });
    expect(kept.map(({ name }) => described(nodeOf(again, name)))).toEqual(kept.map(described));
    const notes = ({ nodes }) => nodes.filter(({ type }) => type === 'note').map(({ settings }) => settings.text);
    expect(notes(again)).toEqual(notes(model));
  },
);

test('a notebook keeps its nodes too', () => {
  const again = read(writeNotebook(example('ocean.json')).text, 'model.ipynb');
  expect(nodeOf(again, 'plate').type).toBe('plateCooling');
});

describe('a geoscience node', () => {
  const model = buildModel(
    {
      mesh: { type: 'mesh', inputs: { min: '(0, -200) km', max: '(200, 0) km', resolution: '(2, 2)' } },
      age: { type: 'constant', inputs: { value: '80 Myr' } },
      T: { type: 'plateCooling', inputs: { age: wire('age') } },
      slab: { type: 'slab', rows: ['r1'], settings: { segments: 'curved' } },
    },
    { scaling: { length: '1 km' } },
  );
  const { text } = writeScript(model);
  const POINTS = [
    [150, -10],
    [100, -60],
  ];
  const typesOf = (again) => ['T', 'slab'].map((name) => nodeOf(again, name).type);

  /** The model of an edited script, which has the numbers that its Python alone gives. */
  function edited(from, to) {
    expect(text).toContain(from);
    const changed = text.replace(from, to);
    const [again, plain] = [changed, withoutFooter(changed)].map((each) => read(each));
    for (const name of ['T', 'slab']) {
      const wanted = valuesOf(plain, name, POINTS).flat();
      expect(valuesOf(again, name, POINTS).flat()).toEqual(wanted.map((value) => expect.closeTo(value, 8)));
    }
    return again;
  }

  test('is not frozen on the branch that its numbers took', () => {
    const again = read(text);
    nodeOf(again, 'age').inputs.value = '1 Myr';
    // So young a plate is a half-space: 1300 erf(10 km / (2 sqrt(1e-6 m²/s × 1 Myr))) °C.
    expect(valuesOf(again, 'T', POINTS)[0][0] - 273.15).toBeCloseTo(1029.5, 0);
  });

  test('takes a number that is changed in its call', () => {
    const again = edited('1300.0', '1400.0');
    expect(typesOf(again)).toEqual(['plateCooling', 'slab']);
    expect(nodeOf(again, 'T').inputs.mantle).toBe('1400 °C');
  });

  test.each([
    ['its body', '2.0 / math.pi', '3.0 / math.pi', ['formula', 'slab']],
    ['a function that it uses', 'fn.math.atan(y / x)', 'fn.math.atan(2.0 * y / x)', ['plateCooling', 'formula']],
    [
      'the surface that its depth is from',
      '# node T:',
      '# node mesh: mesh surface="-5 km"\n# node T:',
      ['formula', 'slab'],
    ],
    ['its footer', 'segments="curved"', 'segments="straight"', ['plateCooling', 'formula']],
    ['the type in its footer', 'T: plateCooling', 'T: adiabat', ['formula', 'slab']],
  ])('is plain Python after a change to %s', (_, from, to, types) => {
    expect(typesOf(edited(from, to)).map((type) => type.replace('conditional', 'formula'))).toEqual(types);
  });
});

test('materials whose particles the script writes to are plain Python', () => {
  const { text } = writeScript(
    buildModel({
      mesh: { type: 'mesh', inputs: { resolution: '(1, 1)' } },
      swarm: { type: 'swarm', inputs: { count: 1 }, settings: { layout: 'Gauss' } },
      rocks: { type: 'materials', rows: ['r1', 'r2'], inputs: { 'density.r2': 7 }, settings: { stored: true } },
      weight: formula('2*density', { density: wire('rocks', 'density') }),
    }),
  );
  expect(nodeOf(read(text), 'rocks').type).toBe('materials');
  expect(valuesOf(read(text.replace('\nweight =', '\nrocks.data[:] = 1\nweight =')), 'weight', 'swarm')).toEqual([
    [14],
  ]);
});

describe('conditions by wall', () => {
  const { text } = writeScript(example('convection.json'));

  test('take a value that is changed in the script', () => {
    const again = read(text.replace('T_walls_bottom.data] = 1.0', 'T_walls_bottom.data] = 2.0'));
    expect(nodeOf(again, 'T_walls')).toMatchObject({ type: 'temperatureWalls', inputs: { bottom: 2, top: 0 } });
  });

  test.each([
    ['a wall of free slip is made to move', 'walls_left.data, 0] = 0.0', 'walls_left.data, 0] = 1.0'],
    ['a wall is let go', 'walls_left + walls_right', 'walls_left'],
    ['a wall is another', '"Left_VertexSet"', '"Right_VertexSet"'],
  ])('are plain Python once %s', (_, from, to) => {
    expect(text).toContain(from);
    expect(nodeOf(read(text.replace(from, to)), 'walls').type).toBe('dirichlet');
  });
});

describe('a second export is the first', () => {
  const mesh = { type: 'mesh', inputs: { resolution: '(2, 2)' } };
  const flow = { type: 'meshVariable', inputs: { value: '(1, 0)' } };
  const swarm = { type: 'swarm', inputs: { count: 1 }, settings: { layout: 'Gauss' } };
  const advector = { type: 'advect', inputs: { velocity: wire('flow') } };
  const listing = (socket, names) => ({
    rows: names.map((_, i) => `r${i + 1}`),
    inputs: Object.fromEntries(names.map((name, i) => [`${socket}.r${i + 1}`, wire(name)])),
  });
  function running(...actions) {
    const { rows, inputs } = listing('action', actions);
    return { type: 'run', rows, inputs: { ...inputs, steps: 2 } };
  }

  function trip(nodes) {
    const { text } = writeScript(buildModel({ mesh, ...nodes }));
    const again = read(text);
    expect(writeScript(again).text).toBe(text);
    return { text, again };
  }

  test("where an extreme of a submesh's variable is taken on a wall", () => {
    const { text } = trip({
      cells: { type: 'submesh' },
      p: { type: 'meshVariable', inputs: { mesh: wire('cells'), value: 2 } },
      top: { type: 'wall' },
      range: { type: 'minMax', inputs: { value: wire('p'), over: wire('top') } },
      twice: formula('2*most', { most: wire('range', 'max') }),
    });
    expect(text).toContain('evaluate(own_nodes(top))');
  });

  test('where == has long operands', () => {
    const { text, again } = trip({ same: formula('1 if sqrt(x * x + y * y + 2) == sqrt(x * y + y * x + 2) else 0') });
    expect(text).toContain('same_a =');
    expect(nodeOf(again, 'same').settings.text).toContain('==');
  });

  test('where nodes are left out, whose comments a note keeps', () => {
    const { again } = trip({ broken: formula('1 +'), twice: formula('2 * broken', { broken: wire('broken') }) });
    expect(nodeOf(again, 'note').settings.text).toContain('twice is left out');
  });

  test('where a function limits the time step', () => {
    const { again } = trip({
      flow,
      swarm,
      advector,
      heights: { type: 'minMax', inputs: { value: wire('height'), over: wire('swarm') } },
      height: formula('y'),
      highest: formula('top', { top: wire('heights', 'max') }),
      limit: formula('0.5 if highest < 0.25 else highest', { highest: wire('highest') }),
      pace: { type: 'timeStep', ...listing('limit', ['limit']) },
      run: running('pace', 'advector'),
    });
    expect(nodeOf(again, 'pace').inputs['limit.r1']).toEqual(wire('limit'));
  });

  describe('where an int variable that changes is wanted as doubles', () => {
    const nodes = {
      flow,
      swarm,
      advector,
      phase: { type: 'swarmVariable', inputs: { value: 1 }, settings: { type: 'int' } },
      later: formula('double(phase) + 1', { phase: wire('phase') }),
      change: { type: 'update', inputs: { variable: wire('phase'), value: wire('later') } },
      pace: { type: 'timeStep', rows: ['r1'], inputs: { 'limit.r1': wire('advector', 'stableStep') } },
      run: running('pace', 'advector', 'change'),
    };
    const REFILL = '    phase_as_double.data[:] = phase.evaluate(swarm)\n';

    test('and its copy follows each change', () => {
      const { text, again } = trip(nodes);
      expect(text).toContain(`    phase.data[:] = later.evaluate(swarm)\n${REFILL}`);
      expect(nodeOf(again, 'phase_as_double')).toBeUndefined();
    });

    test('but a copy that is left behind is a variable', () => {
      const again = read(writeScript(buildModel({ mesh, ...nodes })).text.replace(REFILL, ''));
      expect(nodeOf(again, 'phase_as_double').type).toBe('swarmVariable');
    });
  });
});
