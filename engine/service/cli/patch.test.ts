import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { applyPatch } from 'diff';
import { afterAll, beforeEach, expect, it } from 'vitest';
import { command } from './testing.ts';

const folder = mkdtempSync(join(tmpdir(), 'lithograph-'));
const [script, out] = ['model.py', 'out.py'].map((name) => join(folder, name));
const TEXT = [
  'from underworld.scaling import units as u',
  'import params',
  'depth = 660. * u.km  # transition',
  'Ra = 1e4',
  'k = 2. * params.width',
  '',
].join('\r\n');
const PATCHED = TEXT.replace('660.', '410.').replace('1e4', '1e6');
const SET = ['--set', 'depth=410km', '--set', 'Ra=1000000'];

writeFileSync(join(folder, 'params.py'), 'width = 3.');
beforeEach(() => {
  writeFileSync(script, TEXT);
  rmSync(out, { force: true });
});
afterAll(() => rmSync(folder, { recursive: true }));

it('prints a diff that applies, and writes nothing', async () => {
  const { status, out: diff } = await command('patch', script, ...SET);
  expect([status, applyPatch(TEXT, diff), readFileSync(script, 'utf8')]).toEqual([0, PATCHED, TEXT]);
});

it('writes a copy, or the script itself', async () => {
  expect(await command('patch', script, ...SET, '--out', out)).toEqual({ status: 0, out: '', err: '' });
  expect([readFileSync(out, 'utf8'), readFileSync(script, 'utf8')]).toEqual([PATCHED, TEXT]);
  await command('patch', script, ...SET, '--in-place');
  expect(readFileSync(script, 'utf8')).toBe(PATCHED);
});

it.each([
  [['--set', 'Rb=1'], 2, 'there is no node named Rb'],
  [['--set', 'Ra=1', '--set', 'width=4'], 1, 'it is set in params.py'],
  [['--set', 'depth=410'], 2, 'give a unit: "410 km"'],
  [['--set', 'depth=4 s'], 2, 'cannot be "4 s"'],
  [['--set', 'Ra=1', '--in-place'], 2, 'only one of'],
  [[], 2, 'needs --set'],
])('refuses %j, and writes nothing', async (args, status, message) => {
  expect(await command('patch', script, ...args, '--out', out)).toMatchObject({
    status,
    err: expect.stringContaining(message),
  });
  expect([existsSync(out), readFileSync(script, 'utf8')]).toEqual([false, TEXT]);
});
