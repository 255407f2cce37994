import { parser } from '@lezer/python';
import { expect, test } from 'vitest';
import { storeData } from '../../../base/model/data.ts';
import { buildModel, formula, valuesOf } from '../../../testing.ts';
import { readScript } from '../../python/index.ts';
import { writeScript } from '../index.ts';
import { HELPERS } from './helpers/index.ts';
import { underworld2 } from './index.ts';

test.each([...HELPERS])('all that %s calls is its own or a word of the library, so no node can hide it', (_, text) => {
  const called = [];
  parser.parse(text).iterate({
    enter({ name, node: { firstChild } }) {
      if (name === 'CallExpression' && firstChild.name === 'VariableName')
        called.push(text.slice(firstChild.from, firstChild.to));
    },
  });
  const isLocal = (name) => new RegExp(`def (${name}\\(|\\w+\\(.*\\b${name}\\b)|import ${name}`).test(text);
  expect(called.filter((name) => !underworld2.library.has(name) && !isLocal(name))).toEqual([]);
});

test('a helper is known again under another name, but not once it has been changed', () => {
  const { text } = writeScript(buildModel({ fn: formula('2.5'), floor: formula('floor(x)') }));
  const read = (script) => readScript({ name: 'a.py', text: script }).model;
  expect(text).toContain('floor = floor_(x)');
  expect(read(text).nodes.find(({ name }) => name === 'floor').settings.text).toBe('floor(x)');
  expect(valuesOf(read(text.replace('nearest - 1.0', 'nearest - 5.0')), 'floor', [[1.75, 0]])).toEqual([[-3]]);
});

test('a large grid reads back as one node, from beside the script or from a script that stands alone', () => {
  const data = {};
  const cells = Array.from({ length: 40 * 40 }, (_, i) => [i % 40, Math.floor(i / 40), Math.sin(i)]);
  const table = storeData(data, { source: 'relief.xyz', columns: 3, values: Float64Array.from(cells.flat()) });
  const model = buildModel({ relief: { type: 'grid', settings: { table } } }, { data });
  const { text, files } = writeScript(model, { isStandalone: true });
  const again = readScript({ name: 'a.py', text }).model;
  expect([writeScript(model).files.length, files.length]).toEqual([1, 0]);
  expect(again.nodes.find(({ name }) => name === 'relief').type).toBe('grid');
  expect(valuesOf(again, 'relief', [[7.3, 21.9]])).toEqual(valuesOf(model, 'relief', [[7.3, 21.9]]));
});
