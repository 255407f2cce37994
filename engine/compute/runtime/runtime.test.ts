import { describe, expect, test, vi } from 'vitest';
import { ModelError } from '../../base/model/problem.ts';
import { Cache } from './cache.ts';
import { inSlices, memberOf, need, needAll } from './resource.ts';
import { Runtime } from './runtime.ts';

const MEGABYTE = 2 ** 20;
const megabyte = () => new Float64Array(MEGABYTE / 8);

/** A megabyte that takes some steps to build, and counts them. */
function costly(key, { steps = 1, needs = [], ...rest } = {}) {
  const resource = {
    key,
    ...rest,
    stepsTaken: 0,
    *build() {
      yield* needAll(needs);
      for (let step = 1; step <= steps; step++) {
        resource.stepsTaken++;
        yield { fraction: step / steps };
      }
      return megabyte();
    },
  };
  return resource;
}

const bounded = (soft, hard) => new Runtime(new Cache({ soft: soft * MEGABYTE, hard: hard * MEGABYTE }));

describe('the cache', () => {
  test('stays within its soft bound through a stream of edits, and within its hard bound always', () => {
    const runtime = bounded(4.5, 8.5);
    for (let edit = 0; edit < 20; edit++) {
      runtime.nextGeneration();
      runtime.run(need(costly(`edit ${edit}`)));
      expect(runtime.cache.bytes).toBeLessThan(4.5 * MEGABYTE);
    }
    for (let i = 0; i < 20; i++) runtime.run(need(costly(`same model ${i}`)));
    expect(Math.round(runtime.cache.bytes / MEGABYTE)).toBe(8);
    expect(runtime.cache.get('same model 11')).toBeUndefined();
    expect(runtime.cache.get('same model 12')).toBeDefined();
  });

  test('keeps what a result in use was built from, though only the result is asked for', () => {
    const runtime = bounded(4.5, 100);
    const swarm = costly('swarm');
    const thinned = costly('thinned', { needs: [costly('rows', { needs: [swarm], transient: true })] });
    for (let edit = 0; edit < 20; edit++) {
      runtime.nextGeneration();
      runtime.run(need(costly(`edit ${edit}`, { needs: [thinned] })));
    }
    runtime.run(need(swarm));
    expect(swarm.stepsTaken).toBe(1);
    expect(runtime.cache.get('rows')).toBeUndefined();
  });

  test('counts an array once however many entries hold it', () => {
    const runtime = new Runtime();
    const pair = {
      key: 'pair',
      *build() {
        return { values: yield* need(costly('values')) };
      },
    };
    runtime.run(need(memberOf(pair, 'values')));
    expect(Math.round(runtime.cache.bytes / MEGABYTE)).toBe(1);
  });
});

describe('the runtime', () => {
  test('shares a half-built resource between tasks', () => {
    const runtime = new Runtime();
    const swarm = costly('swarm', { steps: 10 });
    const paused = runtime.steps(need(swarm));
    for (let step = 0; step < 4; step++) paused.next();
    const built = runtime.run(need(swarm));
    expect(paused.next().value).toBe(built);
    expect(swarm.stepsTaken).toBe(10);
  });

  test('carries on with what abandoned tasks began, while edits keep needing it', () => {
    const runtime = new Runtime();
    const swarm = costly('swarm', { steps: 10 });
    for (let edit = 0; edit < 11; edit++) {
      runtime.nextGeneration();
      runtime.steps(need(costly(`edit ${edit}`, { needs: [swarm] }))).next();
    }
    expect(runtime.cache.get('swarm')).toBeDefined();
    expect(swarm.stepsTaken).toBe(10);
  });

  test('lets go of a half-built resource that recent models did not want', () => {
    const runtime = new Runtime();
    const swarm = costly('swarm', { steps: 10 });
    runtime.steps(need(swarm)).next();
    for (let edit = 0; edit < 3; edit++) runtime.nextGeneration();
    runtime.run(need(swarm));
    expect(swarm.stepsTaken).toBe(11);
  });

  test('names the node that is being built, in progress and in errors', () => {
    const runtime = new Runtime();
    const onProgress = vi.fn<() => void>();
    runtime.run(need(costly('outer', { node: 'temperature', needs: [costly('inner')] })), onProgress);
    expect(onProgress).toHaveBeenNthCalledWith(1, { fraction: 1, node: 'temperature' });

    const huge = {
      key: 'huge',
      node: 'swarm',
      *build() {
        yield { fraction: 0 };
        return new Float64Array(2 ** 52);
      },
    };
    const run = () => runtime.run(need(costly('user', { node: 'figure', needs: [huge] })));
    expect(run).toThrow(ModelError);
    expect(run).toThrow(/not enough memory/);
    expect(run).toThrow(expect.objectContaining({ details: { code: 'too-large', node: 'swarm' } }));
  });

  test('builds resources that depend on others deeper than the call stack goes', () => {
    let resource = costly('0');
    for (let depth = 1; depth < 20_000; depth++) {
      const below = resource;
      resource = { key: String(depth), build: () => need(below) };
    }
    const runtime = new Runtime();
    const built = runtime.run(need(resource));
    runtime.nextGeneration();
    expect(runtime.run(need(resource))).toBe(built);
  });
});

test('slices cover a range once, in order', () => {
  const slices = [];
  new Runtime().run(inSlices(100_001, (from, to) => slices.push([from, to])));
  expect(slices.map(([from]) => from)).toEqual([0, ...slices.slice(0, -1).map(([, to]) => to)]);
  expect(slices.at(-1)[1]).toBe(100_001);
});
