// The playhead, the two clients and the two workers together, with messages passed by hand.
import { produce } from 'immer';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { play, sinker } from '../../engine/graph/simulation/testing.ts';
import { QUERIES } from '../../engine/service/queries/index.ts';
import { Scheduler } from '../../engine/service/worker/scheduler.ts';
import { Solver } from '../../engine/service/worker/solver.ts';
import { buildModel, formula, wire } from '../../engine/testing.ts';
import { graphOf, makeGroup } from '../../engine/web/graph.ts';
import { WorkerClient } from '../worker/client.ts';
import { SolverClient } from '../worker/solver-client.ts';
import { Playhead } from './playhead.ts';

// Every look at the clock takes a millisecond, so turns are short and alike on every machine.
beforeEach(() => {
  let now = 0;
  vi.useFakeTimers({ toFake: ['setTimeout', 'setInterval', 'clearInterval'] });
  vi.spyOn(performance, 'now').mockImplementation(() => now++);
});
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

class Thread extends EventTarget {
  tasks = [];
  worker;

  constructor(start) {
    super();
    this.worker = start({
      post: (message, transfer) => {
        const data = structuredClone(message, { transfer });
        this.tasks.push(() => this.dispatchEvent(new MessageEvent('message', { data })));
      },
      defer: (callback) => this.tasks.push(callback),
    });
  }

  postMessage(message, options) {
    const data = structuredClone(message, options);
    this.tasks.push(() => this.worker.receive(data));
  }

  terminate() {
    this.tasks = [];
  }
}

const MEASURES = {
  square: formula('dot(v, v)', { v: wire('v') }),
  energy: { type: 'integral', inputs: { value: wire('square') } },
  area: { type: 'integral', inputs: { value: 3 } },
};
const HISTORY = { plot: { type: 'history', inputs: { 'value.r1': wire('energy') } } };
const pulling = (strength, more = {}, rules?) =>
  sinker({ ...MEASURES, force: formula(`density*(0.0, -${strength})`, { density: wire('density') }), ...more }, rules);
const energyAt = (step, sketches = pulling(1)) => play(sketches).values(step, 'energy')[0];

const VIEWING = { width: 100, height: 100, ratio: 1, camera: { centre: [0.5, 0.5], zoom: 1 }, conversions: [] };
const requestFor = (node) => ({ subject: { node }, viewing: VIEWING, isDraft: true });

function open(sketches, keptBytes?) {
  const threads: any = {};
  const engine = new WorkerClient(buildModel(sketches), {
    spawn: () => (threads.engine = new Thread((port) => new Scheduler(QUERIES, port))) as any,
    onRestart() {},
  });
  const solver = new SolverClient(() => (threads.solver = new Thread((port) => new Solver(port, keptBytes))) as any);
  const shown = [];
  const playhead = new Playhead(solver, (frame) => {
    shown.push(frame.step.number);
    engine.show(frame);
    return engine.caughtUp();
  });
  const page = {
    engine,
    solver,
    playhead,
    threads,
    shown,
    steps: () => solver.useStatus.getState().steps,
    edit(next) {
      const model = buildModel(next);
      engine.update(model);
      solver.update(model);
    },
    watch(query, args, read) {
      const seen: any = { all: [] };
      engine.subscribe(query, args, 'visible', ({ answer, isStale }) => {
        if (answer.status === 'done') seen.all.push((seen.value = read(answer.result)));
        Object.assign(seen, { isStale, problem: answer.status === 'failed' ? answer.problem : undefined });
      });
      return seen;
    },
    number: (node) => page.watch('results', node, ([reading]) => reading?.values?.[0]),
    async turns(count = Infinity, names = ['engine', 'solver']) {
      for (let [turn, idle] = [0, 0]; turn < count && idle < 5; turn++) {
        const tasks = names.flatMap((name) => threads[name]?.tasks.splice(0) ?? []);
        idle = tasks.length > 0 ? 0 : idle + 1;
        for (const task of tasks) task();
        await vi.advanceTimersByTimeAsync(10);
      }
    },
  };
  solver.update(buildModel(sketches));
  return page;
}

