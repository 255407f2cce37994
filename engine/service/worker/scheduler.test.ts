import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { ModelError } from '../../base/model/problem.ts';
import { emptyModel } from '../../base/model/types.ts';
import { need, quickResource } from '../../compute/runtime/resource.ts';
import { transferring } from '../../compute/runtime/transfer.ts';
import { immediate } from '../queries/query.ts';
import { Scheduler } from './scheduler.ts';

let now = 0;
beforeEach(() => void vi.spyOn(performance, 'now').mockImplementation(() => now));
afterEach(() => vi.restoreAllMocks());

/** Takes `ms` on the test's clock, and gives the title of the model that it began on. */
function* slow(session, ms) {
  const { title } = session.model;
  for (let done = 1; done <= ms; done++) {
    now++;
    yield { fraction: done / ms };
  }
  return title;
}

function start(queries = {}) {
  const posted = [];
  let deferred;
  let version = 0;
  let id = 0;
  const scheduler = new Scheduler(
    { slow, ...queries },
    {
      post: (message, transfer) => posted.push(structuredClone(message, { transfer })),
      defer: (callback) => (deferred = callback),
    },
  );
  const worker = {
    posted,
    answers: () => posted.filter(({ type }) => type === 'answer'),
    edit: (title, data = {}, dataKeys = Object.keys(data)) =>
      scheduler.receive({ type: 'model', version: ++version, model: { ...emptyModel(), title, data }, dataKeys }),
    subscribe: (query, args, priority = 'visible') =>
      scheduler.receive({ type: 'subscribe', id: ++id, query, args, priority }),
    unsubscribe: (which) => scheduler.receive({ type: 'unsubscribe', id: which }),
    async turns(count = Infinity) {
      for (let turn = 0; turn < count && deferred; turn++) {
        const callback = deferred;
        deferred = undefined;
        callback();
        await new Promise(setImmediate);
      }
    },
  };
  worker.edit('first');
  return worker;
}

test('a query is answered once for each model, until it is dropped', async () => {
  const worker = start();
  worker.subscribe('slow', 3);
  await worker.turns();
  worker.edit('second');
  await worker.turns();
  worker.unsubscribe(1);
  worker.edit('third');
  await worker.turns();
  expect(worker.answers().map(({ version, answer, ms }) => [version, answer.result, ms])).toEqual([
    [1, 'first', 3],
    [2, 'second', 3],
  ]);
});

test('superseded work is abandoned within 50 ms, and models that queue up are passed over', async () => {
  const begun = [];
  const worker = start({ long: (session) => (begun.push([session.model.title, now]), slow(session, 1000)) });
  worker.subscribe('long');
  for (let edit = 0; edit < 8; edit++) {
    await worker.turns(3);
    worker.edit('passed over');
    worker.edit(`edit ${edit}`);
    const editedAt = now;
    while (begun.at(-1)[0] !== `edit ${edit}`) await worker.turns(1);
    expect(begun.at(-1)[1] - editedAt).toBeLessThan(40);
  }
  await worker.turns();
  expect(begun).toHaveLength(9);
  expect(worker.answers().map(({ answer }) => answer.result)).toEqual(['edit 7']);
});

test('edits that come faster than an answer do not starve it, and a new query never sees an old model', async () => {
  const worker = start();
  worker.subscribe('slow', 20);
  for (let edit = 0; edit < 12; edit++) {
    await worker.turns(1);
    worker.edit(`edit ${edit}`);
  }
  expect(worker.answers().length).toBeGreaterThanOrEqual(2);
  worker.subscribe('slow', 1, 'immediate');
  await worker.turns();
  expect(worker.answers().filter(({ id }) => id === 2)).toMatchObject([{ answer: { result: 'edit 11' } }]);
});

test('urgent work goes first, and slow work does not hold up its equals', async () => {
  const worker = start({ loaded: async (session, ms) => slow(session, ms) });
  worker.subscribe('slow', 5, 'background');
  worker.subscribe('slow', 300);
  worker.subscribe('slow', 10);
  worker.subscribe('loaded', 1, 'immediate');
  await worker.turns();
  expect(worker.answers().map(({ id }) => id)).toEqual([4, 3, 2, 1]);
});

test('a resource whose key stays the same is not built or sent again, and what it used stays cached', async () => {
  const make = vi.fn<() => Float64Array>(() => new Float64Array(1));
  let cache;
  const worker = start({
    keyed({ runtime }) {
      cache = runtime.cache;
      return { key: 'same', build: () => need(quickResource('used', make)) };
    },
  });
  worker.subscribe('keyed');
  await worker.turns();
  const use = vi.spyOn(cache, 'use');
  worker.edit('second');
  await worker.turns();
  expect(worker.answers().map(({ answer }) => answer.status)).toEqual(['done', 'unchanged']);
  expect(make).toHaveBeenCalledOnce();
  expect(use).toHaveBeenCalledWith(new Set(['used']));
});

test('every kind of failure is an answer, and stops no other query', async () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  const worker = start({
    mistake() {
      throw new ModelError('no such key', { node: 'density' });
    },
    unloadable: () => Promise.reject(new TypeError('offline')),
    unsendable: () => immediate(() => 0),
  });
  for (const query of ['mistake', 'unloadable', 'unsendable', 'slow']) worker.subscribe(query, 1);
  await worker.turns();
  expect(worker.answers().map(({ answer }) => answer)).toMatchObject([
    { status: 'failed', problem: { node: 'density', message: 'no such key' } },
    { status: 'failed', problem: { message: expect.stringContaining('offline') } },
    { status: 'failed', problem: { message: expect.stringContaining('no fault of the model') } },
    { status: 'done' },
  ]);
  expect(logged).toHaveBeenCalledTimes(2);
});

test('progress shows after half a second of work, however many queries share it, and is withdrawn', async () => {
  const worker = start();
  const progress = () => worker.posted.filter(({ type }) => type === 'progress').map((message) => message.progress);
  worker.subscribe('slow', 400);
  await worker.turns();
  expect(progress()).toEqual([]);
  worker.subscribe('slow', 400, 'background');
  worker.edit('second');
  await worker.turns();
  expect(progress()).toMatchObject([{ fraction: expect.closeTo(0.26, 1) }, {}, {}, undefined]);
});

test('a query that reads a file shows its progress before it gives its work', async () => {
  const worker = start({
    async read(_session, _args, onProgress) {
      await Promise.resolve();
      for (const fraction of [0.25, 0.75]) {
        now += 400;
        onProgress({ fraction });
      }
      return immediate(null);
    },
  });
  worker.subscribe('read');
  await worker.turns();
  expect(worker.posted.map(({ type, progress }) => progress?.fraction ?? type)).toEqual([0.75, 'answer', 'progress']);
});

test('data blocks are kept from model to model, and results are transferred', async () => {
  const copy = new Float64Array(1);
  const worker = start({
    read({ model }) {
      copy.set(model.data.kept.values);
      return immediate(transferring({ copy, keys: Object.keys(model.data) }, [copy]));
    },
  });
  const block = { source: 'a.csv', columns: 1, values: Float64Array.of(7) };
  worker.edit('second', { kept: block, dropped: block });
  worker.edit('third', {}, ['kept']);
  worker.subscribe('read');
  await worker.turns();
  expect(worker.answers()[0].answer.result).toEqual({ copy: Float64Array.of(7), keys: ['kept'] });
  expect(copy.byteLength).toBe(0);
});
