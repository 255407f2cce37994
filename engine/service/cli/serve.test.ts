import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { request, type RequestOptions } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, expect, it } from 'vitest';
import { parseModel } from '../../base/model/file.ts';
import { buildModel } from '../../testing.ts';
import { startServer } from './serve.ts';

const folder = mkdtempSync(join(tmpdir(), 'lithograph-'));
const app = join(folder, 'app');
mkdirSync(app);
writeFileSync(join(app, 'index.html'), 'the page');
writeFileSync(join(folder, 'beside.txt'), 'not for the page');

const output = join(folder, 'output');
mkdirSync(output);
writeFileSync(join(output, 'v.00000.h5'), '0123456789');
writeFileSync(join(output, 'job.log'), 'not a checkpoint');
writeFileSync(join(folder, 'v.00007.h5'), 'outside');
symlinkSync(join(folder, 'v.00007.h5'), join(output, 'v.00001.h5'));

const model = buildModel({ position: { type: 'input' } });
const { server, url } = await startServer(app, { model, skipped: [], warnings: [] }, 0, output);
const port = Number(new URL(url).port);

afterAll(() => {
  server.close();
  rmSync(folder, { recursive: true });
});

const get = (path: string, options: RequestOptions = {}) =>
  new Promise<{ status?: number; body: string }>((resolve, reject) => {
    request({ host: '127.0.0.1', port, path, agent: false, ...options }, async (response) =>
      resolve({ status: response.statusCode, body: await text(response) }),
    )
      .on('error', reject)
      .end();
  });

it('serves the app and the model on the loopback address', async () => {
  expect(server.address()).toMatchObject({ address: '127.0.0.1' });
  expect((await get(`/${new URL(url).search}`)).body).toBe('the page');
  expect(parseModel((await get(`/${new URL(url).searchParams.get('model')}`)).body)).toEqual(model);
});

it.each(['/../beside.txt', '/%2e%2e/beside.txt', '/..%2fbeside.txt', '/%', '/absent.js'])(
  'has nothing at %s',
  async (path) => {
    expect((await get(path)).status).toBe(404);
  },
);

it('answers only reading, and only under a loopback name', async () => {
  expect((await get('/model.json', { headers: { host: 'localhost.example' } })).status).toBe(403);
  expect((await get('/model.json', { headers: { host: 'localhost:9000' } })).status).toBe(200);
  expect((await get('/model.json', { method: 'PUT' })).status).toBe(405);
});

it('lists a folder of results as it grows, and gives parts of its files', async () => {
  const listed = async () => JSON.parse((await get('/results.json')).body).files.map(({ path }) => path);
  expect(await listed()).toEqual(['v.00000.h5']);
  writeFileSync(join(output, 'v.00010.h5'), 'abcdef');
  expect(await listed()).toEqual(['v.00000.h5', 'v.00010.h5']);
  expect((await get('/results.json?path=v.00010.h5&start=2&end=5')).body).toBe('cde');
});

it.each(['../v.00007.h5', join(folder, 'v.00007.h5'), 'v.00001.h5', 'job.log', 'v.00000.h5&start=20'])(
  'has no result at %s',
  async (path) => expect((await get(`/results.json?end=7&path=${path}`)).status).toBe(404),
);

it('gives results only to its own page', async () => {
  expect((await get('/results.json', { headers: { 'sec-fetch-site': 'same-site' } })).status).toBe(403);
});

it('says when its port is taken', () => expect(startServer(app, undefined, port)).rejects.toThrow('is in use'));
