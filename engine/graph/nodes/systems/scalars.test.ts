import { describe, expect, test } from 'vitest';
import { formula, problemsOf, valuesOf, wire } from '../../../testing.ts';
import { flowIn, solve } from './testing.ts';

const heated = (inputs = {}, base = { bottom: 'temperature' }, resolution = '(4, 8)') => ({
  mesh: { type: 'mesh', inputs: { resolution } },
  T: { type: 'meshVariable' },
  ends: {
    type: 'temperatureWalls',
    settings: { top: 'temperature', ...base },
    inputs: { variable: wire('T'), top: 0, bottom: 1 },
  },
  heat: {
    type: 'steadyHeat',
    rows: ['r1'],
    inputs: { temperature: wire('T'), 'condition.r1': wire('ends'), ...inputs },
  },
});

describe('steady heat', () => {
  test('heating bows the geotherm', () => {
    expect(solve(heated({ heating: 4, diffusivity: 2 })).at('T', 0.3, 0.5)[0]).toBeCloseTo(0.75, 12);
  });

  test('a flux enters through the base', () => {
    expect(solve(heated({ diffusivity: 4 }, { bottom: 'flux' })).at('T', 0.3, 0)[0]).toBeCloseTo(0.25, 12);
  });

  test('a diffusivity that reads the temperature is iterated', () => {
    const model = { ...heated({ diffusivity: wire('k'), tolerance: 1e-12 }), k: formula('1 + 2*T', { T: wire('T') }) };
    // T + T² is linear in depth.
    expect(solve(model).at('T', 0.3, 0.5)[0]).toBeCloseTo((Math.sqrt(5) - 1) / 2, 10);
  });

  test('a 3D mesh too large to factorise gives the same', () => {
    expect(solve(heated({ heating: 2 }, undefined, '(35, 32, 35)')).at('T', 0.3, 0.5, 0.6)[0]).toBeCloseTo(0.75, 10);
  });

  test('with no fixed temperature there is no steady state', () => {
    const model = heated({}, { top: 'insulated', bottom: 'flux' });
    expect(problemsOf(model)).toMatchObject([
      { node: 'heat', code: 'free-motion', fixes: [{ label: 'Fix it at the top' }] },
    ]);
  });
});

test('groundwater at rest has a hydrostatic pressure', () => {
  const { mesh, T, ends } = heated({}, { bottom: 'insulated' });
  const inputs = { pressure: wire('T'), diffusivity: wire('k'), force: '(0, -3)', 'condition.r1': wire('ends') };
  const model = { mesh, T, ends, k: formula('1 + x*y'), darcy: { type: 'darcy', rows: ['r1'], inputs } };
  expect(solve(model).at('T', 0.3, 0.25)[0]).toBeCloseTo(2.25, 12);
});

describe('projection', () => {
  const projected = (method: string, element: string, onto = 'mesh') => ({
    mesh: { type: 'mesh', inputs: { resolution: '(4, 4)' }, settings: { element } },
    cells: { type: 'submesh' },
    f: formula('(x + 2*y, 3)'),
    nodal: { type: 'projection', inputs: { mesh: wire(onto), value: wire('f') }, settings: { method } },
  });

  test.each([
    ['Q1/dQ0', 'mesh'],
    ['Q2/dPc1', 'mesh'],
    ['Q2/dPc1', 'cells'],
    ['Q2/dQ1', 'cells'],
  ])('least squares keeps a plane, on %s %s', (element, onto) => {
    const [[plane, level]] = valuesOf(projected('least squares', element, onto), 'nodal', [[0.05, 0.9]]);
    expect(plane).toBeCloseTo(1.85, 12);
    expect(level).toBeCloseTo(3, 12);
  });

  test("an average at a corner is the value a third of the way into the corner's element", () => {
    expect(valuesOf(projected('average', 'Q1/dQ0'), 'nodal', [[0, 0]])[0][0]).toBeCloseTo(0.25, 12);
  });
});

describe('one solve after another', () => {
  const { T, ends, heat } = heated();
  const force = formula('(0, T*cos(pi*x))', { T: wire('T') });

  test('a snapshot brings a solve into the set-up', () => {
    const model = { ...heated(), start: { type: 'snapshot', inputs: { value: wire('T'), after: wire('heat') } } };
    expect(valuesOf(model, 'T', [[0.5, 0.25]])).toEqual([[0]]);
    expect(valuesOf(model, 'start', [[0.5, 0.25]])[0][0]).toBeCloseTo(0.75, 12);
  });

  test('a system that reads what another solves is told to come after it', () => {
    const apart = flowIn({}, { T, ends, heat, force });
    expect(problemsOf(apart)).toMatchObject([
      { node: 'stokes', code: 'solve-order', fixes: [{ inputs: { after: wire('heat') } }] },
    ]);
    expect(solve(apart).at('v', 0, 0.5)).toEqual([0, 0]);
    const ordered = flowIn({ stokes: { after: wire('heat') } }, { T, ends, heat, force });
    expect(problemsOf(ordered)).toEqual([]);
    expect(solve(ordered).at('v', 0, 0.5)[1]).toBeGreaterThan(1e-3);
  });
});
