import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { serialiseModel } from '../../base/model/file.ts';
import { loadModel } from '../../index.ts';
import { sinker } from '../../io/checkpoints/testing.ts';
import { loadHdf5 } from '../../io/formats/hdf5/library.ts';
import { readHdf5 } from '../../io/formats/hdf5/read.ts';
import { buildModel } from '../../testing.ts';
import { command } from './testing.ts';

const root = mkdtempSync(join(tmpdir(), 'lithograph-'));
afterAll(() => rmSync(root, { recursive: true }));
const at = (...names) => join(root, ...names);

function saved(name, sketches) {
  writeFileSync(at(name), serialiseModel(buildModel(sketches)));
  return at(name);
}

const CLOSED = saved('closed.json', sinker());
const OPEN = saved('open.json', sinker({ isOpen: true }));
const library = await loadHdf5();
const valuesIn = (...names) => readHdf5(library, readFileSync(at(...names)), '').values;

describe('run --out', () => {
  test('saves every variable, at the interval and at the end, beside what was there', async () => {
    mkdirSync(at('a'));
    writeFileSync(at('a', 'notes.txt'), 'mine');
    expect((await command('run', CLOSED, '--out', at('a'), '--every', '3')).status).toBe(0);
    const each = (step) =>
      'material.#.h5 mesh.#.h5 mesh.#.xdmf p.#.h5 swarm.#.h5 swarm.#.xdmf v.#.h5'.replaceAll('#', step).split(' ');
    expect(readdirSync(at('a')).toSorted()).toEqual(
      ['notes.txt', ...['00000', '00003', '00005'].flatMap(each)].toSorted(),
    );
    const model = await loadModel(CLOSED);
    for (const [name, on] of Object.entries({ v: 'mesh', p: 'cells', material: 'swarm', swarm: 'swarm' }))
      expect(valuesIn('a', `${name}.00003.h5`)).toEqual(model.evaluate(name, { on }, 3).values);
    expect(readFileSync(at('a', 'swarm.00003.xdmf'), 'utf8')).toContain('<Time Value="1.5">');
  });

  test('saves a mesh that moves at each step, from the API too', async () => {
    const model = await loadModel(OPEN);
    for await (const { step } of model.run({ steps: 2, out: at('b'), every: 1 }))
      expect(valuesIn('b', `mesh.0000${step}.h5`)).toEqual(model.evaluate('mesh', undefined, step).values);
    expect(valuesIn('b', 'mesh.00002.h5')).not.toEqual(valuesIn('b', 'mesh.00000.h5'));
  });

  test("refuses to mix with another run's files", async () => {
    mkdirSync(at('c'));
    writeFileSync(at('c', 'swarm.00900.h5'), 'a week on a cluster');
    expect(await command('run', CLOSED, '--out', at('c'))).toMatchObject({
      status: 2,
      err: expect.stringContaining('another run, such as swarm.00900.h5'),
    });
    expect(readdirSync(at('c'))).toEqual(['swarm.00900.h5']);
  });

  test.each([
    [['--every', '2'], 'goes with --out'],
    [['--out', at('d'), '--every', '0'], '1 or more'],
    [['--out', CLOSED], 'it is a file'],
  ])('%#: a wrong call', async (options, words) => {
    expect(await command('run', CLOSED, ...options)).toMatchObject({ status: 2, err: expect.stringContaining(words) });
  });
});

describe('eval --results', () => {
  const work = (...options) => command('eval', CLOSED, '--node', 'work', '--format', 'json', ...options);

  test('gives what the run gave, and names the steps that there are', async () => {
    await command('run', CLOSED, '--out', at('e'), '--every', '2');
    expect(await work('--results', at('e'), '--step', '4')).toEqual(await work('--step', '4'));
    expect(await work('--results', at('e'), '--step', 'end')).toEqual(await work('--step', '5'));
    for (const options of [['--step', '3'], []])
      expect(await work('--results', at('e'), ...options)).toMatchObject({
        status: 2,
        err: expect.stringContaining('0, 2, 4, 5'),
      });
  });

  test('a folder with no checkpoints is a wrong call', async () => {
    mkdirSync(at('f'));
    for (const folder of [at('f'), at('nowhere')])
      expect((await work('--results', folder, '--step', '0')).status).toBe(2);
  });
});
