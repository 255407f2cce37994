import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { buildModel } from '../../engine/testing.ts';
import { emptyModel } from '../../engine/web/model.ts';
import { WorkerClient } from './client.ts';

beforeEach(() => void vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] }));
afterEach(() => vi.useRealTimers());

/** Keeps what it is sent, and does only what the test tells it to. */
class FakeWorker extends EventTarget {
  received = [];
  isTerminated = false;
  postMessage = (message) => this.received.push(structuredClone(message));
  terminate = () => (this.isTerminated = true);
  all = (type) => this.received.filter((message) => message.type === type);
  say = (data) => this.dispatchEvent(new MessageEvent('message', { data }));
  die = () => this.dispatchEvent(new Event('error'));

  answer(query, result, { ms = 1, version = this.all('model').at(-1).version } = {}) {
    const { id } = this.all('subscribe').findLast((message) => message.query === query);
    this.say({ type: 'answer', id, version, ms, answer: { status: 'done', result } });
  }

  hang(seconds) {
    this.say('beat');
    vi.advanceTimersByTime(1000 * seconds);
  }
}

const titled = (title) => ({ ...emptyModel(), title });

function start(model = titled('first')) {
  const [workers, restarts, answers] = [[], [], []];
  const client = new WorkerClient(model, {
    spawn: () => workers[workers.push(new FakeWorker()) - 1],
    onRestart: (message) => restarts.push(message),
  });
  const watch = (query, args = '', priority = 'visible') =>
    client.subscribe(query, args, priority, ({ answer }) => answers.push(answer.result ?? answer.problem.message));
  return { client, workers, restarts, answers, watch, status: client.useStatus.getState };
}

test('the first query starts the worker, and is answered for each model until it is dropped', () => {
  const { client, workers, answers, watch, status } = start();
  expect(workers).toEqual([]);
  const stop = watch('check');
  const [worker] = workers;
  expect(worker.received.map(({ type }) => type)).toEqual(['model', 'subscribe']);
  worker.answer('check', 'one');
  expect(status().isWorking).toBe(false);
  client.update(titled('second'));
  worker.answer('check', 'stale', { version: status().version - 1 });
  expect([status().isWorking, client.isBehind()]).toEqual([true, true]);
  worker.answer('check', 'two');
  stop();
  worker.answer('check', 'late');
  expect(answers).toEqual(['one', 'stale', 'two']);
  expect(worker.all('unsubscribe')).toHaveLength(1);
});

test('the time of a change leaves out background work and later questions', () => {
  const { client, workers, watch, status } = start();
  watch('check');
  watch('picture');
  watch('audit', null, 'background');
  workers[0].answer('check', 1, { ms: 2 });
  workers[0].answer('picture', 1, { ms: 3 });
  expect([client.isBehind(), status().isWorking, status().ms]).toEqual([false, true, undefined]);
  workers[0].answer('audit', 1, { ms: 100 });
  watch('readout');
  workers[0].answer('readout', 1, { ms: 50 });
  expect(status().ms).toBe(5);
});

test('moving a node sends nothing, and each worker is sent a data block once', () => {
  const model = { ...buildModel({ k: '1' }), data: { a: { source: '', columns: 1, values: Float64Array.of(1) } } };
  const { client, workers, watch } = start(model);
  watch('check');
  client.update({ ...model, nodes: model.nodes.map((node) => ({ ...node, position: { x: 9, y: 9 } })) });
  client.update({ ...model, title: 'second' });
  workers[0].die();
  const blocks = workers.map((worker) => worker.all('model').map((sent) => Object.keys(sent.model.data)));
  expect(blocks).toEqual([[['a'], []], [['a']]]);
});

test('a death is retried once, and a second at the same work pauses until resumed', async () => {
  const { client, workers, restarts, answers, watch, status } = start(buildModel({ k: '1' }));
  watch('picture', { subject: { node: 'k' } });
  workers[0].die();
  expect(restarts).toEqual(['The engine stopped while computing k, and was restarted. Your model is unchanged.']);
  workers[1].say({ type: 'progress', progress: { node: 'swarm' } });
  workers[1].die();
  expect(status().pause).toEqual({ cause: 'died', node: 'swarm' });
  await Promise.resolve();
  client.update(titled('smaller'));
  await Promise.resolve();
  expect(answers).toEqual(Array(2).fill('evaluation stopped at this node, and is paused'));
  expect(workers.map(({ isTerminated }) => isTerminated)).toEqual([true, true]);
  client.resume();
  expect(status().pause).toBeUndefined();
  expect(workers[2].received).toMatchObject([{ model: { title: 'smaller' } }, { query: 'picture' }]);
});

test('finished work, or an edit, earns another retry', () => {
  const { client, workers, restarts, watch, status } = start();
  watch('check');
  workers[0].die();
  workers[1].answer('check', 1);
  workers[1].die();
  client.update(titled('second'));
  workers[2].die();
  expect([restarts.length, status().pause]).toEqual([3, undefined]);
});

test('a worker counts as hung after 15 silent seconds, or 120 on a retry', () => {
  const { workers, watch, status } = start();
  watch('check');
  workers[0].hang(15);
  expect(workers).toHaveLength(1);
  workers[0].hang(16);
  workers[1].hang(120);
  expect(status().pause).toBeUndefined();
  workers[1].hang(121);
  expect(status().pause?.cause).toBe('hung');
});

test('an edit replaces a stuck worker, unless it is at work on a question', () => {
  const { client, workers, restarts, watch } = start();
  watch('check');
  workers[0].hang(3);
  client.update(titled('second'));
  expect(workers[1].all('model')).toMatchObject([{ model: { title: 'second' } }]);
  void client.ask('openFiles', null);
  workers[1].hang(60);
  client.update(titled('third'));
  expect([workers.length, restarts]).toEqual([2, []]);
});

test('a model can open paused, questions are still answered, and the next model ends the pause', async () => {
  const { client, workers, watch, status } = start();
  watch('check');
  client.open(titled('heavy'), { cause: 'page' });
  const asked = client.ask('script', null);
  expect(workers[1].all('subscribe')).toMatchObject([{ query: 'script' }]);
  workers[1].answer('script', 'text');
  await expect(asked).resolves.toBe('text');
  const fatal = client.ask('script', null);
  workers[1].die();
  await expect(fatal).rejects.toThrow('evaluation is paused');
  expect(status().pause).toEqual({ cause: 'page' });
  client.open(titled('light'));
  expect(status().pause).toBeUndefined();
  expect(workers[2].received).toMatchObject([{ model: { title: 'light' } }, { query: 'check' }]);
});

test('two clients share nothing, and one that is destroyed leaves nothing running', async () => {
  const [a, b] = [start(), start()];
  a.watch('check');
  b.watch('check');
  const asked = a.client.ask('script', null);
  a.client.destroy();
  await expect(asked).rejects.toThrow('evaluation is paused');
  a.workers[0].answer('check', 'late');
  expect([a.workers.length, a.workers[0].isTerminated, a.answers, a.status().isWorking]).toEqual([1, true, [], false]);
  expect([vi.getTimerCount(), b.status().isWorking]).toEqual([1, true]);
  b.workers[0].answer('check', 'mine');
  expect(b.answers).toEqual(['mine']);
});
