import { expect, test } from 'vitest';
import { valuesOf } from '../../testing.ts';
import { ended, read, typesIn } from './testing.ts';

const BOX = `mesh = uw.mesh.FeMesh_Cartesian(elementRes=(4, 4)); x, y = fn.input()[0], fn.input()[1]
top, bottom, left, right = [mesh.specialSets[wall + '_VertexSet'] for wall in ('Top', 'Bottom', 'Left', 'Right')]`;

/** T = y once it is solved. */
const HEAT = `${BOX}
T = mesh.add_variable(1); T.data[top.data] = 1.; source = fn.misc.constant(0.)
heat = uw.systems.SteadyStateHeat(T, 1., source, conditions=uw.conditions.DirichletCondition(T, (top + bottom,)))
solver = uw.systems.Solver(heat)`;

/** At rest, with p = 1/2 − y. */
const flow = (given = '1.') => `${BOX}
v = mesh.add_variable(2); p = mesh.subMesh.add_variable(1); rate = fn.tensor.second_invariant(fn.tensor.symmetric(v.fn_gradient))
slip = uw.conditions.DirichletCondition(v, (left + right, top + bottom))
stokes = uw.systems.Stokes(v, p, ${given}, fn_bodyforce=(0., -1.), conditions=[slip])
solver = uw.systems.Solver(stokes)`;

const nodeOf = (code, name) => read(code).model.nodes.find((node) => node.name === name);
const MIDDLE = [0.5, 0.5];

test('a result is of the moment when it was worked out', () => {
  const { model, skipped } = read(`${HEAT}
before = T.evaluate((.5, .5))[0, 0]
solver.solve()
between = T.evaluate((.5, .5))[0, 0]; kept = T.copy(deepcopy=True)
source.value = 8.
solver.solve()
after = T.evaluate((.5, .5))[0, 0]`);
  const at = ended(model);
  expect(skipped).toEqual([]);
  expect([at('before'), at('between'), at('kept', MIDDLE), at('after')].flat()).toEqual(
    [0, 0.5, 0.5, 1.5].map((value) => expect.closeTo(value, 9)),
  );
  expect(valuesOf(model, 'after').flat()).toEqual([0]);
});

test('a solve feeds the variables and the meshes that are made from it', () => {
  const { model } = read(`${HEAT}; solver.solve()
T.data[:] *= 2.
twin = uw.mesh.FeMesh_Cartesian(elementRes=(4, 4)); level = twin.add_variable(1); level.data[:, 0] = twin.data[:, 1]
with twin.deform_mesh(): twin.data[:, 1] = T.data[:, 0]`);
  expect(valuesOf(model, 'level', [[0.5, 1.5]])[0][0]).toBeCloseTo(0.75, 9);
  expect(typesIn(model)).not.toContain('data');
});

test('a number that was measured before a solve stays as it was in the equations', () => {
  const { model } = read(`${HEAT}\nheat.fn_heating = source + 64.*mesh.integrate(T)[0]\nsolver.solve()`);
  expect(ended(model)('T', MIDDLE)[0]).toBeCloseTo(1.5, 9);
});

test('a loop over solvers is a part of the set-up', () => {
  const { model } = read(`${HEAT}\nfor each in [solver]: each.solve()`);
  expect(typesIn(model)).not.toContain('run');
  expect(ended(model)('T', MIDDLE)[0]).toBeCloseTo(0.5, 9);
});

test('a projection follows a solve that comes before it, and not one that comes after', () => {
  const project = (name) => `${name} = mesh.add_variable(1); uw.utils.MeshVariable_Projection(${name}, T).solve()`;
  const at = ended(read(`${HEAT}\n${project('early')}\nsolver.solve()\n${project('late')}`).model);
  expect([at('early', MIDDLE)[0], at('late', MIDDLE)[0]]).toEqual([0, expect.closeTo(0.5, 9)]);
});

