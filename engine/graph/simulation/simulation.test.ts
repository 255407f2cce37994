import { produce } from 'immer';
import { describe, expect, test } from 'vitest';
import { buildModel, formula, problemsOf, wire } from '../../testing.ts';
import { applyFix } from '../edit/add.ts';
import { flowIn } from '../nodes/systems/testing.ts';
import { Simulation } from './simulation.ts';
import { play, runOf, sinker } from './testing.ts';

const keyOf = (sketches) => new Simulation(buildModel(sketches)).key;

describe('steps', () => {
  test('a system whose mesh has a mistake fails step 0, though it has no variable to spoil', () => {
    const run = play({
      mesh: { type: 'mesh', inputs: { resolution: '(0, 0)' } },
      T: { type: 'meshVariable' },
      heat: { type: 'steadyHeat', inputs: { temperature: wire('T') } },
    });
    run.step(0);
    expect(run.simulation.failure).toMatchObject({ node: 'mesh', severity: 'error' });
  });

  test('step 0 is solved and has not moved, and each later one has its own solve', () => {
    const run = play(sinker());
    expect(run.step(0)).toMatchObject({ number: 0, time: 0, isLast: false, problems: [] });
    expect(run.values(0, 'v', [0.5, 0.7])[1]).toBeLessThan(0);
    expect(run.values(0, 'density', 'swarm')).toEqual(run.values(0, 'blob', 'swarm'));
    expect(run.values(5, 'density', 'swarm')).not.toEqual(run.values(5, 'blob', 'swarm'));
    expect(run.step(5).vrms).not.toBe(run.step(4).vrms);
    expect(run.values(5, 'clock')).toEqual([run.step(4).time + run.step(5).dt]);
    expect(run.step(99)).toMatchObject({ number: 12, isLast: true });
  });

  test('the root-mean-square velocity is that of an Integral', () => {
    const square = {
      square: formula('dot(v, v)', { v: wire('v') }),
      sum: { type: 'integral', inputs: { value: wire('square') } },
    };
    const run = play(sinker(square));
    expect(run.step(2).vrms / Math.sqrt(run.values(2, 'sum')[0])).toBeCloseTo(1, 12);
  });

  test('it stops at a time, or when its test fails', () => {
    const { time } = play(sinker()).step(3);
    expect(play(sinker({}, { until: time })).step(Infinity).number).toBe(3);
    const early = { early: formula('n < 4', { n: wire('clock', 'step') }) };
    expect(play(sinker(early, { while: wire('early') })).step(Infinity).number).toBe(4);
  });

  test.each([
    [true, 12],
    [false, 11],
  ])('with a final solve %s, the end has the flow of step %i', (finalSolve, step) => {
    const { simulation, step: at } = play(sinker({}, undefined, { finalSolve }));
    const end = simulation.runtime.run(simulation.end());
    expect(end.get('v').values.key).toBe(at(step).arrays.v.key);
    expect(end.get('particles of swarm').values.key).toBe(at(12).arrays['particles of swarm'].key);
  });

  test('a loop that solves last can solve first too', () => {
    const [usual, turned] = [sinker(), sinker({ run: runOf(['dt', 'move', 'stokes'], {}, { solveFirst: true }) })];
    expect(play(turned).step(3).vrms).toBe(play(usual).step(3).vrms);
  });

  test('kept steps stay within their bound, and one that was dropped is made again exactly', () => {
    const [whole, bounded] = [undefined, 120_000].map((bytes) => play(sinker({}, { steps: 40 }), bytes));
    bounded.step(40);
    const { kept } = bounded.simulation;
    expect(kept.bytes).toBeLessThanOrEqual(120_000);
    expect(kept.numbers).toEqual([0, 8, 16, 24, 32, 40]);
    expect(bounded.step(21)).toEqual(whole.step(21));
    expect(kept.numbers).toEqual([0, 8, 16, 21, 24, 32, 40]);
  });
});

describe('the key', () => {
  test('stays with an edit that is not upstream of the Run', () => {
    expect(keyOf(sinker({ speed: formula('2*v', { v: wire('v') }) }))).toBe(keyOf(sinker()));
  });

  test('changes with any that is', () => {
    const counting = (source) => ({
      a: { type: 'meshVariable' },
      b: { type: 'meshVariable' },
      next: formula('n + 1', { n: wire(source) }),
      count: { type: 'update', inputs: { variable: wire('a'), value: wire('next') } },
      run: runOf(['count']),
    });
    const models = [
      sinker(),
      sinker({}, { steps: 13 }),
      sinker({ viscosity: formula('2.0') }),
      sinker({ move: { type: 'advect', inputs: { velocity: wire('v') }, settings: { order: '4' } } }),
      sinker({ run: runOf(['dt', 'stokes', 'move'], { steps: 12 }) }),
      sinker(counting('a')),
      sinker(counting('b')),
    ];
    expect(new Set(models.map(keyOf)).size).toBe(models.length);
  });
});

