import { expect, test } from 'vitest';
import { flatValues, MESH, read, typesIn } from './testing.ts';

const LOOP = 'for i, (x, y) in enumerate(mesh.data):';

test.each([
  ['a counter', 'i = 0\nfor p in mesh.data:\n  T.data[i] = p[0]\n  i += 1', [0, 0.5, 1, 0, 0.5, 1]],
  ['continue', `${LOOP}\n  if x > 0.7: continue\n  T.data[i][0] = 1 + y`, [1, 1, 0, 2, 2, 0]],
  [
    'early returns',
    `def f(x):\n  for limit in (0.7, 0.2):\n    if x > limit: return limit\n  return -1\n${LOOP} T.data[i] = f(x)`,
    [-1, 0.2, 0.7, -1, 0.2, 0.7],
  ],
  [
    'tests that leave no case out',
    `${LOOP}\n  if y < 0.5: v = 1\n  elif y >= 0.5: v = 2\n  T.data[i] = v`,
    [1, 1, 1, 2, 2, 2],
  ],
  ['a table by a whole number', `${LOOP} T.data[i] = [5., 6., 7.][int(2*x)]`, [5, 6, 7, 5, 6, 7]],
  ['a function at another point', `${LOOP} T.data[i] = (2.*fn.input()[0]).evaluate((y, 0.))`, [0, 0, 0, 2, 2, 2]],
  [
    'a set that a loop fills',
    's = mesh.specialSets["Empty"]\nfor i in mesh.specialSets["Top_VertexSet"]:\n  if mesh.data[i][0] > 0.2: s += i\nT.data[s.data] = 3.',
    [0, 0, 0, 0, 3, 3],
  ],
  ['membership of a wall', `${LOOP}\n  if i in mesh.specialSets["Left_VertexSet"]: T.data[i] = 4`, [4, 0, 0, 4, 0, 0]],
  ['a comprehension', 'T.data[:] = np.array([[x + y] for x, y in mesh.data])', [0, 0.5, 1, 1, 1.5, 2]],
  [
    'one mask written twice',
    'x, y = mesh.data.T\na = np.zeros(len(x))\na[x > 0.2] = y[x > 0.2] + 1\nT.data[:] = a.reshape(-1, 1)',
    [0, 1, 1, 0, 2, 2],
  ],
  ['np.where as an index', 'T.data[np.where(mesh.data[:, 1] > 0.5)] = 2.\nT.data[T.data > 1] *= 3', [0, 0, 0, 6, 6, 6]],
  ['a norm along rows', 'T.data[:, 0] = np.linalg.norm(mesh.data * [0, 2], axis=1)', [0, 0, 0, 2, 2, 2]],
  ['floor and remainder', 'T.data[:, 0] = np.floor(2*mesh.data[:, 0]) % 2', [0, 1, 0, 0, 1, 0]],
  ['an extreme', 'x = mesh.data[:, 0] + 1\nT.data[:, 0] = x / x.max()', [0.5, 0.75, 1, 0.5, 0.75, 1]],
  [
    'values from before a deformation',
    'y = mesh.data[:, 1].copy()\nwith mesh.deform_mesh():\n  mesh.data[:, 1] *= 3\nT.data[:, 0] = mesh.data[:, 1] - y',
    [0, 0, 0, 2, 2, 2],
  ],
])('%s is a function of position', (_, code, wanted) => {
  const { model, skipped, warnings } = read(`${MESH}\n${code}`);
  expect([...skipped, ...warnings]).toEqual([]);
  expect(flatValues(model, 'T', 'mesh')).toEqual(wanted);
  expect(typesIn(model)).not.toContain('data');
});

