import { describe, expect, test } from 'vitest';
import { formula, valuesOf, wire } from '../../../testing.ts';
import { flowIn, solve } from './testing.ts';

const V = { v: wire('v') };

/** The L2 errors of the velocity and of the pressure, each relative to the solution's own size. */
function errorsOn(exact, element: string, resolution: number[], more = {}) {
  const [u, q] = [wire('exact', 'velocity'), wire('exact', 'pressure')];
  const model = flowIn(
    {
      mesh: { resolution: `(${resolution})` },
      meshSettings: { element },
      stokes: { viscosity: wire('exact', 'viscosity'), force: wire('exact', 'bodyForce') },
    },
    {
      exact,
      terms: formula('(dot(v - u, v - u), dot(u, u), (p - q)**2, p - q, q**2, q)', { ...V, p: wire('p'), u, q }),
      sums: { type: 'integral', inputs: { value: wire('terms') } },
      ...more,
    },
  );
  const solved = solve(model);
  // Velocities that are set node by node do not quite balance.
  expect(solved.problems().filter(({ code }) => code !== 'unbalanced-flow')).toEqual([]);
  const [miss, size, square, mean, scale, level] = solved.at('sums');
  return [Math.sqrt(miss / size), Math.sqrt((square - mean ** 2) / (scale - level ** 2))];
}

function ordersOf(exact, element: string, coarse: number[], more = {}) {
  const [first, second] = [1, 2].map((times) =>
    errorsOn(
      exact,
      element,
      coarse.map((count) => count * times),
      more,
    ),
  );
  return first.map((error, i) => Math.log2(error / second[i]));
}

describe('orders of convergence', () => {
  const solCx = { type: 'solCx', inputs: { n_z: 1, eta_B: 1e6, x_c: 0.5 } };
  const solKz = { type: 'solKz', inputs: { n_x: 1, n_z: 1 } };
  test.each([
    ['SolCx', 'Q1/dQ0', solCx, 16, [2, 1]],
    ['SolCx', 'Q2/dPc1', solCx, 8, [3, 2]],
    ['SolCx', 'Q2/dQ1', solCx, 8, [3, 2]],
    ['SolKz', 'Q1/dQ0', solKz, 16, [2, 1]],
    ['SolKz', 'Q2/dPc1', solKz, 12, [3, 2]],
    ['SolKz', 'Q2/dQ1', solKz, 12, [3, 2]],
  ])('%s on %s', (_, element, exact, cells, expected) => {
    ordersOf(exact, element, [cells, cells]).forEach((order, i) => expect(order).toBeGreaterThan(expected[i] - 0.15));
  });

  test('on a deformed mesh', () => {
    const more = {
      moved: formula('(x + 0.04*sin(pi*x)*sin(2*pi*y), y + 0.05*sin(pi*y)*cos(pi*x))'),
      bent: { type: 'deform', inputs: { position: wire('moved') } },
      cells: { type: 'submesh', inputs: { mesh: wire('bent') } },
      v: { type: 'meshVariable', inputs: { mesh: wire('bent'), value: '(0, 0)' } },
      sums: { type: 'integral', inputs: { value: wire('terms'), over: wire('bent') } },
    };
    const [velocity, pressure] = ordersOf(solKz, 'Q2/dPc1', [10, 10], more);
    expect(velocity).toBeGreaterThan(2.8);
    expect(pressure).toBeGreaterThan(1.8);
  });

  test.each([
    ['Q1/dQ0', 6, 1.8],
    ['Q2/dPc1', 2, 2.5],
  ])('in 3D on %s', (element, cells, order) => {
    const smooth = { type: 'solDB3d', inputs: { Beta: 0 } };
    const given = {
      type: 'dirichlet',
      inputs: { variable: wire('v'), x: wire('all'), y: wire('all'), z: wire('all'), value: wire('exact', 'velocity') },
    };
    expect(
      ordersOf(smooth, element, [cells, cells, cells], {
        all: { type: 'wall', settings: { wall: 'AllWalls' } },
        walls: given,
      })[0],
    ).toBeGreaterThan(order);
  });
});

