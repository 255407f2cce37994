import { describe, expect, test } from 'vitest';
import { applyFix } from '../../graph/edit/add.ts';
import { graphOf, linksInto, nodeIn } from '../../graph/edit/graph.ts';
import { makeGroup } from '../../graph/edit/groups.ts';
import { Session } from '../../graph/lowering/session.ts';
import { QUERIES } from '../../service/queries/index.ts';
import { buildModel, formula, problemsOf, wire } from '../../testing.ts';

/** `root` is in the group of `scaled`, which is in the group of `end`. `other` is a second use of that. */
function nested() {
  const model = buildModel({
    mesh: { type: 'mesh', inputs: { resolution: '(4, 4)' } },
    start: formula('y - 0.5'),
    root: formula('sqrt(s)', { s: wire('start') }),
    scaled: formula('10*r', { r: wire('root') }),
    end: formula('s + 1', { s: wire('scaled') }),
    picture: { type: 'surface', inputs: { value: wire('end') } },
  });
  makeGroup(graphOf(model), ['root', 'scaled']);
  makeGroup(graphOf(model), ['scaled', 'end']);
  const use = model.nodes.find(({ name }) => name === 'end');
  model.nodes.push({ ...use, name: 'other', inputs: { start: 9 } });
  return new Session(model);
}

const session = nested();
const ask = (query, args) => session.runtime.run(QUERIES[query](session, args));

test('a node in a group has the values of the use on its path', () => {
  expect(ask('results', 'other/scaled/root')).toMatchObject([{ values: [3] }]);
  expect(ask('statistics', 'end/scaled/root').max.value).toBe(Math.sqrt(0.5));
});

test.each(['picture', 'end'])('a probe of %s reads the nodes of the group that is entered', (root) => {
  const probed = ask('probe', { root, spot: { point: [0, 0.75] }, inside: 'end/scaled/' });
  expect(probed['end/scaled/root']).toMatchObject({ readings: [{ values: [0.5] }], isUntaken: false });
  expect(probed.end.readings).toMatchObject([{ values: [6] }]);
});

test('the search for a NaN goes into groups', () => {
  expect(ask('cause', { root: 'picture', spot: { point: [0, 0.25] } }).node).toBe('end/scaled/root');
});

describe.each([
  ['a formula', formula('a + int(1)', { a: wire('before') })],
  ['a number', { type: 'add', inputs: { a: wire('before'), b: 'int(1)' } }],
  ['a wire', { type: 'add', inputs: { a: wire('before'), b: wire('flag') } }],
  [
    'a point that fails',
    { type: 'conditional', rows: ['r1'], inputs: { 'when.r1': wire('flag'), 'then.r1': wire('before') } },
  ],
])('a mistake in %s, two groups deep', (_, wrong) => {
  function broken() {
    const model = buildModel({
      mesh: { type: 'mesh', inputs: { resolution: '(4, 4)' } },
      before: formula('y'),
      flag: formula('x > 0.5'),
      wrong,
      end: formula('2*w', { w: wire('wrong') }),
      picture: { type: 'surface', inputs: { value: wire('end') } },
    });
    makeGroup(graphOf(model), [...linksInto([nodeIn(graphOf(model), 'wrong')]).map((link) => link.wire.from), 'wrong']);
    makeGroup(graphOf(model), ['wrong', 'end']);
    return model;
  }

  test('names its path, and its fix mends the group', () => {
    const model = broken();
    const [problem] = problemsOf(model);
    expect(problem).toMatchObject({ node: 'end', path: 'end/wrong/wrong' });
    const [fix] = problem.fixes;
    // A new row waits for its value.
    applyFix(model, fix.inputs?.otherwise === '' ? { ...fix, inputs: { otherwise: 0 } } : fix);
    expect(problemsOf(structuredClone(model))).toEqual([]);
  });
});

test("an entered group's nodes are checked, used or not, and their fixes keep to its names", () => {
  const { model } = nested();
  const { nodes } = model.groups.find((group) => group.nodes.some(({ name }) => name === 'root'));
  nodes.push(
    ...buildModel({ flag: formula('x > 0'), loose: { type: 'add', inputs: { a: wire('root'), b: wire('flag') } } })
      .nodes,
  );
  const checked = (own = new Session(structuredClone(model))) => own.runtime.run(QUERIES.check(own, 'other/scaled/'));
  expect(checked().nodes['other/scaled/root'].outputs.value.constant).toEqual([3]);
  const [problem] = checked().problems;
  expect(problem.node).toBe('other/scaled/loose');
  applyFix(model, problem.fixes[0]);
  expect(checked().problems).toEqual([]);
});
