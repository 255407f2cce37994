import { describe, expect, test } from 'vitest';
import { formula, problemsOf, wire } from '../../../testing.ts';
import { play, runOf } from '../../simulation/testing.ts';
import { flowIn } from '../systems/testing.ts';

const V = { velocity: wire('v') };
const fixedStep = (dt) => ({ type: 'timeStep', inputs: { 'limit.r1': dt } });

/** A mesh with a flow that is given, and not solved for. */
const given = (flow: string, mesh = {}, settings = {}) => ({
  mesh: { type: 'mesh', inputs: { resolution: '(8, 8)', ...mesh }, settings },
  flow: formula(flow),
  v: { type: 'meshVariable', inputs: { value: wire('flow') } },
  position: { type: 'input' },
  clock: { type: 'time' },
});

const tracers = (points, order = '2') => ({
  tracers: { type: 'particles', settings: { points } },
  move: { type: 'advect', inputs: V, settings: { order } },
});

describe('particles', () => {
  test.each([1, 2, 4])('in a rotation, the error of order %i falls at that order', (order) => {
    const [coarse, fine] = [20, 40].map((steps) => {
      const run = play({
        ...given('(0.5 - y, x - 0.5)'),
        ...tracers([[0.75, 0.5]], String(order)),
        dt: fixedStep(1 / steps),
        run: runOf(['dt', 'move']),
      });
      const [x, y] = run.values(steps, 'position', 'tracers');
      return Math.hypot(x - 0.5 - Math.cos(1) / 4, y - 0.5 - Math.sin(1) / 4);
    });
    expect(Math.log2(coarse / fine)).toBeCloseTo(order, 0);
  });

  const drifting = (periodic: string) =>
    play({
      ...given('(1.0, 0.0)', {}, { periodic }),
      ...tracers([
        [0.85, 0.5],
        [0.15, 0.25],
      ]),
      origin: { type: 'swarmVariable', inputs: { value: wire('position') } },
      age: { type: 'swarmVariable', inputs: { value: wire('height') } },
      height: formula('y'),
      older: formula('age + dt', { age: wire('age'), dt: wire('clock', 'dt') }),
      ageing: { type: 'update', inputs: { variable: wire('age'), value: wire('older') } },
      dt: fixedStep(0.1),
      run: runOf(['dt', 'ageing', 'move']),
    });

  test('one that leaves is gone, and the others keep their own values', () => {
    const run = drifting('');
    expect(run.values(3, 'position', 'tracers')).toEqual([expect.closeTo(0.45), 0.25]);
    expect(run.values(3, 'origin', 'tracers')).toEqual([0.15, 0.25]);
    expect(run.values(3, 'age', 'tracers')).toEqual([expect.closeTo(0.55)]);
    expect(run.values(12, 'age', 'tracers')).toEqual([]);
  });

  test('one that crosses a periodic wall enters by the other', () => {
    expect(drifting('x').values(3, 'position', 'tracers')).toEqual(
      [0.15, 0.5, 0.45, 0.25].map((x) => expect.closeTo(x)),
    );
  });

  test('population control fills an inflow with copies of the nearest, and keeps the count level', () => {
    const run = play({
      ...given('(1.0, 0.0)'),
      swarm: { type: 'swarm', inputs: { count: 12 } },
      layer: formula('1.0 if y > 0.5 else 0.0'),
      material: { type: 'swarmVariable', inputs: { value: wire('layer') } },
      upper: { type: 'integral', inputs: { value: wire('material') } },
      move: { type: 'advect', inputs: V },
      refill: { type: 'populationControl' },
      dt: fixedStep(wire('move', 'stableStep')),
      run: runOf(['dt', 'move', 'refill']),
    });
    expect(run.step(40).time).toBeCloseTo(2.5);
    expect(run.values(40, 'upper')[0]).toBeCloseTo(0.5, 10);
    const { length } = run.values(40, 'material', 'swarm');
    expect(length).toBeGreaterThanOrEqual(0.8 * 12 * 64);
    expect(length).toBeLessThanOrEqual(1.5 * 12 * 64);
  });
});

