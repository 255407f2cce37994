import { describe, expect, test } from 'vitest';
import { flowIn } from '../../../graph/nodes/systems/testing.ts';
import { runOf } from '../../../graph/simulation/testing.ts';
import { buildModel, formula, wire } from '../../../testing.ts';
import { writeScript } from '../index.ts';

const node = (type, inputs = {}, settings = {}) => ({ type, inputs, settings });
const written = (sketches, rest = {}) => writeScript(buildModel(sketches, rest));
const from = (text, start) => text.slice(text.indexOf(start), text.indexOf('\n# --- For Lithograph'));
/** The lines of a script's own statements that match, in order. */
const linesLike = ({ text }, pattern) =>
  from(text, '--- Model')
    .split('\n')
    .filter((line) => pattern.test(line));

const force = formula('(0, -x)');
const speed = { square: formula('dot(v, v)', { v: wire('v') }), energy: node('integral', { value: wire('square') }) };

const conduction = {
  mesh: node('mesh', { resolution: '(2, 2)' }),
  T: node('meshVariable'),
  ends: node('temperatureWalls', { variable: wire('T'), top: 1 }, { top: 'temperature' }),
  steady: node('steadyHeat', { temperature: wire('T'), 'condition.r1': wire('ends') }),
};

describe('a solve', () => {
  test('comes after the set-up, and before what is measured', () => {
    const { text } = written({ ...speed, ...flowIn({}, { force }) });
    expect(from(text, '# --- Solve')).toMatchInlineSnapshot(`
      "# --- Solve ---

      v.data[walls_left.data, 0] = 0.0
      v.data[walls_right.data, 0] = 0.0
      v.data[walls_bottom.data, 1] = 0.0
      v.data[walls_top.data, 1] = 0.0
      stokes = uw.systems.Stokes(v, p, fn_viscosity=1.0, fn_bodyforce=force, conditions=[walls])
      stokes_solver = uw.systems.Solver(stokes)
      stokes_solver.set_inner_method("mumps")
      stokes_solver.set_outer_rtol(1e-8)
      stokes_solver.options.main.Q22_pc_type = "uwscale"
      stokes_datum = pressure_datum(mesh, p)
      stokes_solver.solve(callback_post_solve=stokes_datum)

      # --- Results ---

      energy = float(mesh.integrate(square)[0])
      "
    `);
  });

  test("follows a variable's initial condition, though that reads the same measurement", () => {
    const script = written(flowIn({}, { force, ...speed, before: node('meshVariable', { value: wire('energy') }) }));
    expect(linesLike(script, /^energy|^before\.|solve\(/).map((line) => line.split(/[ .]/)[0])).toEqual([
      'energy',
      'before',
      'stokes_solver',
      'energy',
    ]);
  });

  test('iterates only where its functions read its unknowns themselves', () => {
    const solveWith = (viscosity) =>
      linesLike(written(flowIn({ walls: { top: 'open' } }, { force, ...speed, viscosity })), /solve\(|\.value/);
    expect(solveWith(formula('1 + square', { square: wire('square') }))).toEqual([
      'stokes_solver.solve(nonLinearIterate=True)',
    ]);
    expect(solveWith(formula('1 + x*energy', { energy: wire('energy') }))).toEqual([
      'viscosity_energy.value = energy',
      'stokes_solver.solve()',
    ]);
  });

  test('has a caution where Underworld would not see that it is non-linear', () => {
    const { cautions } = written(flowIn({ stokes: { source: wire('square') }, walls: { top: 'open' } }, speed));
    expect(cautions).toEqual([{ nodes: ['stokes'], message: expect.stringContaining('solves it once') }]);
  });

  test('that is switched off is made, and never solved', () => {
    const script = written(flowIn({ settings: { solve: false } }, { force }));
    expect(linesLike(script, /^stokes =|solve\(/)).toEqual([expect.stringMatching(/^stokes = uw.systems.Stokes/)]);
  });

  test("writes its options back, and no option's text becomes code", () => {
    const options = [
      'inner_method=lu',
      'penalty=1000',
      'options.scr.ksp_type=a"); exit("',
      'exit(); x=1',
      'options.A11.import=1',
      '__class__.x=1',
    ];
    const script = written(flowIn({ settings: { options, leftOut: ['anisotropy\nexit()'] } }, { force }));
    expect(linesLike(script, /^stokes_solver\.(set|options)|exit/)).toEqual([
      '# exit(), which is left out here.',
      'stokes_solver.set_outer_rtol(1e-8)',
      'stokes_solver.set_inner_method("lu")',
      'stokes_solver.set_penalty(1000.0)',
      'stokes_solver.options.scr.ksp_type = "a\\"); exit(\\""',
    ]);
    expect(script.cautions).toHaveLength(3);
  });

  test('inside a group is written out, so that the script can reach it', () => {
    const inner = buildModel({
      T: node('groupInput'),
      ends: conduction.ends,
      steady: conduction.steady,
      solved: node('snapshot', { value: wire('T'), after: wire('steady') }),
      out: node('groupOutput', { value: wire('solved') }),
    });
    const { mesh, T } = conduction;
    const script = written(
      { mesh, T, use: node('group', { T: wire('T') }, { group: 'conduct' }) },
      { groups: [{ name: 'conduct', nodes: inner.nodes }] },
    );
    expect(script.leftOut).toEqual([]);
    expect(linesLike(script, /solve\(/)).toEqual(['use_steady_solver.solve()']);
    expect(script.text).not.toContain('def conduct');
  });
});

describe('a snapshot', () => {
  const later = node('steadyHeat', {
    temperature: wire('T'),
    heating: 1,
    after: wire('steady'),
    'condition.r1': wire('ends'),
  });
  const taken = (value) => node('snapshot', { value: wire(value), after: wire('steady') });

  test('is copied if its variable changes again, whatever order the nodes are in', () => {
    const script = written({ later, first: taken('T'), ...conduction });
    expect(linesLike(script, /^first|solve\(/)).toEqual([
      'steady_solver.solve()',
      'first = T.copy(deepcopy=True)',
      'later_solver.solve()',
    ]);
  });

  test('of a function whose variables change again is refused', () => {
    const { leftOut } = written({
      ...conduction,
      later,
      twice: formula('2*T', { T: wire('T') }),
      first: taken('twice'),
    });
    expect(leftOut).toEqual([{ node: 'first', cause: 'first', reason: expect.stringContaining('store it in') }]);
  });

  test('earns a caution for a variable that needs the state before the solve too', () => {
    const change = formula('a - b', { a: wire('first'), b: wire('T') });
    const { cautions } = written({
      ...conduction,
      first: taken('T'),
      change,
      kept: node('meshVariable', { value: wire('change') }),
    });
    expect(cautions).toEqual([{ nodes: ['kept'], message: expect.stringContaining('after steady has solved') }]);
  });
});

describe('a Run', () => {
  const parts = {
    swarm: node('swarm', { count: 4 }),
    age: node('swarmVariable', { swarm: wire('swarm') }),
    time: node('time'),
    older: formula('age + dt', { age: wire('age'), dt: wire('time', 'dt') }),
    grow: node('update', { variable: wire('age'), value: wire('older') }),
    carry: node('advect', { swarm: wire('swarm'), velocity: wire('v') }),
    dt: node('timeStep', { share: 0.5, 'limit.r1': wire('carry', 'stableStep') }),
  };
  const actions = ['stokes', 'dt', 'grow', 'carry'];
  const running = (run, others = {}, flow = {}) =>
    written(flowIn({ walls: { top: 'open' }, ...flow }, { force, ...parts, run, ...others }));

  test('is a loop that logs, saves and restarts', () => {
    const { text } = running(runOf(actions, { steps: 50 }), {
      ...speed,
      history: node('history', { 'value.r1': wire('energy') }),
    });
    expect(from(text, 'step = 0')).toMatchInlineSnapshot(`
      "step = 0
      time = 0.0
      dt = 0.0

      output = "Untitled_output"
      state = {"mesh": mesh, "swarm": swarm, "v": v, "p": p, "age": age}
      if has_checkpoint(output):
          step, time, dt = load_checkpoint(output, state)

      while step < 50:
          if not has_checkpoint(output, step):
              stokes_solver.solve()
              energy = float(mesh.integrate(square)[0])
              history = log_columns({"energy": energy})
              log_step(step, time, {"vrms": stokes.velocity_rms()}, history)
              if step % 10 == 0:
                  save_checkpoint(output, state, step, time, dt)

          dt = 0.5 * carry.get_max_dt()
          older = age + dt
          age.data[:] = older.evaluate(swarm)
          carry.integrate(dt)
          time += dt
          step += 1

      stokes_solver.solve()
      energy = float(mesh.integrate(square)[0])
      history = log_columns({"energy": energy})
      log_step(step, time, {"vrms": stokes.velocity_rms()}, history)
      save_checkpoint(output, state, step, time, dt)
      "
    `);
  });

  test('stores the values of a condition again at each step if they follow the time', () => {
    const flow = { walls: { top: 'open', left: 'normal velocity' }, wallValues: { left: wire('push') } };
    const script = running(
      runOf(actions, { steps: 2 }, { finalSolve: false }),
      { push: formula('2*t', { t: wire('time') }) },
      flow,
    );
    expect(linesLike(script, /push|solve\(/)).toEqual([
      '        push = 2.0 * time',
      '        v.data[walls_left.data, 0] = push',
      '        stokes_solver.solve()',
    ]);
    expect(script.text).toContain('save_checkpoint(output, state, step, time, dt, solved=False)');
  });

  test('holds a changing number in a constant for a system, which keeps its functions', () => {
    const viscosity = formula('(1 + x)*stiffness', { stiffness: wire('stiffness') });
    const others = { stiffness: formula('1/dt', { dt: wire('time', 'dt') }), viscosity };
    expect(linesLike(running(runOf(['dt', 'carry', 'stokes'], { steps: 2 }), others), /stiffness/)).toEqual([
      'viscosity_stiffness = fn.misc.constant(0.0)',
      'viscosity = (1.0 + x) * viscosity_stiffness',
      '    stiffness = 1.0 / dt',
      '    viscosity_stiffness.value = stiffness',
    ]);
  });

  test('projects again only when what is projected has changed, and makes its projector once', () => {
    const others = {
      mean_age: node('projection', { value: wire('age') }),
      viscosity: formula('1 + a', { a: wire('mean_age') }),
    };
    expect(
      linesLike(running(runOf(actions, { steps: 2 }), others), /projector/).map((line) => line.split('(')[0]),
    ).toEqual([
      'mean_age_projector = uw.utils.MeshVariable_Projection',
      '        mean_age_projector.solve',
      'mean_age_projector.solve',
    ]);
  });

  test('counts with the names of nodes that only hand the clock on', () => {
    const others = { n: formula('s', { s: wire('time', 'step') }), viscosity: formula('1 + n', { n: wire('n') }) };
    expect(
      linesLike(running(runOf(actions, { steps: 2 }, { finalSolve: false }), others), /^ *(n|viscosity) |while/),
    ).toEqual(['n = 0', 'while n < 2:', '        viscosity = 1.0 + float(n)', '    n += 1']);
  });

  test.each(['slab', 'модель', 'пример'])('saves a model called %s in a folder of its own', (title) => {
    const { text } = written(flowIn({}, { force, run: runOf(['stokes'], { steps: 2 }) }), { title });
    expect(text).toContain(`output = "${title}_output"`);
  });

  test('keeps the names of nodes that its own variables would have', () => {
    const others = Object.fromEntries(
      ['step', 'state', 'output', 'json'].map((name) => [name, node('constant', { value: 3 })]),
    );
    const { text } = running(runOf(actions, { steps: wire('step') }), others);
    expect(text).toContain('while step_2 < int(step):');
    expect(text).toContain('step_2, time, dt = load_checkpoint(output_2, state_2)');
    expect(text).toContain('import json as json_');
  });
});
