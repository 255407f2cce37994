import { expect, test } from 'vitest';
import { flatValues, read } from '../testing.ts';

const START = `mesh = uw.mesh.FeMesh_Cartesian(elementRes=(4, 4))
x = fn.input()[0]`;

test.each([
  ['seen', 25],
  ['seen + seen*seen', 75],
  ['fn.branching.conditional([(x < 0.3, seen), (True, 0.)])', 10],
  ['fn.branching.conditional([(x < 0.3, 0.), (seen < 0.6, seen), (True, 1.)])', 20],
  ['fn.branching.map(fn_key=4.*x, mapping={0: 1., 3: seen}, fn_default=2.)', 5],
])('a count inside %s is %i', (whole, count) => {
  for (const where of ['mesh', '[(i/4., j/4.) for i in range(5) for j in range(5)]']) {
    const { model } = read(`${START}\nseen = fn.view.count(x)\n(${whole}).evaluate(${where})\nn = seen.count()`);
    expect(flatValues(model, 'n')).toEqual([count]);
  }
});

test('extremes inside a branch are of the points that take it', () => {
  for (const where of ['mesh', '[(i/4., 0.) for i in range(5)]']) {
    const { model } = read(`${START}
seen = fn.view.min_max(x)
fn.branching.conditional([((x > 0.1) & (x < 0.6), seen), (True, 7.)]).evaluate(${where})
ends = (seen.min_global(), seen.max_global())`);
    expect(flatValues(model, 'ends')).toEqual([0.25, 0.5]);
  }
});