describe('heat', () => {
  const heated = (flow, start, heat, walls, mesh = {}, meshSettings = {}) => ({
    ...given(flow, mesh, meshSettings),
    start: formula(start),
    T: { type: 'meshVariable', inputs: { value: wire('start') } },
    walls: { type: 'temperatureWalls', ...walls, inputs: { variable: wire('T'), ...walls.inputs } },
    heat: {
      type: 'advectionDiffusion',
      inputs: { temperature: wire('T'), ...V, 'condition.r1': wire('walls'), ...heat },
    },
    left: formula('0.05 - t', { t: wire('clock', 'time') }),
    dt: { type: 'timeStep', inputs: { 'limit.r1': wire('heat', 'stableStep'), 'limit.r2': wire('left') } },
    run: runOf(['dt', 'heat'], { until: 0.05 }),
  });

  test.each(['Q1', 'Q2'])('a wave is carried through periodic walls as it decays, on %s', (element) => {
    const run = play(
      heated(
        '(5.0, 0.0)',
        'sin(2*pi*x)',
        { diffusivity: 0.5 },
        {},
        { resolution: '(48, 4)' },
        { periodic: 'x', element },
      ),
    );
    expect(run.step(Infinity).time).toBe(0.05);
    const decay = Math.exp(-0.5 * 4 * Math.PI ** 2 * 0.05);
    expect(run.values(Infinity, 'T', [0.5, 0.5])[0] / decay).toBeCloseTo(1, 1.5);
    expect(run.values(Infinity, 'T', [0.25, 0.5])[0]).toBeCloseTo(0, 2);
  });

  test('heating and a flux add what they should, in 3D too', () => {
    const walls = { settings: { bottom: 'flux' }, inputs: { bottom: 3 } };
    const run = play({
      ...heated('(0.0, 0.0, 0.0)', '0.0', { heating: 2 }, walls, { resolution: '(3, 4, 3)' }),
      total: { type: 'integral', inputs: { value: wire('T') } },
    });
    // The rate starts at rest, as Underworld's does, so half of the first step is lost.
    expect(run.values(Infinity, 'total')[0]).toBeCloseTo(5 * (0.05 - run.step(1).dt / 2), 10);
  });

  test('convection takes the steps that Underworld 2.16 takes', () => {
    const T = { T: wire('T') };
    const walls = { settings: { top: 'temperature', bottom: 'temperature' }, inputs: { top: 0, bottom: 1 } };
    const { walls: ends, ...model } = heated(
      '0',
      '1 - y + 0.1*cos(pi*x)*sin(pi*y)',
      { 'condition.r1': wire('ends') },
      walls,
    );
    const others = { viscosity: formula('exp(-log(1e3)*T)', T), force: formula('1e4*T*(0.0, 1.0)', T), ends };
    const run = play({
      ...model,
      ...flowIn({ mesh: { resolution: '(16, 16)' } }, others),
      run: runOf(['stokes', 'dt', 'heat']),
    });
    expect(run.step(3).dt / 1.903847407992661e-5).toBeCloseTo(1, 8);
    expect(run.step(3).vrms / 496.24630231988067).toBeCloseTo(1, 8);
  });

  test('a condition follows the time', () => {
    const walls = { settings: { top: 'temperature' }, inputs: { top: wire('clock', 'time') } };
    const run = play(heated('(0.0, 0.0)', '0.0', {}, walls));
    expect(run.values(3, 'T', [0.5, 1])).toEqual([run.step(2).time]);
  });

  test('a step that is too long for SUPG is split, with a warning that Underworld would not', () => {
    const model = heated('(0.0, 0.0)', 'cos(pi*x)', {}, {});
    const run = play({ ...model, dt: fixedStep(0.05) });
    expect(run.values(1, 'T', [0, 0.5])[0]).toBeCloseTo(Math.exp(-0.05 * Math.PI ** 2), 1);
    expect(run.simulation.warnings).toMatchObject([
      { node: 'heat', code: 'time-step', fixes: [{ label: 'Use SLCN' }] },
    ]);
  });
});