test('what needs the solve is stale until it arrives, and nothing else waits for it', async () => {
  const page = open(pulling(1));
  const [energy, area] = [page.number('energy'), page.number('area')];
  await page.turns(Infinity, ['engine']);
  expect([energy, area]).toMatchObject([
    { value: 0, isStale: true },
    { value: expect.closeTo(3), isStale: false },
  ]);
  await page.turns();
  expect(energy).toMatchObject({ value: energyAt(0), isStale: false });

  page.edit(pulling(2, { area: { type: 'integral', inputs: { value: 5 } } }));
  await page.turns(Infinity, ['engine']);
  expect([energy, area]).toMatchObject([
    { value: energyAt(0), isStale: true },
    { value: expect.closeTo(5), isStale: false },
  ]);
  await page.turns();
  expect(energy).toMatchObject({ value: energyAt(0, pulling(2)), isStale: false });

  page.engine.setShowing({ isBeforeSolve: true });
  await page.turns();
  expect(energy).toMatchObject({ value: 0, isStale: false });
});

test('a figure does not wait for the solve to draw its walls', async () => {
  const walls = { type: 'dirichlet', inputs: { variable: wire('v'), x: wire('all'), y: wire('all') } };
  const all = { type: 'wall', settings: { wall: 'AllWalls' } };
  const page = open(pulling(1, { all, walls, rocks: { type: 'points', inputs: { value: wire('density') } } }));
  const drawn = page.watch('picture', requestFor('rocks'), ({ conditions }) => conditions[0].stretches[0].choice);
  await page.turns(Infinity, ['engine']);
  expect(drawn).toMatchObject({ value: 'no slip', isStale: false });
});

test('edits that come faster than solves still show solves, and the last wins', async () => {
  const page = open(pulling(1));
  const energy = page.number('energy');
  await page.turns();
  const solved = new Set();
  page.solver.useStatus.subscribe(({ steps }) => solved.add(steps.key));
  for (let strength = 2; strength <= 150; strength++) {
    page.edit(pulling(strength));
    await page.turns(2);
  }
  expect(solved.size).toBeLessThan(75);
  expect(new Set(energy.all).size).toBeGreaterThan(4);
  await page.turns();
  expect(energy).toMatchObject({ value: energyAt(0, pulling(150)), isStale: false });
});

test('a run plays to its end, replays, and starts again only for an edit upstream', async () => {
  const page = open(pulling(1));
  const energy = page.number('energy');
  await page.turns();
  page.playhead.play();
  await page.turns();
  expect(page.playhead.useState.getState()).toMatchObject({ isPlaying: false, target: 12 });
  expect(energy.value).toBe(energyAt(12));

  page.shown.length = 0;
  page.playhead.play();
  await page.turns();
  expect(page.shown).toEqual([...Array(13).keys()]);

  page.playhead.goTo(7);
  page.edit(pulling(1, { late: { type: 'integral', inputs: { value: wire('square') } } }));
  const late = page.number('late');
  await page.turns();
  expect([late.value, page.steps().furthest.number]).toEqual([energyAt(7), 12]);

  page.edit(pulling(3));
  await page.turns();
  expect([energy.value, page.steps().furthest.number]).toEqual([energyAt(0, pulling(3)), 0]);
});

test('a step that was dropped, or is yet to come, is computed', async () => {
  const page = open(pulling(1), 80_000);
  const energy = page.number('energy');
  await page.turns();
  page.playhead.goTo(11);
  await page.turns();
  expect(energy.value).toBe(energyAt(11));
  expect(page.steps().kept).not.toContain(3);
  page.playhead.goTo(3);
  await page.turns();
  expect(energy.value).toBe(energyAt(3));
});

test('a History has every step of a run, or the kept ones if it is wired later', async () => {
  const expected = [...Array(13).keys()].map((step) => energyAt(step));
  for (const isLate of [false, true]) {
    const page = open(pulling(1, isLate ? {} : HISTORY), 80_000);
    const curve = page.watch('picture', requestFor('plot'), ({ panels }) => [...panels[0].curves[0].values]);
    await page.turns();
    page.playhead.play();
    await page.turns();
    page.edit(pulling(1, HISTORY));
    await page.turns();
    expect(page.steps().kept.length).toBeLessThan(8);
    expect(curve.value).toEqual(isLate ? page.steps().kept.map((step) => expected[step]) : expected);
  }
});

