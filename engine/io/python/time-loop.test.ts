import { expect, test } from 'vitest';
import { writeScript } from '../export/index.ts';
import { readScript } from './index.ts';
import { ended, read } from './testing.ts';

/** One tracer at x = 0.1, carried along x at a speed of 1. Its stable step is 1/4, and a script's own lines count from 7. */
const DRIFT = `mesh = uw.mesh.FeMesh_Cartesian(elementRes=(8, 2), maxCoord=(4., 1.)); x = fn.input()[0]
v = mesh.add_variable(2); v.data[:] = (1., 0.); T = mesh.add_variable(1); left = mesh.specialSets['Left_VertexSet']
swarm = uw.swarm.Swarm(mesh); a = swarm.add_variable('double', 1); b = swarm.add_variable('double', 1)
swarm.add_particles_with_coordinates(np.array([[0.1, 0.5]])); advector = uw.systems.SwarmAdvector(v, swarm)
time = 0.; step = 0`;

const runOf = ({ nodes }) => nodes.find(({ type }) => type === 'run');
const stepping = (dt = '.1') => `advector.integrate(${dt}); time += ${dt}; step += 1`;

test.each([
  [`for i in range(2, 5): ${stepping()}`, 'steps', 0.3],
  [`while step <= 2: ${stepping()}`, 'steps', 0.3],
  [`while not 3 <= step: ${stepping()}`, 'steps', 0.3],
  [`while time < .25: ${stepping()}`, 'until', 0.3],
  [`while step < 9 and time < .25: ${stepping()}`, 'steps until', 0.3],
  [`while True:\n  ${stepping()}\n  if step == 3: break`, 'steps', 0.3],
  [`while True:\n  if time >= .25: break\n  ${stepping()}`, 'until', 0.3],
  [`while swarm.data[:, 0].max() < .35: ${stepping()}`, 'while', 0.3],
  [
    `for i in range(9):\n  before = swarm.data[:, 0].max()\n  ${stepping()}\n  if before > .25: break`,
    'steps while',
    0.3,
  ],
  [`for dt in [.1, .3, .2]: ${stepping('dt')}`, 'steps', 0.6],
  [`for t in np.linspace(.1, .3, 3): ${stepping('t')}`, 'steps', 0.6],
  [`while time < .6:\n  dt = min(advector.get_max_dt(), .6 - time)\n  ${stepping('dt')}`, 'until', 0.6],
  [`dt = .1\nwhile step < 3:\n  ${stepping('dt')}\n  dt = min(2*dt, advector.get_max_dt())`, 'steps', 0.55],
  [`for outer in range(2):\n  for inner in range(3): ${stepping()}\n  T.save('T.h5')`, 'steps every', 0.6],
  [
    `class Model:
  def __init__(self): self.t = 0
  def go(self, end):
    global time
    while True:
      advector.integrate(.1); self.t += .1; time = self.t
      if self.t >= end: return
Model().go(.25)`,
    'until',
    0.3,
  ],
])('%s stops by %s', (loop, rules, time) => {
  const { model } = read(`${DRIFT}\n${loop}`);
  const { inputs, settings } = runOf(model);
  const at = ended(model);
  expect(
    Object.keys(inputs)
      .filter((socket) => !socket.startsWith('action'))
      .toSorted(),
  ).toEqual(rules.split(' ').toSorted());
  expect(settings.leftOut).toBeUndefined();
  expect([at('time')[0], at('x', 'swarm')[0]]).toEqual([time, 0.1 + time].map((value) => expect.closeTo(value, 12)));
});

