// Each snippet follows `setup.py` and fills T, V or M. The numbers beside it are those that Underworld 2.16 left there.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { NO_FILES } from '../engine/io/python/core/files.ts';
import { readScript } from '../engine/io/python/index.ts';
import { valuesOf } from '../engine/testing.ts';

const FOLDER = join(import.meta.dirname, 'snippets');
const EMPTY_FOLDER = { ...NO_FILES, list: () => undefined };
const PLACES = { T: 'mesh', V: 'mesh', M: 'swarm' };
const contents = (name: string) => readFileSync(join(FOLDER, name), 'utf8');

describe.each(readdirSync(FOLDER).filter((name) => name.endsWith('.json')))('%s', (file) => {
  const answers: Record<string, Record<string, number[]>> = JSON.parse(contents(file));
  const snippets = contents(file.replace(/json$/, 'py'))
    .split(/^# %% /m)
    .slice(1)
    .map((text) => [text.slice(0, text.indexOf('\n')), text.slice(text.indexOf('\n'))]);

  test.each(snippets)('%s', (title, code) => {
    const { model, skipped } = readScript({
      name: 'snippet.py',
      text: contents('setup.py') + code,
      files: EMPTY_FOLDER,
    });
    expect(
      skipped
        .filter((each) => each.code !== 'passed-over')
        .map(({ reason }) => reason)
        .join('\n'),
    ).toBe('');
    for (const [name, place] of Object.entries(PLACES)) {
      const values = valuesOf(model, name, place).flat();
      const wanted = answers[title][name] ?? values.map(() => 0);
      expect(values, name).toEqual(wanted.map((value) => expect.closeTo(value, 9)));
    }
    // Only a snippet that is marked so may be tied to this resolution.
    expect(!title.endsWith('(data)') && model.nodes.some(({ type }) => type === 'data'), 'kept as data').toBe(false);
  });
});