test('a solve can be stopped, and taken up again', async () => {
  const page = open(pulling(1));
  const energy = page.number('energy');
  await page.turns(3);
  page.solver.stop();
  await page.turns();
  expect([page.steps(), energy.isStale]).toEqual([undefined, true]);
  page.solver.resume();
  await page.turns();
  expect(energy).toMatchObject({ value: energyAt(0), isStale: false });
});

test('a run that fails stops at its last good step, and names the node', async () => {
  const force = formula('density*(0.0, -sqrt(3.5 - n))', { density: wire('density'), n: wire('clock', 'step') });
  const page = open(pulling(1, { force }));
  const energy = page.number('energy');
  await page.turns();
  page.playhead.play();
  await page.turns();
  expect(page.playhead.useState.getState()).toMatchObject({ isPlaying: false, target: 3 });
  expect(page.steps().failure).toMatchObject({ node: 'stokes', code: 'bad-coefficient', point: expect.any(Array) });
  expect(energy.value).toBe(energyAt(3, pulling(1, { force })));
});

test('a long solve tells its iteration and residual, and one that does not settle has fixes', async () => {
  const viscosity = formula('1/(1e-3 + 1e4*sqrt(dot(v, v)))', { v: wire('v') });
  const sketches = pulling(1, { viscosity });
  Object.assign(sketches.stokes.inputs, { iterations: 12, tolerance: 1e-12 });
  const page = open(sketches);
  const told = [];
  page.solver.useStatus.subscribe(({ doing }) => told.push(doing));
  await page.turns();
  expect(told).toContainEqual(expect.stringMatching(/^Iteration \d+, residual \d/));
  expect(told.at(-1)).toBeUndefined();
  expect(page.steps().problems).toMatchObject([{ node: 'stokes', code: 'not-converged', fixes: [{}, {}] }]);
});

test('a node inside a group is read at the step that is shown', async () => {
  const model = produce(buildModel(pulling(1)), (draft) => void makeGroup(graphOf(draft), ['square', 'energy']));
  const use = model.nodes.find(({ type }) => type === 'group').name;
  const page = open(pulling(1));
  page.engine.update(model);
  page.solver.update(model);
  const energy = page.number(`${use}/energy`);
  await page.turns();
  page.playhead.goTo(2);
  await page.turns();
  expect(energy.value).toBe(energyAt(2));
});

test('a solver that dies says so, and a new one takes over when asked', async () => {
  const page = open(pulling(1));
  const energy = page.number('energy');
  page.threads.solver.dispatchEvent(new Event('error'));
  await page.turns();
  expect(page.solver.useStatus.getState().stopped.problem.severity).toBe('error');
  page.solver.resume();
  await page.turns();
  expect(energy).toMatchObject({ value: energyAt(0), isStale: false });
});

test('values are exported as they are shown, and never from a solve that is missing or coarser', async () => {
  const exported = async (page, address) => {
    await import('../../engine/service/queries/file-work.ts');
    const asked = page.engine.ask('exportData', { addresses: [address], on: 'mesh', format: 'csv', numbers: 'scaled' });
    let text;
    void asked
      .then(
        ([{ blob }]) => blob.text(),
        ({ message }) => message,
      )
      .then((result) => (text = result));
    await vi.waitFor(() => page.turns(Infinity, ['engine']).then(() => expect(text).toBeDefined()), 20_000);
    return text;
  };
  const page = open(pulling(1));
  expect(await exported(page, 'square')).toMatch(/has not finished/);
  await page.turns();
  expect(await exported(page, 'square')).toContain(String(play(pulling(1)).values(0, 'square', 'mesh')[40]));

  const large = open(pulling(1, { mesh: { type: 'mesh', inputs: { resolution: '(140, 140)' } } }));
  expect(await exported(large, 'square')).toMatch(/coarser preview/);
  expect((await exported(large, 'blob')).trim().split('\n')).toHaveLength(141 * 141 + 1);
});