test('Darcy flow fills its velocity', () => {
  const { model } = read(`${HEAT}; v = mesh.add_variable(2)
darcy = uw.systems.SteadyStateDarcyFlow(T, 3., (0., -1.), conditions=uw.conditions.DirichletCondition(T, top + bottom), velocityField=v)
uw.systems.Solver(darcy).solve()`);
  expect(ended(model)('v', MIDDLE)).toEqual([expect.closeTo(0, 9), expect.closeTo(-6, 9)]);
});

test('a system that is never solved is switched off, and keeps its options', () => {
  const code = `${flow()}\nsolver.set_inner_method('mumps'); solver.set_penalty(1e3); solver.options.scr.ksp_rtol = 1e-8`;
  expect(nodeOf(code, 'stokes').settings).toEqual({
    solve: false,
    options: ['inner_method=mumps', 'penalty=1000.0', 'options.scr.ksp_rtol=1e-08'],
  });
});

test.each([
  [
    '1. + rate',
    'nonLinearIterate=True, nonLinearTolerance=1e-4, nonLinearMaxIterations=7',
    { tolerance: 1e-4, iterations: 7 },
  ],
  ['1. + rate', 'nonLinearIterate=False', { iterations: 1 }],
  // Underworld looks for the unknowns only in the viscosity and the body force.
  ['1., fn_source=0.1*p', 'nonLinearIterate=True', { iterations: 1 }],
  ['1.', 'nonLinearIterate=False', {}],
])('a system of %s is solved with %s as Underworld does', (given, solving, wanted) => {
  const { tolerance, iterations } = nodeOf(`${flow(given)}\nsolver.solve(${solving})`, 'stokes').inputs;
  expect({ tolerance, iterations }).toEqual(wanted);
});

test('a non-linear solve that does not say whether to iterate earns a warning', () => {
  expect(read(`${flow('1. + rate')}\nsolver.solve()`).warnings[0].reason).toMatch(/Underworld stops here/);
});

test.each([
  [
    'the mean on the top',
    "total, area = uw.utils.Integral((p, 1.), mesh, 'surface', top).evaluate(); p.data[:] -= total/area",
    0.75,
    'Top',
  ],
  ['anything else', 'p.data[:] += 2.', 2.375, undefined],
])('a callback that takes away %s is followed', (_, body, wanted, datum) => {
  const { model } = read(`${flow()}\ndef level():\n  ${body}\nsolver.solve(callback_post_solve=level)`);
  expect(ended(model)('p', [0.1, 0.1])[0]).toBeCloseTo(wanted, 6);
  expect(model.nodes.find(({ name }) => name === 'stokes').settings.datum).toBe(datum);
});

test.each([
  ['anisotropy', `${flow('1., _fn_viscosity2=0.5, _fn_director=(0., 1.)')}\nsolver.solve()`],
  ['a term that the script adds', `${flow()}\nuw.systems.sle.MatrixAssemblyTerm_NA__NB__Fn(fn=1.)\nsolver.solve()`],
  [
    'callback_post_solve',
    `${flow('2. + p')}\ndef smooth(): p.data[:] *= .5\nsolver.solve(True, callback_post_solve=smooth)`,
  ],
])('%s is named as left out, on the node and in the report', (what, code) => {
  const { model, skipped } = read(code);
  expect(model.nodes.find(({ name }) => name === 'stokes').settings.leftOut).toEqual([expect.stringContaining(what)]);
  expect(skipped.map((each) => each.code)).toEqual(['left-out']);
});

test('only the last Dirichlet condition on a variable holds, as in Underworld', () => {
  const { model, warnings } = read(`${HEAT}
both = [uw.conditions.DirichletCondition(T, (wall,)) for wall in (bottom, top)]
uw.systems.Solver(uw.systems.SteadyStateHeat(T, 1., conditions=both)).solve()`);
  expect(ended(model)('T', MIDDLE)[0]).toBeCloseTo(1, 9);
  expect(warnings).toHaveLength(1);
});