describe('a run that goes wrong stops at the last good step', () => {
  const failureOf = (more, step) => {
    const run = play(sinker(more, {}));
    expect(run.step(100).number).toBe(step);
    return run.simulation.failure;
  };

  test('a NaN', () => {
    const failure = failureOf(
      {
        next: formula('sqrt(2.5 - n - x)', { n: wire('clock', 'step') }),
        mark: { type: 'swarmVariable' },
        set: { type: 'update', inputs: { variable: wire('mark'), value: wire('next') } },
        run: runOf(['stokes', 'dt', 'set', 'move']),
      },
      2,
    );
    expect(failure).toMatchObject({
      node: 'set',
      code: 'not-finite',
      message: expect.stringMatching(/^after step 2, mark became NaN/),
    });
    expect(failure.point[0]).toBeGreaterThan(0.5);
  });

  test('a viscosity that turns negative', () => {
    const viscosity = formula('2.5 - n', { n: wire('clock', 'step') });
    expect(failureOf({ viscosity }, 2)).toMatchObject({ node: 'stokes', code: 'bad-coefficient' });
  });

  test('a time step that collapses', () => {
    const shorter = { shorter: formula('1.0 if n < 5 else 1e-9', { n: wire('clock', 'step') }) };
    const dt = { type: 'timeStep', inputs: { 'limit.r1': wire('shorter') } };
    expect(failureOf({ ...shorter, dt }, 7)).toMatchObject({ node: 'dt', code: 'time-step' });
  });

  test('no flow to limit the step', () => {
    expect(failureOf({ force: formula('(0.0, 0.0)') }, 0).message).toContain('nothing flows');
  });

  test('elements that an inflow empties, which population control mends', () => {
    const sketches = sinker({}, { steps: 12 });
    sketches.walls = {
      ...sketches.walls,
      settings: { left: 'velocity', right: 'open' },
      inputs: { variable: wire('v'), left: '(1.0, 0.0)' },
    };
    const model = buildModel(sketches);
    const failed = new Simulation(model);
    failed.runtime.run(failed.stepAt(12));
    expect(failed.failure).toMatchObject({ node: 'stokes', code: 'empty-elements', point: expect.any(Array) });
    const mended = new Simulation(produce(model, (draft) => void applyFix(draft, failed.failure.fixes[0])));
    expect(mended.runtime.run(mended.stepAt(12)).number).toBe(12);
  });

  test('a first solve that fails leaves the rest of the model as it was', () => {
    const run = play(sinker({ viscosity: formula('0.0') }));
    expect(run.step(3)).toMatchObject({ number: 0, isLast: true, problems: [{ code: 'bad-coefficient' }] });
    expect(run.values(0, 'density', 'swarm')).toContain(1);
    expect(() => run.values(0, 'v', [0.5, 0.5])).toThrow('viscosity');
  });

  test('a Run with no time step is still solved once, and its fix makes it play', () => {
    const sketches = sinker({ run: runOf(['stokes', 'move'], { steps: 2 }) });
    expect(play(sketches).values(0, 'v', [0.5, 0.7])[1]).toBeLessThan(0);
    const [problem] = problemsOf(sketches);
    const mended = new Simulation(produce(buildModel(sketches), (draft) => void applyFix(draft, problem.fixes[0])));
    expect(mended.runtime.run(mended.stepAt(2)).vrms).toBe(play(sinker()).step(2).vrms);
  });
});

test('a surface that sloshes is warned of, and a shorter step stops it', () => {
  const model = buildModel(
    flowIn(
      { walls: { top: 'open' } },
      {
        force: formula('(0.0, -1.0 - 0.01*cos(pi*x))'),
        surface: { type: 'freeSurface', inputs: { velocity: wire('v') } },
        dt: { type: 'timeStep', inputs: { 'limit.r1': 13 } },
        run: runOf(['stokes', 'dt', 'surface']),
      },
    ),
  );
  const warningsOf = (subject) => {
    const simulation = new Simulation(subject);
    simulation.runtime.run(simulation.stepAt(8));
    return simulation.warnings;
  };
  const [warning] = warningsOf(model);
  expect(warning).toMatchObject({ node: 'dt', code: 'sloshing', message: expect.stringContaining('at step 3') });
  expect(warningsOf(produce(model, (draft) => void applyFix(draft, warning.fixes[0])))).toEqual([]);
});