test.each([
  ['nodes by number', 'for j in range(2):\n  for i in range(3): T.data[i + 3*j][0] = i*j', [0, 0, 0, 0, 1, 2]],
  [
    'a copy taken between writes',
    'for i in range(3):\n  T.data[i] = 1\n  if i == 0: first = T.data.copy()\nT.data[:] += first',
    [2, 1, 1, 0, 0, 0],
  ],
  ['a running sum', `total = 0.\n${LOOP}\n  total += x\n  T.data[i] = total`, [0, 0.5, 1.5, 1.5, 2, 3]],

  ['a loop that stops early', `${LOOP}\n  if x > 0.7: break\n  T.data[i] = 1.`, [1, 1, 0, 0, 0, 0]],
  ['the node before', `${LOOP}\n  T.data[i] = mesh.data[i - 1][0]`, [1, 0, 0.5, 1, 0, 0.5]],
])('%s is kept as data, with a warning', (_, code, wanted) => {
  const { model, skipped, warnings } = read(`${MESH}\n${code}`);
  expect(skipped).toEqual([]);
  expect(flatValues(model, 'T', 'mesh')).toEqual(wanted);
  expect(warnings[0].reason).toContain('this resolution only');
});

test('an int variable truncates before it is read again', () => {
  const { model } = read(`${MESH}
swarm = uw.swarm.Swarm(mesh); k = swarm.add_variable("int", 1); v = swarm.add_variable("double", 1)
added = swarm.add_particles_with_coordinates(np.array([[0.25, 0.5], [3., 3.], [0.75, 0.5]]))
k.data[:, 0] = 5*swarm.data[:, 0]
v.data[:] = k.data / 2`);
  expect(flatValues(model, 'v', 'swarm')).toEqual([0.5, 1.5]);
  expect(flatValues(model, 'added')).toEqual([0, -1, 1]);
});

const COLUMNS = 'x, y = mesh.data.T';

test.each([
  [
    'out',
    'T.data[:, 0] = x; np.clip(T.data, 0.25, 0.75, out=T.data); np.multiply(T.data, 4, T.data)',
    [1, 2, 3, 1, 2, 3],
  ],
  ['out with where', 'np.divide(1., x, out=T.data[:, 0], where=x > 0)', [0, 2, 1, 0, 2, 1]],
  ['a product of masks', 'T.data[(x > 0)*(y > 0)] = 1', [0, 0, 0, 0, 1, 1]],
  ['a sum of masks', 'T.data[:, 0] = (x > 0) + (y > 0)', [0, 1, 1, 1, 1, 1]],
  ['putmask', 'np.putmask(T.data[:, 0], y > 0, 2*x)', [0, 0, 0, 0, 1, 2]],
  ['@', 'T.data[:, 0] = (mesh.data @ np.array([[0., 2.], [1., 4.]]))[:, 1]', [0, 1, 2, 4, 5, 6]],
  ['copyto', 'np.copyto(T.data[:, 0], x, where=y > 0)', [0, 0, 0, 0, 0.5, 1]],
  ['reduce', 'T.data[np.logical_and.reduce([x > 0, x < 1, y > 0])] = 1', [0, 0, 0, 0, 1, 0]],
  ['argwhere', 'T.data[np.argwhere(x > 0.7)] = 2', [0, 0, 2, 0, 0, 2]],
  ['a write through reshape', 'T.data.reshape(2, 3)[1, 1:] = 7', [0, 0, 0, 0, 7, 7]],
  ['falling bins', 'T.data[:, 0] = np.digitize(x, [0.75, 0.5])', [2, 1, 0, 2, 1, 0]],
  ['the ends of interp', 'T.data[:, 0] = np.interp(x, [0.25, 0.75], [1, 3], left=-1, right=9)', [-1, 2, 9, -1, 2, 9]],
  ['piecewise of ints', 'T.data[:, 0] = np.piecewise(y.astype(int), [y < 1], [1.5, 2.5])', [1, 1, 1, 2, 2, 2]],
  [
    'vectorize whose first result is an int',
    'T.data[:, 0] = np.vectorize(lambda t: 3*t if t else 0)(x)',
    [0, 1, 3, 0, 1, 3],
  ],
  ['vectorize with a keyword', 'T.data[:, 0] = np.vectorize(lambda t, k=1.: k*t)(x, k=2.)', [0, 1, 2, 0, 1, 2]],
  [
    'an array with units that cancel',
    'u = uw.scaling.units; T.data[:, 0] = np.floor(np.exp(x*u.km/(1000*u.m)))',
    [1, 1, 2, 1, 1, 2],
  ],
  [
    'a while over layers',
    `${LOOP}\n  n = 0\n  while n < 2 and x > [0.2, 0.7][n]: n += 1\n  T.data[i] = n`,
    [0, 1, 2, 0, 1, 2],
  ],
  ['a while of many turns', `${LOOP}\n  n = 0\n  while n < 40*x: n += 1\n  T.data[i] = n`, [0, 20, 40, 0, 20, 40]],
  ['a count in an entry', `seen = {'n': 0}\n${LOOP} seen['n'] += 1; T.data[i] = seen['n']`, [1, 2, 3, 4, 5, 6]],
  ['a sum in a list', `total = [0.]\n${LOOP} total[0] += x; T.data[i] = total[0]`, [0, 0.5, 1.5, 1.5, 2, 3]],
  [
    'a count in a global',
    `n = 0\ndef more():\n  global n\n  n += 1\n  return n\n${LOOP} T.data[i] = more()`,
    [1, 2, 3, 4, 5, 6],
  ],
  ['two loops over the nodes', `${LOOP}\n  for p in mesh.data:\n    if p[0] > x: T.data[i] += 1`, [4, 2, 0, 4, 2, 0]],
  ['a comprehension in a loop', `${LOOP} T.data[i] = sum([p[0] > x for p in mesh.data])`, [4, 2, 0, 4, 2, 0]],
  ['all the nodes against one', `${LOOP} T.data[i] = np.max(mesh.data[:, 0] - x)`, [1, 0.5, 0, 1, 0.5, 0]],
  ['one row written in a loop', `${LOOP}\n  if x > 0: T.data[0] += 1`, [4, 0, 0, 0, 0, 0]],
  ['a name chosen by position', `${LOOP} T.data[i] = dict(a=1, b=2)['a' if y > 0 else 'b']`, [2, 2, 2, 1, 1, 1]],
])('%s gives the numbers that Python does', (_, code, expected) => {
  expect(flatValues(read(`${MESH}; ${COLUMNS}\n${code}`).model, 'T', 'mesh')).toEqual(expected);
});

