import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseModel } from '../../../base/model/file.ts';
import { givenPoints } from '../../../compute/runtime/points.ts';
import { Runtime } from '../../../compute/runtime/runtime.ts';
import { buildModel, formula, problemsOf, wire } from '../../../testing.ts';
import { Simulation } from '../../simulation/simulation.ts';
import { stateOf } from '../../simulation/step.ts';
import { boxOf, framesOf, overlap } from '../boxes.ts';
import { linksInto } from '../graph.ts';
import { addFlow } from './add-flow.ts';

const answerFor = (model, roles?): any => new Runtime().run(addFlow(model, roles));

/** The model with its flow, which has no mistake and is tidy, after some steps. */
function flowing(before, roles?, steps = 2) {
  const untouched = structuredClone(before);
  const { nodes, notes } = answerFor(before, roles);
  expect(before).toEqual(untouched);
  const model = { ...before, nodes };
  expect(problemsOf(model).filter(({ code }) => code !== 'thin-material')).toEqual([]);
  const boxes = new Map<string, any>(nodes.map((node) => [node.name, boxOf(node, model)]));
  expect([...boxes.values()].filter((a, _, all) => all.some((b) => a !== b && overlap(a, b)))).toEqual([]);
  expect(linksInto(nodes).filter((link) => boxes.get(link.wire.from).x >= boxes.get(link.node).x)).toEqual([]);

  const simulation = new Simulation(model);
  const step = simulation.runtime.run(simulation.stepAt(steps));
  expect([simulation.failure, simulation.warnings, step.number]).toEqual([undefined, [], steps]);
  const session = simulation.sessionIn(stateOf(step));
  const at = (name: string, ...point: number[]) => [
    ...session.runtime.run(session.evaluate(name, givenPoints(point.length, point))).values,
  ];
  return { at, notes: notes.join(' '), node: (name: string) => nodes.find((node) => node.name === name) };
}

function released(name: string, resolution: string) {
  const file = new URL(`../../../base/model/saved/fixtures/gallery-1/${name}.json`, import.meta.url);
  const model = parseModel(readFileSync(file, 'utf8'));
  model.nodes[0].inputs.resolution = resolution;
  return model;
}

describe("the first release's gallery", () => {
  test('the slab sinks, with the solved strain rate and pressure in its laws', () => {
    const { at, node, notes } = flowing(released('slab', '(42, 20)'));
    expect(at('velocity', 9, -3.5)[1]).toBeLessThan(-0.1);
    expect(node('dislocation').inputs).toEqual({
      temperature: wire('T_field'),
      rate: wire('strain_rate'),
      pressure: wire('pressure'),
    });
    expect(at('pressure', 13, -4)[0] / at('P', 13, -4)[0]).toBeCloseTo(1, 0.5);
    expect(notes).toContain('kept below 1e24 Pa s');
  });

  test('the rift is pulled apart at its own strain rate, and gathers strain where it yields', () => {
    const { at, node } = flowing(released('rift', '(32, 16)'));
    expect(at('velocity', 1.2, -0.5)[0]).toBeCloseTo(1.2 * 1e-15 * 3.15576e14, 9);
    expect(at('strain', 0.8, -0.04)[0]).toBeGreaterThan(1e-3);
    expect(at('strain', 0.8, -1.1)[0]).toBeLessThan(1e-9);
    expect(node('strength').inputs.rate).toEqual(wire('solved_rate'));
  });

  test('the plume rises, and needs no swarm', () => {
    const { at, node } = flowing(released('plume', '(24, 16)'));
    expect(at('velocity', 0, -3)[1]).toBeGreaterThan(1);
    expect(node('swarm')).toBeUndefined();
  });

  test('the sinker sinks along z, on the swarm that it has', () => {
    const { at, node } = flowing(released('sinker', '(6, 6, 6)'));
    expect(at('velocity', 0.5, 0.5, 0.55)[2]).toBeLessThan(-1e-4);
    expect([node('swarm_2'), node('fluids').settings.stored]).toEqual([undefined, true]);
  });
});

const mesh = { type: 'mesh', inputs: { resolution: '(12, 12)' } };
const blob = { type: 'circle', inputs: { centre: '(0.5, 0.7)', radius: 0.2 } };

test.each([
  [
    'a shape',
    {
      blob,
      viscosity: formula('10 if s else 1', { s: wire('blob') }),
      rho: formula('2 if s else 1', { s: wire('blob') }),
    },
    'rho',
  ],
  [
    'a formula',
    { viscosity: formula('1'), rho: formula('2 if (x - 0.5)**2 + (y - 0.7)**2 < 0.04 else 1') },
    'rho_carried',
  ],
])('a density that is %s is carried down', (_, nodes, name) => {
  const { at } = flowing(buildModel({ mesh, ...nodes }), undefined, 6);
  expect([at(name, 0.5, 0.85), at(name, 0.5, 0.42)]).toEqual([[1], [2]]);
});

test('a temperature with no units convects, between the temperatures that it starts with', () => {
  const T = formula('1 - y + 0.1*cos(pi*x)*sin(pi*y)');
  const { at } = flowing(buildModel({ mesh, T, eta: formula('exp(-T)', { T: wire('T') }) }), undefined, 5);
  expect(at('velocity', 0, 0.5)[1]).toBeGreaterThan(100);
  expect([...at('T_field', 0.3, 0), ...at('T_field', 0.3, 1)]).toEqual(
    [1, 0].map((value) => expect.closeTo(value, 12)),
  );
});

