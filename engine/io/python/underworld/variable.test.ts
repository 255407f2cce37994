import { expect, test } from 'vitest';
import { problemsOf } from '../../../testing.ts';
import { flatValues, MESH, read } from '../testing.ts';

/** Two particles, at x of 0.25 and 0.75. */
const SWARM = `${MESH}; swarm = uw.swarm.Swarm(mesh)
swarm.populate_using_layout(uw.swarm.layouts.PerCellGaussLayout(swarm, 1))`;

test.each(['float', 'short', 'int'])('the numbers of a %s variable can be computed with', (type) => {
  const code = `${SWARM}; M = swarm.add_variable("${type}", 1)
M.data[:, 0] = 8*swarm.data[:, 0]
M.data[:] = np.sqrt(M.data - M.data.min())`;
  const { model } = read(code);
  expect([flatValues(model, 'M', 'swarm'), problemsOf(model)]).toEqual([[0, 2], []]);
});

test('particles join those of a layout, which keep their values', () => {
  const code = `${SWARM}; M = swarm.add_variable("double", 1)
M.data[:, 0] = swarm.data[:, 0]
added = swarm.add_particles_with_coordinates(np.array([[0.1, 0.1], [5., 5.]]))
M.data[added[0]] = 7.`;
  const { model, warnings } = read(code);
  expect(flatValues(model, 'M', 'swarm')).toEqual([0.25, 0.75, 7]);
  expect(warnings[0]).toEqual({ line: 5, code: 'suspect', reason: expect.stringContaining('resolution') });
});

test('a function integrates itself', () => {
  const { model } = read(`${MESH}\narea = (4.*fn.input()[0]).integrate(mesh)[0]`);
  expect(flatValues(model, 'area')).toEqual([expect.closeTo(2, 14)]);
});

test('a function that the script gives one number is no mistake beside a mesh, but one that it never tries is', () => {
  const code = `${MESH}\ntried = 1. - fn.math.sin()\nuntried = 1. - fn.math.cos()\ntried.evaluate(0.3)`;
  expect(problemsOf(read(code).model).map(({ node }) => node)).toEqual(['untried']);
});

test('a mesh whose moving is cut short is unknown, and not left regular', () => {
  const code = `${MESH}
def refine():
    with mesh.deform_mesh():
        while True: pass
for _ in range(2): refine()`;
  expect(read(code).model.nodes.find(({ name }) => name === 'mesh').type).toBe('placeholder');
});

test('while a mesh is being moved, a function sees where its nodes have got to, and a variable moves with them', () => {
  const code = `${MESH}; T.data[:, 0] = mesh.data[:, 1]
with mesh.deform_mesh():
    mesh.data[:, 1] *= 2.
    mesh.data[:, 1] = (10.*fn.input()[1] + T).evaluate(mesh)[:, 0]
height = fn.input()[1]`;
  expect(flatValues(read(code).model, 'height', 'mesh')).toEqual([0, 0, 0, 21, 21, 21]);
});

test('the particles of a deformed mesh know their cells', () => {
  const code = `${MESH}
with mesh.deform_mesh(): mesh.data[:, 0] **= 3
swarm = uw.swarm.Swarm(mesh); M = swarm.add_variable("int", 1)
swarm.populate_using_layout(uw.swarm.layouts.PerCellGaussLayout(swarm, 2))
M.data[:] = swarm.owningCell.data`;
  expect(flatValues(read(code).model, 'M', 'swarm')).toEqual([0, 0, 0, 0, 1, 1, 1, 1]);
});

test('a shape that is evaluated at shifted nodes sees them shifted', () => {
  const { model } = read(`from underworld import UWGeodynamics as GEO
mesh = uw.mesh.FeMesh_Cartesian(elementRes=(1, 4)); T = mesh.add_variable(1)
T.data[:] = GEO.shapes.Layer(top=0.6, bottom=0.4).evaluate(mesh.data + (0., 0.25))`);
  expect(flatValues(model, 'T', 'mesh')).toEqual([0, 0, 1, 1, 0, 0, 0, 0, 0, 0]);
});
