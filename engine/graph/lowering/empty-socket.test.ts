import { expect, test } from 'vitest';
import { buildModel, formula, problemsOf, wire } from '../../testing.ts';
import { applyFix } from '../edit/add.ts';

const mesh = { type: 'mesh' };

test.each([
  ['Wire it from T', { f: formula('2*T'), T: formula('y'), T_lid: formula('x') }],
  [
    'Wire it from velocityField',
    { mesh, f: formula('2*velocity'), velocity_2: formula('x'), velocityField: { type: 'meshVariable' } },
  ],
  ['Add a mesh', { f: { type: 'surface', inputs: { value: 1 } } }],
  ['Add a swarm', { mesh, f: { type: 'swarmVariable' } }],
])('an empty socket is mended by "%s"', (label, nodes) => {
  const model = buildModel(nodes);
  const [{ fixes }] = problemsOf(model);
  expect(fixes).toMatchObject([{ label }]);
  applyFix(model, fixes[0]);
  expect(problemsOf(structuredClone(model))).toEqual([]);
});

test.each([
  ['only starts with a short name', { f: formula('2*T'), T_lid: formula('x') }],
  ['would make a cycle', { f: formula('2*T'), T: formula('a', { a: wire('f') }) }],
])('a node that %s is not offered', (_, nodes) => {
  expect(problemsOf(buildModel(nodes))).toMatchObject([{ node: 'f', fixes: [] }]);
});