// The tracer is at 0.1, 0.2 and 0.3 as the three passes begin.
test.each([
  ['a sum', '', 'a.data[:] += x.evaluate(swarm); MOVE', 0.6],
  ['one taken before the particles move', '', 'more = x.evaluate(swarm); MOVE; a.data[:] += more', 0.6],
  ['a copy of the coordinates', '', 'was = swarm.data[:, 0].copy(); MOVE; a.data[:, 0] += swarm.data[:, 0] - was', 0.3],
  [
    'an array from before the loop',
    'start = swarm.data[:, 0].copy()',
    'MOVE; a.data[:, 0] = swarm.data[:, 0] - start',
    0.3,
  ],
  ['a number from before the loop', 'start = swarm.data[:, 0].max()', 'MOVE; a.data[:] += start', 0.3],
  ['a swap', 'b.data[:] = 5.', 'old = a.data.copy(); a.data[:] = b.data; b.data[:] = old + 1.; MOVE', 6],
  ['a mask', '', 'far = swarm.data[:, 0] > .15; a.data[far] += 1.; MOVE', 2],
  [
    'a loop over particles',
    '',
    'for i, at in enumerate(swarm.data):\n    if at[0] > .15: a.data[i] += at[0]\n  MOVE',
    0.5,
  ],
  ['a test of the step', '', 'if step % 2 == 0: a.data[:] += 1.\n  else: a.data[:] *= 10.\n  MOVE', 11],
  ['an early return', 'def add():\n  if time < .05: return\n  a.data[:] += 1.', 'add(); MOVE', 2],
  ['a flag', 'first = True', 'if first: a.data[:] += 7.\n  first = False; MOVE', 7],
  [
    'a Constant set before its use',
    'c = fn.misc.constant(9.)',
    'c.value = 2*time; a.data[:] += (c*1.).evaluate(swarm); MOVE',
    0.6,
  ],
  [
    'a Constant set after its use',
    'c = fn.misc.constant(9.)',
    'a.data[:] += (c*1.).evaluate(swarm); MOVE; c.value = time',
    9.3,
  ],
  ['values on a wall', '', 'T.data[left.data] += 1.; a.data[:] = T.evaluate(swarm); MOVE', 1.2],
  [
    'a projection',
    'fill = uw.utils.MeshVariable_Projection(T, a + 1.*fn.misc.constant(1.))',
    'fill.fn = fn.misc.constant(1. + time); fill.solve(); a.data[:] += T.evaluate(swarm); MOVE',
    3.3,
  ],
])('an update follows %s', (_, before, body, wanted) => {
  const { model } = read(`${DRIFT}\n${before}\nwhile step < 3:\n  ${body.replace('MOVE', stepping())}`);
  expect(runOf(model).settings.leftOut).toBeUndefined();
  expect(ended(model)('a', 'swarm')[0]).toBeCloseTo(wanted, 12);
});

test('what is worked out after the loop is of the state in which it ends', () => {
  const { model } = read(`${DRIFT}; start = swarm.data[:, 0].copy()
while step < 3: ${stepping()}
a.data[:] = (2.*x).evaluate(swarm); moved = swarm.data[:, 0] - start; speed = moved.max()/time`);
  const at = ended(model);
  expect([at('a', 'swarm'), at('moved', 'swarm'), at('speed')].flat()).toEqual(
    [0.8, 0.3, 1].map((n) => expect.closeTo(n, 12)),
  );
});

test('output and what feeds only it are passed over, and its interval is kept', () => {
  const { model, skipped } = read(`${DRIFT}; log = []; table = np.zeros(9); out = open('log', 'w')
for i in range(9):
  ${stepping()}
  log.append(mesh.integrate(T)[0]); table[i] = np.mean(swarm.data); out.write(f'{time}'); print(max(log))
  if i % 4 == 0:
    a.data[:] = x.evaluate(swarm); a.save('a%d.h5' % i)
    nodal = mesh.add_variable(1); uw.utils.MeshVariable_Projection(nodal, a).solve(); nodal.save('nodal.h5')`);
  expect(runOf(model)).toMatchObject({ rows: ['r1', 'r2'], inputs: { every: 4 } });
  expect(runOf(model).settings.leftOut).toBeUndefined();
  expect(new Set(skipped.map(({ code }) => code))).toEqual(new Set(['passed-over']));
});