test('a model in SI with no units has the gravity of the Earth', () => {
  const box = { type: 'mesh', inputs: { resolution: '(8, 8)', max: '(1e5, 1e5)' } };
  const { at } = flowing(
    buildModel({ box, eta: formula('1e21'), rho: formula('3300 + 30*cos(pi*x/1e5)*sin(pi*y/1e5)') }),
    undefined,
    0,
  );
  expect(at('velocity', 0, 5e4)[1] / ((-30 * 9.81 * 1e10) / (4 * Math.PI ** 2 * 1e21))).toBeCloseTo(1, 1);
});

test('a mesh with a topography gets the flow, and its swarm', () => {
  const hill = { type: 'deform', inputs: { position: wire('warp') } };
  const figure = { type: 'surface', inputs: { value: wire('rho'), mesh: wire('hill') } };
  const nodes = {
    mesh,
    warp: formula('(x, y*(1 + x/4))'),
    hill,
    eta: formula('1'),
    rho: formula('2 + sin(3*x)'),
    figure,
  };
  const { node, at } = flowing(buildModel(nodes));
  expect(['velocity', 'cells', 'swarm', 'flow'].map((name) => node(name).inputs.mesh.from)).toEqual(
    Array(4).fill('hill'),
  );
  expect(at('velocity', 0.9, 1.1)[0]).not.toBe(0);
});

test('the ground does not slosh under sticky air', () => {
  const box = { type: 'mesh', inputs: { resolution: '(18, 16)', min: '(0, -280) km', max: '(600, 40) km' } };
  const air = { 'shape.r2': wire('sky'), 'density.r2': '0 kg/m³', 'viscosity.r2': '1e19 Pa s' };
  const rocks = {
    type: 'materials',
    rows: ['r1', 'r2', 'r3'],
    inputs: { ...air, 'shape.r3': wire('diapir'), 'density.r3': '3200 kg/m³' },
  };
  const model = buildModel({ box, sky: formula('y > 0'), diapir: { type: 'circle' }, rocks });
  expect(flowing(model, undefined, 10).notes).toContain('A step is at most 3 kyr');
});

test('a periodic mesh with no submesh, and an index that only its particles have, need no mending', () => {
  const m = { type: 'swarmVariable', inputs: { value: wire('blob') }, settings: { type: 'int' } };
  const densityFn = { type: 'map', inputs: { key: wire('m'), 'value.r1': 1, 'value.r2': 2 } };
  const ring = { ...mesh, settings: { element: 'Q1', periodic: 'x' } };
  const { at } = flowing(buildModel({ ring, swarm: { type: 'swarm' }, blob, m, densityFn, eta: formula('1') }));
  expect(at('velocity', 0.5, 0.7)[1]).toBeLessThan(0);
});

test('it asks where names and units do not tell, and takes the answer', () => {
  const model = buildModel({ mesh, a: formula('1 + y'), b: formula('sin(3*x)') });
  expect(answerFor(model)).toEqual({ guess: { isSure: false, roles: {}, options: ['a', 'b'] } });
  expect(flowing(model, { viscosity: 'a', density: 'b' }).node('stokes').inputs.viscosity).toEqual(wire('a'));
  const twice = buildModel({ mesh, eta_1: formula('1 + y'), eta_2: formula('2 + y'), rho: formula('x') });
  expect(answerFor(twice).guess).toMatchObject({ isSure: false, roles: { density: 'rho' } });
});

test('it refuses a model with no mesh, or with a flow', () => {
  expect(() => answerFor(buildModel({ eta: formula('1') }))).toThrow('needs a mesh');
  const model = buildModel({ mesh, eta: formula('1'), rho: formula('x') });
  expect(() => answerFor({ ...model, nodes: answerFor(model).nodes })).toThrow(
    'has a flow or a run already: see stokes',
  );
});

describe('a rheology that is drawn at rest', () => {
  const v = { type: 'meshVariable', inputs: { value: '(0, 0)' } };
  const rate = { type: 'strainRate', inputs: { velocity: wire('v') } };
  const around = (eta, velocity = v) =>
    buildModel({
      mesh,
      v: velocity,
      rate,
      eta,
      rho: formula('sin(3*x)'),
      figure: { type: 'surface', inputs: { value: wire('eta') } },
    });

  test.each([
    { type: 'vonMises', inputs: { rate: wire('rate') } },
    formula('min(0.5/(2*r + 1e-18), 100)', { r: wire('rate') }),
  ])('is warned of, and Add flow solves for its velocity', (eta) => {
    expect(problemsOf(around(eta))).toMatchObject([
      { node: 'eta', code: 'not-solved', fixes: [{ command: 'addFlow' }] },
    ]);
    expect(flowing(around(eta), undefined, 0).node('stokes').inputs.velocity).toEqual(wire('v'));
  });

  test('is not a stress, nor a law of a velocity that was given', () => {
    expect(problemsOf(around(formula('2*r', { r: wire('rate') })))).toEqual([]);
    const given = { type: 'meshVariable', inputs: { value: '(1, 0)' } };
    expect(problemsOf(around({ type: 'vonMises', inputs: { rate: wire('rate') } }, given))).toEqual([]);
  });
});

test('in a model with frames, the new nodes get a frame of their own and the others stay in theirs', () => {
  const model = parseModel(readFileSync('public/examples/slab.json', 'utf8'));
  const { nodes } = answerFor(model);
  const [before, after] = [model.nodes, nodes].map((each) => framesOf({ model, nodes: each }));
  expect(nodes.find(({ name }) => name === after.get('run')).settings.label).toBe('Flow and run');
  for (const name of ['mesh', 'rocks', 'η']) expect(after.get(name)).toBe(before.get(name));
});
