import { parser } from '@lezer/python';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildModel, formula, wire } from '../../../testing.ts';
import { writeNotebook, writeScript } from '../index.ts';

const PIECES = [
  '"',
  '"""',
  "'",
  '\\',
  '\n',
  '\r',
  '\f',
  '\0',
  '\u0001',
  '\u2028',
  '\u202e',
  '\ud800',
  '#',
  ')',
  '{',
  '}',
  ';',
  ' ',
  '<b>',
  'coding: utf-7',
  'fn.input()[0]',
  '{value}',
  '$&',
  'ｆn',
  'if',
];
const hostile = fc
  .array(fc.constantFrom(...PIECES, 'attack()'), { minLength: 1, maxLength: 6 })
  .map((parts) => `${parts.join('')}attack()`);

/** A model with the same text wherever a user can type, even where the editor would refuse it. */
function modelWith(text) {
  const group = buildModel({
    [text]: { type: 'groupInput', inputs: { value: 1 } },
    out: { type: 'groupOutput', inputs: { value: wire(text) } },
  });
  return buildModel(
    {
      mesh: { type: 'mesh', settings: { periodic: text } },
      [text]: { ...formula('x'), note: text },
      use: { type: 'group', settings: { group: text } },
      typed: { type: 'constant', inputs: { value: text } },
      missing: { type: 'placeholder', settings: { reason: text } },
      [`${text}2`]: { type: 'placeholder' },
      unknown: { type: text },
      sticky: { type: 'note', settings: { text } },
      picture: { type: 'surface', inputs: { value: wire(text) }, settings: { title: text, label: text } },
      chart: { type: 'profile', inputs: { 'value.r1': wire(text) }, settings: { title: text, labels: [text] } },
      [`${text}3`]: { type: 'histogram', inputs: { value: 1 }, settings: { title: text, label: text } },
      lines: { type: 'meshLines', settings: { colour: text } },
    },
    { title: text, description: text, scaling: { time: text }, groups: [{ name: text, nodes: group.nodes }] },
  );
}

function expectOnlyText(python) {
  const faults = [];
  parser.parse(python).iterate({
    enter({ type, name, from }) {
      if (type.isError || (name === 'CallExpression' && python.startsWith('attack()', from)))
        faults.push(python.slice(from, from + 40));
    },
  });
  expect(faults).toEqual([]);
  expect(python).not.toMatch(/[^\P{Cc}\n]|[\p{Cs}\p{Zl}\p{Bidi_Control}]/u);
}

test('nothing that a user types becomes code', () => {
  fc.assert(
    fc.property(hostile, (text) => {
      const script = writeScript(modelWith(text)).text;
      expectOnlyText(script);
      expect(script).toMatch(/^"""/);
      const { cells } = JSON.parse(writeNotebook(modelWith(text)).text);
      const sourceOf = (type) =>
        cells.flatMap(({ cell_type, source }) => (cell_type === type ? [...source, '\n'] : [])).join('');
      expectOnlyText(sourceOf('code'));
      expect(sourceOf('markdown')).not.toMatch(/[<[$]/);
    }),
    { seed: 4, numRuns: 25 },
  );
});

test('names that Python takes to be the same stay apart', () => {
  const { text } = writeScript(buildModel({ '\u00b5': formula('1'), '\u03bc': formula('2'), ｆn: formula('sin(x)') }));
  const assigned = [...text.matchAll(/^(\S+) = /gm)].map(([, name]) => name.normalize('NFKC'));
  expect(new Set([...assigned, 'fn']).size).toBe(5);
});
