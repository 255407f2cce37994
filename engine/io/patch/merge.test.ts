import { expect, it } from 'vitest';
import { boxOf, overlap } from '../../graph/edit/boxes.ts';
import { changesOf } from './changes.ts';
import { listingOf } from './listing.ts';
import { mergeReading, unfinishedIn } from './merge.ts';
import { changing, IMPORTS, open, setting } from './testing.ts';

const script = (a = '1.', b = '2.', more = '') =>
  `${IMPORTS}mesh = uw.mesh.FeMesh_Cartesian()\na = ${a}\nb = ${b}\nf = a * fn.input()[0] + b\n${more}`;
const nodeIn = (model, name) => model.nodes.find((node) => node.name === name);
const valuesIn = (model) => ['a', 'b'].map((name) => nodeIn(model, name).inputs.value);

it("keeps the page's layout, sliders and edits beside the script's changes", async () => {
  const moved = changing('b', () => ({ position: { x: -500, y: 7 }, settings: { pinned: true, to: '9' } }));
  const ours = moved(setting('a', '5')(await open(script())));
  const { model, conflicts } = mergeReading(ours, await open(script('1.', '3.', 'g = 2. * b * f')));
  expect([valuesIn(model), conflicts, changesOf(model).map(({ name }) => name)]).toEqual([['5', 3], [], ['a']]);
  expect(nodeIn(model, 'b')).toMatchObject({ position: { x: -500, y: 7 }, settings: { pinned: true, to: '9' } });
  const added = boxOf(nodeIn(model, 'g'), model);
  expect(['mesh', 'a', 'b', 'f'].filter((name) => overlap(boxOf(nodeIn(model, name), model), added))).toEqual([]);
});

it('finds a conflict only where both have changed one thing, each in its own way', async () => {
  const ours = setting('b', '4')(setting('a', '5')(await open(script())));
  const theirs = await open(script('6.', '4.'));
  expect(mergeReading(ours, theirs).conflicts).toEqual(['a (5 in the page, and 6 in the script)']);
  expect(valuesIn(mergeReading(ours, theirs, 'page').model)).toEqual(['5', 4]);
  expect(valuesIn(mergeReading(ours, theirs, 'script').model)).toEqual([6, 4]);
});

it('does not lose an edit to what the script has dropped', async () => {
  const ours = setting('c', '5')(await open(script('1.', '2.', 'c = 1.')));
  const { model, conflicts } = mergeReading(ours, await open(script()));
  expect([conflicts, nodeIn(model, 'c').inputs.value]).toEqual([['c'], '5']);
});

it.each([
  ['(1. +', 6],
  ['visc', 6],
  ['4.', undefined],
])('takes a = %s for half typed at line %s', async (text, line) => {
  const [before, after] = await Promise.all(['1.', text].map((a) => open(script(a, '2.', 'old = (\n'))));
  expect(unfinishedIn(after.source, before.source)?.line).toBe(line);
});

it("lists a notebook's code, with each node's rows and those that were not read", async () => {
  const cells = [
    `${IMPORTS}mesh = uw.mesh.FeMesh_Cartesian(\n  elementRes=(4, 4))`,
    'corners = np.array([(0., 0.), (1., 0.), (1., 1.)])\nshape = fn.shape.Polygon(corners)\nk = eval("1")',
  ].map((source) => ({ cell_type: 'code', source }));
  const { source } = await open(JSON.stringify({ cells }), 'model.ipynb');
  const { text, numbers, lines, owners, skipped } = listingOf(source);
  expect(text.split('\n')[7]).toBe('# %% cell 2');
  expect(numbers.slice(6, 9)).toEqual([6, undefined, 1]);
  expect(lines.get('mesh')).toEqual([[6, 7]]);
  expect([7, 9, 10].map((row) => owners.get(row))).toEqual(['mesh', 'shape', 'shape']);
  expect(skipped).toMatchObject([{ row: 11, cell: 2, line: 3 }]);
});