test.each([
  'private.erode(swarm)',
  'a.data[:] = private.damage(a.data)',
  'T.data[3] = 1.',
  'T.data[:] -= T.data.mean()',
  'swarm.add_particles_with_coordinates(np.array([[.1, .1]]))',
  'with swarm.deform_swarm(): swarm.data[:, 1] *= .5',
  'if step % 5 == 0: uw.swarm.PopulationControl(swarm, particlesPerCell=1).repopulate()',
  'advector.integrate(.1); uw.systems.SwarmAdvector(v, swarm).integrate(.2)',
  'for k in range(100): a.data[:] *= .9',
  'c.value = private.forcing(time)',
  'if private.done(): break',
  'a.data[:] = 1 +',
])('%s is named on the Run, and in the report', (statement) => {
  const { model, skipped } = read(`${DRIFT}; import private; c = fn.misc.constant(1.)
while step < 3:
  ${statement}
  b.data[:] = (c*x).evaluate(swarm); ${stepping()}`);
  expect(runOf(model).settings.leftOut).toContainEqual(expect.stringMatching(/\(line 8\)$/));
  expect(skipped).toContainEqual(expect.objectContaining({ line: 8, code: 'left-out' }));
  expect(ended(model)('time')[0]).toBeCloseTo(0.3, 12);
});

const SOLVER = `top = mesh.specialSets['Top_VertexSet']
solver = uw.systems.Solver(uw.systems.SteadyStateHeat(T, 1., 1., conditions=uw.conditions.DirichletCondition(T, top)))`;

test.each([
  [`while step < 2: solver.solve(); ${stepping()}`, { finalSolve: false }],
  [`while step < 2: solver.solve(); ${stepping()}\nsolver.solve()`, { finalSolve: true }],
  [`while True:\n  solver.solve()\n  if step >= 2: break\n  ${stepping()}`, { finalSolve: true }],
  [`solver.solve()\nwhile step < 2: ${stepping()}; solver.solve()`, { finalSolve: false, solveFirst: true }],
])('the solves around %s are those of its Run, and read back so from an export', (loop, settings) => {
  const { model } = read(`${DRIFT}\n${SOLVER}\n${loop}`);
  const again = readScript({ name: 'again.py', text: writeScript(model).text }).model;
  for (const each of [model, again]) {
    expect(runOf(each)).toMatchObject({ rows: ['r1', 'r2', 'r3'], inputs: { steps: 2 } });
    expect(runOf(each).settings).toEqual(settings);
    expect(each.nodes.filter(({ type }) => type === 'steadyHeat')).toHaveLength(1);
  }
});

test.each([
  'change = 1.\n  while change > 1e-3:\n    old = T.data.copy(); heat.solve(False); change = abs(T.data - old).max()',
  'for k in range(30):\n    old = T.data.copy(); heat.solve(False)\n    if abs(T.data - old).max() < 1e-3: break',
])("Picard's iteration stands for the script's own in %s, and the Run says so", (loop) => {
  const { model } = read(`${DRIFT}
system = uw.systems.SteadyStateHeat(T, 1. + T, 1., conditions=uw.conditions.DirichletCondition(T, left)); heat = uw.systems.Solver(system)
while step < 2:\n  ${loop}\n  ${stepping()}`);
  const systems = model.nodes.filter(({ type }) => type === 'steadyHeat');
  expect(systems.map(({ name, inputs }) => [name, inputs.iterations])).toEqual([['system', undefined]]);
  expect(runOf(model).settings.leftOut).toEqual([expect.stringContaining('Picard')]);
});

test('of a series of models, the first is read with its time loop', () => {
  const inner = `${DRIFT}\nwhile step < count: ${stepping()}`.replaceAll('\n', '\n  ');
  const { model, skipped } = read(`for count in (2, 4):\n  ${inner}`);
  expect(ended(model)('x', 'swarm')[0]).toBeCloseTo(0.3, 12);
  expect(skipped.map(({ code }) => code)).toEqual(['not-read']);
});