describe('a moving mesh', () => {
  test('a hill on a free surface sinks at the rate of a viscous half-space', () => {
    const run = play({
      mesh: { type: 'mesh', inputs: { resolution: '(16, 32)', max: '(0.5, 1)' } },
      shape: formula('(x, y*(1 + 0.001*cos(2*pi*x)))'),
      hill: { type: 'deform', inputs: { position: wire('shape') } },
      cells: { type: 'submesh', inputs: { mesh: wire('hill') } },
      v: { type: 'meshVariable', inputs: { mesh: wire('hill'), value: '(0.0, 0.0)' } },
      p: { type: 'meshVariable', inputs: { mesh: wire('cells') } },
      walls: { type: 'velocityWalls', inputs: { variable: wire('v') }, settings: { top: 'open' } },
      stokes: {
        type: 'stokes',
        inputs: { ...V, pressure: wire('p'), force: '(0.0, -1.0)', 'condition.r1': wire('walls') },
      },
      dt: fixedStep(0.25),
      surface: { type: 'freeSurface', inputs: V },
      run: runOf(['stokes', 'dt', 'surface']),
      top: { type: 'wall' },
      height: formula('y - 1'),
    });
    const [height] = run.values(20, 'height', 'top');
    expect(Math.log(height / 0.001) / (-5 / (4 * Math.PI))).toBeCloseTo(1, 1);
  });

  const squeezed = (position: string) =>
    play({
      ...given('(0.0, 0.0)'),
      ...tracers([
        [0.5, 0.9],
        [0.5, 0.1],
      ]),
      T: { type: 'meshVariable', inputs: { value: wire('position') } },
      target: formula(position),
      squeeze: { type: 'moveMesh', inputs: { position: wire('target') } },
      dt: fixedStep(1),
      run: runOf(['dt', 'move', 'squeeze']),
    });

  test('variables move with the nodes, and particles that are left outside are gone', () => {
    const run = squeezed('(x, y/2)');
    expect(run.values(2, 'T', [0.5, 0.125])).toEqual([expect.closeTo(0.5), expect.closeTo(0.5)]);
    expect(run.values(2, 'position', 'tracers')).toEqual([0.5, 0.1]);
  });

  test('a tangle stops the run before it', () => {
    const run = squeezed('(x, y + 0.12*sin(2*pi*y) + 0.1*x*y*sin(8*y))');
    expect(run.step(50).number).toBeLessThan(50);
    expect(run.simulation.failure).toMatchObject({ node: 'squeeze', code: 'tangled-mesh', point: expect.any(Array) });
  });
});

describe('mistakes in a Run', () => {
  const model = { ...flowIn({}, {}), ...tracers([[0.5, 0.5]]) };

  test.each([
    [{ run: runOf([]) }, 'nothing to do'],
    [{ run: runOf(['stokes', 'move']) }, 'nothing chooses the time step'],
    [{ run: runOf(['stokes'], { until: 1 }) }, 'the time never passes'],
    [{ run: runOf(['stokes']), again: runOf(['stokes']) }, 'a model has one Run'],
    [{ dt: fixedStep(1), run: runOf(['move', 'dt']) }, 'comes before the Time step'],
    [{ set: { type: 'update', inputs: { variable: 1, value: 2 } } }, 'must be wired from a mesh variable or a swarm'],
    [{ set: { type: 'update', inputs: { variable: wire('p'), value: wire('v') } } }, 'but the variable is a scalar'],
  ])('%#: %s', (more, message) => {
    expect(problemsOf({ ...model, ...more }).map((problem) => problem.message)).toEqual([
      expect.stringContaining(message),
    ]);
  });
});