describe('contrasts and scales', () => {
  const inclusion = (contrast: number) =>
    solve(
      flowIn(
        { mesh: { resolution: '(32, 32)' } },
        {
          viscosity: formula(`${contrast} if max(abs(x - 0.5), abs(y - 0.625)) < 0.125 else 1`),
          force: formula('(0, -2) if max(abs(x - 0.5), abs(y - 0.625)) < 0.125 else (0, -1)'),
        },
      ),
    );

  test('a stiff block sinks as a rigid one, up to a contrast of 1e8', () => {
    const [stiff, stiffer] = [1e7, 1e8].map(inclusion);
    expect(stiffer.problems()).toEqual([]);
    expect(stiffer.at('v', 0.5, 0.6)[1] / stiff.at('v', 0.4, 0.7)[1]).toBeCloseTo(1, 5);
  });

  test('a weak pocket keeps its volume, down to a contrast of 1e-8', () => {
    const [weak, weaker] = [1e-7, 1e-8].map(inclusion);
    expect(weaker.problems()).toEqual([]);
    expect(weaker.at('v', 0.3, 0.3)[1] / weak.at('v', 0.3, 0.3)[1]).toBeCloseTo(1, 5);
  });

  test('SolCx is as accurate at a contrast of 1e8 as at 1e3', () => {
    const [mild, sharp] = [1e3, 1e8].map((eta_B) =>
      errorsOn({ type: 'solCx', inputs: { n_z: 1, eta_B, x_c: 0.5 } }, 'Q2/dPc1', [16, 16]),
    );
    expect(sharp[0]).toBeLessThan(1.1 * mild[0]);
  });

  test('SI numbers give the scaled flow, times its scale', () => {
    const flow = (length: number, viscosity: number, weight: number) =>
      solve(
        flowIn(
          { mesh: { max: `(${2 * length}, ${length})` }, walls: { top: 'open' } },
          {
            viscosity: formula(`${viscosity}*exp(9*y/${length})`),
            force: formula(`(0, -${weight}*(1 + 0.01*cos(x/${length})))`),
          },
        ),
      );
    const [scaled, si] = [flow(1, 1, 1), flow(1e6, 1e21, 33000)];
    expect(si.at('v', 3e5, 4e5)[1] / scaled.at('v', 0.3, 0.4)[1] / ((33000 * 1e12) / 1e21)).toBeCloseTo(1, 8);
    expect(si.at('p', 3e5, 4e5)[0] / scaled.at('p', 0.3, 0.4)[0] / 33000e6).toBeCloseTo(1, 8);
  });

  test('a fluid at rest stays so, under its own weight', () => {
    const solved = solve(flowIn({ settings: { datum: 'Top' } }, { force: formula('(0, -8)') }));
    expect(solved.problems()).toEqual([]);
    expect(Math.hypot(...solved.at('v', 0.3, 0.4))).toBeLessThan(1e-13);
    expect(solved.at('p', 0.3, 0.05)[0]).toBeCloseTo(7, 10);
  });
});

describe('terms and conditions', () => {
  const channel = { meshSettings: { periodic: 'x' } };

  test('a traction shears a periodic channel', () => {
    const flow = {
      ...channel,
      walls: { bottom: 'no slip', top: 'traction' },
      wallValues: { top: '(6, 0)' },
      stokes: { viscosity: 2 },
    };
    expect(solve(flowIn(flow, {})).at('v', 1, 0.5)[0]).toBeCloseTo(1.5, 9);
  });

  test('a stress history relaxes where the wall is open', () => {
    const flow = {
      ...channel,
      walls: { bottom: 'no slip', top: 'open' },
      stokes: { viscosity: 2, history: '(0, 0, 6)' },
    };
    expect(solve(flowIn(flow, {})).at('v', 0.2, 0.5)[0]).toBeCloseTo(-1.5, 9);
  });

  test('in a closed box, compressibility takes up a source', () => {
    const solved = solve(flowIn({ stokes: { compressibility: 0.5, source: 3 } }, {}));
    expect(solved.at('p', 0.3, 0.3)[0]).toBeCloseTo(-6, 8);
  });

  test('a lid does not leak at its corners, on an odd mesh too', () => {
    const walls = { left: 'no slip', right: 'no slip', bottom: 'no slip', top: 'velocity' };
    const solved = solve(flowIn({ mesh: { resolution: '(31, 31)' }, walls, wallValues: { top: '(1, 0)' } }, {}));
    expect(solved.problems()).toEqual([]);
    expect(solved.at('v', 0, 1)).toEqual([0, 0]);
    expect(solved.at('v', 0.5, 0.5)[0]).toBeCloseTo(-0.205, 2);
    expect(Math.abs(solved.at('p', 0.5, 0.5)[0])).toBeLessThan(1);
  });

  test('a power law is iterated, since its viscosity reads the velocity', () => {
    const model = (stokes) =>
      flowIn(
        { ...channel, walls: { bottom: 'no slip', top: 'traction' }, wallValues: { top: '(2, 0)' }, stokes },
        { viscosity: formula('(second_invariant(symmetric(gradient(v))) + 1e-12)**(-2/3)/2', V) },
      );
    // The stress is the cube root of the strain rate, which is half the shear.
    expect(solve(model({ tolerance: 1e-9 })).at('v', 0.5, 1)[0]).toBeCloseTo(16, 5);
    const [problem] = solve(model({ iterations: 5 })).problems();
    expect(problem).toMatchObject({ node: 'stokes', severity: 'warning', code: 'not-converged' });
  });

  test('nothing is solved until it is asked for, and a variable keeps its initial condition', () => {
    const model = flowIn(
      {},
      { force: formula('(0, sin(pi*x))'), copy: { type: 'meshVariable', inputs: { value: wire('v') } } },
    );
    expect(valuesOf(model, 'v', [[0.5, 0.5]])).toEqual([[0, 0]]);
    expect(solve(model).at('v', 0.5, 0.5)[1]).toBeGreaterThan(1e-4);
    expect(solve(model).at('copy', 0.5, 0.5)).toEqual([0, 0]);
  });
});
