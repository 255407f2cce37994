import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { storeData } from '../../../base/model/data.ts';
import { parseModel } from '../../../base/model/file.ts';
import { printFormula } from '../../../graph/formula/print.ts';
import { Session } from '../../../graph/lowering/session.ts';
import { buildModel, formula, problemsOf, valuesOf, wire } from '../../../testing.ts';
import { importScript } from '../../open/script.ts';
import { readScript } from '../../python/index.ts';
import { writeNotebook, writeScript } from '../index.ts';

const readBack = (model) => readScript({ name: 'model.py', text: writeScript(model).text });

const isClose = (a, b) => Object.is(a, b) || Math.abs(a - b) <= 1e-11 * Math.max(Math.abs(a), 1e-3);

/** The names whose values differ between two models at some points. */
function differing(before, after, names, points) {
  return names.filter((name) => {
    const [wanted, got] = [before, after].map((model) => valuesOf(model, name, points).flat());
    return wanted.length !== got.length || !wanted.every((value, i) => isClose(value, got[i]));
  });
}

const EXAMPLES = new URL('../../../../public/examples/', import.meta.url);

test.each(readdirSync(EXAMPLES).filter((file) => file.endsWith('.json')))(
  '%s reads back with its names and numbers',
  (file) => {
    const model = parseModel(readFileSync(new URL(file, EXAMPLES), 'utf8'));
    const { model: again, skipped } = readBack(model);
    expect([writeScript(model).leftOut, skipped]).toEqual([[], []]);
    expect(again).toMatchObject({ title: model.title, description: model.description });

    const session = new Session(model);
    const { min, max } = session.place(model.nodes.find(({ type }) => type === 'mesh').name).grid;
    const points = [0.37, 0.83].map((fraction) => min.map((low, axis) => low + fraction * (max[axis] - low)));
    const names = model.nodes
      .map(({ name }) => name)
      .filter((name) => {
        const { value } = session.lowering.lower(name, { dimension: min.length });
        return value?.kind === 'function' && !value.swarm;
      });
    expect(names).not.toEqual([]);
    expect(differing(model, again, names, points)).toEqual([]);
  },
);

const call = (type, inputs) => fc.record({ type, inputs: fc.record(inputs) });
const { scalar } = fc.letrec((tie) => ({
  scalar: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(wire('k'), wire('fn'), wire('x'), 0, 2, -0.5),
    call(fc.constantFrom('add', 'subtract', 'multiply', 'divide', 'power', 'min', 'max'), {
      a: tie('scalar'),
      b: tie('scalar'),
    }),
    call(fc.constantFrom('negate', 'sqrt', 'abs', 'tanh'), { value: tie('scalar') }),
    call(fc.constant('double'), { value: tie('test') }),
    call(fc.constant('conditional'), {
      'when.r1': tie('test'),
      'then.r1': tie('scalar'),
      otherwise: tie('scalar'),
    }).map((made) => ({ ...made, rows: ['r1'] })),
  ),
  test: fc.oneof(
    { maxDepth: 2 },
    call(fc.constantFrom('less', 'greaterEqual', 'equals'), { a: tie('scalar'), b: tie('scalar') }),
    call(fc.constantFrom('and', 'or'), { a: tie('test'), b: tie('test') }),
    call(fc.constant('not'), { value: tie('test') }),
  ),
}));

test('any mixture of numbers and functions reads back with the same values', () => {
  fc.assert(
    fc.property(scalar, (term) => {
      const model = buildModel({
        k: { type: 'constant', inputs: { value: 3 } },
        fn: formula('y - 0.5'),
        f: formula(printFormula(term), { k: wire('k'), fn: wire('fn') }),
      });
      expect(problemsOf(model)).toEqual([]);
      expect(
        differing(
          model,
          readBack(model).model,
          ['f'],
          [
            [0.25, 0.125],
            [2, 0.75],
          ],
        ),
        writeScript(model).text,
      ).toEqual([]);
    }),
    { seed: 4, numRuns: 150 },
  );
});

test('the places and the extremes that a group gives read back', () => {
  const output = (value, kind = 'function') => ({ type: 'groupOutput', inputs: { value }, settings: { kind } });
  const { nodes } = buildModel({
    cells: { type: 'submesh' },
    wall: { type: 'wall' },
    slope: formula('x + 2*y'),
    range: { type: 'minMax', inputs: { value: wire('slope') } },
    same: output(wire('range')),
    peak: output(wire('range', 'atMax')),
    inner: output(wire('cells'), 'mesh'),
    top: output(wire('wall'), 'indexSet'),
  });
  const model = buildModel(
    {
      mesh: { type: 'mesh', inputs: { resolution: '(2, 2)' } },
      parts: { type: 'group', settings: { group: 'parts' } },
      area: { type: 'integral', inputs: { value: wire('parts'), over: wire('parts', 'inner') } },
      nodes: { type: 'count', inputs: { value: 1 } },
      many: formula('n if x > 0 else int(0)', { n: wire('nodes', 'count') }),
      length: { type: 'integral', inputs: { over: wire('parts', 'top') } },
      at: { type: 'evaluate', inputs: { value: wire('parts', 'peak'), 'at.r1': '(0.5, 0.5)' } },
    },
    { groups: [{ name: 'parts', nodes }] },
  );
  expect(writeScript(model).text).toContain('parts_inner.generator.geometryMesh.integrate(parts)');
  expect(differing(model, readBack(model).model, ['area', 'length', 'at', 'many'], [[0.5, 0.5]])).toEqual([]);
});

test('a column of data on particles reads back from beside the script', async () => {
  const data = {};
  const table = storeData(data, {
    source: 'a.h5',
    columns: 1,
    values: Float64Array.from({ length: 441 }, (_, i) => i),
  });
  const model = buildModel(
    {
      mesh: { type: 'mesh', inputs: { resolution: '(7, 7)' } },
      swarm: { type: 'swarm', inputs: { count: 3 }, settings: { layout: 'Gauss' } },
      rows: { type: 'data', settings: { table } },
      strain: { type: 'swarmVariable', inputs: { value: wire('rows') } },
    },
    { data },
  );
  const { text, files } = writeScript(model);
  const again = await importScript('model.py', text, () => files[0].bytes);
  expect(differing(model, again.model, ['strain'], 'swarm')).toEqual([]);
});

test('a notebook reads back too', () => {
  const model = buildModel({
    k: { type: 'constant', inputs: { value: 3 }, note: 'A gain' },
    f: formula('k**x', { k: wire('k') }),
  });
  const again = readScript({ name: 'model.ipynb', text: writeNotebook(model).text }).model;
  expect(valuesOf(again, 'f', [[2, 0]])).toEqual([[9]]);
  expect(again.nodes.find(({ name }) => name === 'k').note).toBe('A gain');
});
