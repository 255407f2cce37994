// Scripts that invite a guess. Each gives the number that Python and Underworld 2.16 gave, or says why it cannot.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { applyFix } from '../engine/graph/edit/add.ts';
import { folderOnDisk, openPath } from '../engine/io/open/disk.ts';
import { importScript } from '../engine/io/open/script.ts';
import { withValue } from '../engine/service/api/address.ts';
import { problemsOf, valuesOf } from '../engine/testing.ts';

const pathOf = (name: string) => join(import.meta.dirname, 'meaning', name);
const open = (name: string) => openPath(pathOf(name));

test.each([
  ['wide_elements.py', [0.3, -0.05], 7.061572550068635],
  ['random_damage.py', [0.3, -0.45], 2.5],
  ['celsius.py', [1, 0.5], 226.85],
  ['integrand_replaced.py', [1, 0.5], 3],
  ['load_interpolated.py', [1, 0.5], 1.5],
  ['trailing_comma.py', [1, 0.5], 9],
  ['widget.py', [0.5, 0.25], 0.5],
  ['folder_exists.py', [1, 0.5], 30],
  ['has_length.py', [1, 0.5], 7],
  ['reduced_copy.py', [1, 0.5], 8],
  ['guarded_import.py', [1, 0.5], 7],
  ['read_in_print.py', [1, 0.5], 7],
  ['run_magic.ipynb', [1, 0.5], 7],
  ['loop_reads_itself.py', [1, 0.5], 3],
  ['shared_dict.py', [0.5, 0.25], 3.5],
  ['last_turn_wins.py', [0.5, 0.25], 100],
])('%s at %j is %d', async (name, point, wanted) => {
  expect(valuesOf((await open(name)).model, 'out', [point])[0][0]).toBeCloseTo(wanted, 9);
});

test.each([
  ['arguments.py', 'argparse'],
  ['stale_default.py', 'configparser'],
  ['numpy_division.py', 'divides by 0'],
])('%s gives a placeholder that names its cause', async (name, cause) => {
  const { model } = await open(name);
  expect(() => valuesOf(model, 'out', [[1, 0.5]])).toThrow(new RegExp(`${cause}.*fill it in`));
});

test.each(['unused_z.py', 'length_over_length.py'])('%s has nothing to report', async (name) => {
  const { model, skipped, warnings } = await open(name);
  expect([...problemsOf(model), ...skipped, ...warnings]).toEqual([]);
});

test('a branch that is not taken, but fails where Underworld tries it, is warned of', async () => {
  expect(problemsOf((await open('untaken_branch.py')).model)).toMatchObject([
    { node: 'out', severity: 'warning', message: expect.stringContaining('tries every branch') },
  ]);
});

test('a law that the last turn of a loop chooses is warned of, and can become a conditional', async () => {
  const { model } = await open('last_turn_wins.py');
  const [problem, ...others] = problemsOf(model);
  expect([problem.node, problem.severity, others]).toEqual(['law', 'warning', []]);
  applyFix(model, problem.fixes[0]);
  expect(
    valuesOf(model, 'out', [
      [0.5, 0.25],
      [0.5, 0.75],
    ]),
  ).toEqual([[0.5], [100]]);
  expect(problemsOf(model)).toEqual([]);
});

test('groups that would expand past the limit are counted, and not expanded', async () => {
  const [problem] = problemsOf((await open('nested_groups.json')).model);
  expect(problem.code).toBe('too-large');
  expect(problem.message).not.toContain('1,000,001');
});

test('a slider is a pinned Constant with its range', async () => {
  const { nodes } = (await open('widget.py')).model;
  expect(nodes.find(({ name }) => name === 'level')).toMatchObject({
    type: 'constant',
    inputs: { value: 0.25 },
    settings: { pinned: true, from: '0', to: '1' },
  });
});

test('random numbers are said to be a draw of their own, and can be set by name', async () => {
  const { model, warnings } = await open('random_damage.py');
  expect(warnings).toMatchObject([{ line: 17, reason: expect.stringContaining('own draw') }]);
  const strains = new Set(valuesOf(withValue(model, 'random', 0.5), 'plasticStrain', 'swarm').flat());
  expect([...strains].toSorted()).toEqual([0, 0.05]);
});

test('whether a folder is there is not answered for a script that comes alone', async () => {
  const { model } = await importScript('alone.py', readFileSync(pathOf('folder_exists.py'), 'utf8'), () => undefined);
  expect(() => valuesOf(model, 'out', [[1, 0.5]])).toThrow('whether there is a data');
});

const [setUp, ...idioms] = readFileSync(pathOf('idioms.py'), 'utf8').split(/^# %% /m);
const answers = JSON.parse(readFileSync(pathOf('idioms.json'), 'utf8'));

const parts = idioms.map((text) => text.split(/\n(.*)/s));

async function numberLeftBy(code: string) {
  const text = `${setUp}${code}out = fn.misc.constant(float(k))`;
  const { model } = await importScript('idiom.py', text, folderOnDisk(pathOf('idiom.py')));
  return valuesOf(model, 'out')[0][0];
}

test.each(parts.filter(([title]) => !title.endsWith('?')))('%s', async (title, code) => {
  expect(await numberLeftBy(code)).toBeCloseTo(answers[title], 9);
});

test.each(parts.filter(([title]) => title.endsWith('?')))('%s is not guessed at', async (_, code) => {
  await expect(numberLeftBy(code)).rejects.toThrow('fill it in');
});
