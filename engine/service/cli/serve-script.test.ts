import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { parseModel } from '../../base/model/file.ts';
import { fingerprintOf } from '../../io/open/source.ts';
import { ServedScript } from './serve-script.ts';
import { startServer } from './serve.ts';

const folder = mkdtempSync(join(tmpdir(), 'lithograph-'));
const path = join(folder, 'model.py');
const TEXT = 'from params import width\na = 2. * width\n';
writeFileSync(join(folder, 'index.html'), 'the page');
writeFileSync(path, TEXT);

const script = new ServedScript(path);
const { server, url } = await startServer(folder, await script.read(), 0, undefined, script);
const { origin, searchParams } = new URL(url);
const address = (key = searchParams.get('key')) => `${origin}/script?key=${key}`;

afterAll(() => {
  server.closeAllConnections();
  server.close();
  rmSync(folder, { recursive: true });
});

it('tells of a new reading when a module that it lacked appears', async () => {
  const events = (await fetch(`${address()}&events`)).body.pipeThrough(new TextDecoderStream()).getReader();
  expect((await events.read()).value).toContain('missing-module');
  writeFileSync(join(folder, 'params.py'), 'width = 3.');
  while ((await events.read()).value.includes('missing-module'));
  await events.cancel();
  const { nodes } = parseModel(await (await fetch(address())).text());
  expect(nodes.find(({ name }) => name === 'width').inputs.value).toBe(3);
});

it('writes only with the secret, from its own page, and over the version that the page has', async () => {
  const headers = { Origin: origin, 'If-Match': `"${fingerprintOf(Buffer.from(TEXT))}"` };
  const put = async (to, more = {}) =>
    (await fetch(to, { method: 'PUT', body: 'a = 1.', headers: { ...headers, ...more } })).status;
  expect([
    await put(address('0'.repeat(32))),
    await put(address(), { Origin: 'null' }),
    await put(address(), { 'If-Match': '"older"' }),
    await put(`${origin}/params.py?key=${script.secret}`),
    (await fetch(address(''))).status,
  ]).toEqual([403, 403, 412, 405, 403]);
  expect(readFileSync(path, 'utf8')).toBe(TEXT);
  expect(await put(address())).toBe(200);
  expect(readFileSync(path, 'utf8')).toBe('a = 1.');
});