test('an extreme is tested for NaN only where there is one', () => {
  const textOf = (code) =>
    read(`${MESH}; ${COLUMNS}\na = ${code}`).model.nodes.find(({ name }) => name === 'a').settings.text;
  expect(textOf('np.maximum(np.sqrt(x), 0.1)')).toBe('max(sqrt(x), 0.1)');
  expect(textOf('np.maximum(np.log(x - 1), 0.1)')).toContain(' if ');
});

test('a set keeps its nodes when the mesh moves', () => {
  const { model } = read(`${MESH}; s = mesh.specialSets["Empty"]; s.add(np.where(mesh.data[:, 0] > 0.7)[0])
with mesh.deform_mesh(): mesh.data[:, 0] *= 2
T.data[s.data] = 1`);
  expect(flatValues(model, 'T', 'mesh')).toEqual([0, 0, 1, 0, 0, 1]);
});

test.each([
  ['node numbers', 's.add([1, 5])', [0.5, 1]],
  ['a loop', `${LOOP}\n  if x + y > 1.2: s += i`, [0.5, 1]],
  [
    'a test made before the mesh moved',
    's.add(np.where(mesh.data[:, 0] > 0.7)[0])\nwith mesh.deform_mesh(): mesh.data[:, 0] *= 2',
    [2, 2],
  ],
])('a set from %s is a node', (_, code, expected) => {
  const { model } = read(`${MESH}; across = fn.input()[0]; s = mesh.specialSets["Empty"]\n${code}`);
  expect(flatValues(model, 'across', 's')).toEqual(expected);
});

test('something unknown that is written through a reshaped view is not lost', () => {
  const { model } = read(
    `${MESH}; import private\ngrid = T.data.reshape(2, 3)\nfor j in range(3): grid[:, j] = 2*private.column(j)`,
  );
  expect(() => flatValues(model, 'T', 'mesh')).toThrow('private');
});

test('a loop over many points that reads what it writes elsewhere takes them in order', () => {
  const { model } = read(`mesh = uw.mesh.FeMesh_Cartesian(elementRes=(64, 64)); T = mesh.add_variable(1)
${LOOP} T.data[i] = T.data[0] + 1.`);
  expect(
    flatValues(model, 'T', [
      [0, 0],
      [1, 1],
    ]),
  ).toEqual([1, 2]);
});
