import { expect, test } from 'vitest';
import { buildModel, wire } from '../../base/model/build.ts';
import { check } from '../lowering/check.ts';
import { Lowering } from '../lowering/lowering.ts';
import { flowIn } from '../nodes/systems/testing.ts';
import { previewOf } from './preview.ts';

const box = (resolution: string, others = {}, flow = {}) =>
  buildModel(flowIn({ mesh: { resolution }, ...flow }, others));
const wordsOf = (model) => previewOf(model).changes.map(({ words }) => words);
const YIELDING = { viscosity: { type: 'formula', settings: { text: '1 + dot(v, v)' }, inputs: { v: wire('v') } } };

test.each([
  ['(512, 512)', '128 × 128'],
  ['(1024, 256)', '256 × 64'],
  ['(600, 200)', '180 × 60'],
  ['(4096, 48)', '512 × 32'],
  ['(64, 64, 64)', '12 × 12 × 12'],
  ['(256, 2, 128)', '32 × 2 × 16'],
])('a mesh of %s is previewed at %s', (resolution, expected) => {
  const model = box(resolution);
  const preview = previewOf(model);
  expect(wordsOf(model)).toEqual([`${expected} elements instead of ${resolution.slice(1, -1).replaceAll(',', ' ×')}`]);
  expect(check(new Lowering(preview.model)).problems).toEqual([]);
  expect(model.nodes[0].inputs.resolution).toBe(resolution);
});

test('a non-linear system, or one of higher order, gets fewer elements', () => {
  expect(wordsOf(box('(512, 512)', YIELDING))).toEqual(['96 × 96 elements instead of 512 × 512']);
  const quadratic = box('(512, 512)', {}, { meshSettings: { element: 'Q2/dPc1' } });
  expect(wordsOf(quadratic)).toEqual(['64 × 64 elements instead of 512 × 512']);
});

test('a model that is small, or solves nothing, stays as it is', () => {
  const unsolved = buildModel({ mesh: { type: 'mesh', inputs: { resolution: '(2000, 2000)' } } });
  for (const model of [box('(128, 128)'), unsolved, box('(512, 512)', {}, { settings: { solve: false } })]) {
    expect(previewOf(model).model).toBe(model);
    expect(previewOf(model).changes).toEqual([]);
  }
});

test('a system with a mistake is coarsened all the same', () => {
  const model = box('(512, 512)', {}, { stokes: { viscosity: '(1, 2)' } });
  expect(wordsOf(model)).toEqual(['128 × 128 elements instead of 512 × 512']);
});

test('a dense swarm is thinned', () => {
  const swarm = { type: 'swarm', inputs: { count: 200 } };
  expect(wordsOf(box('(128, 128)', { swarm }))).toEqual(['30 particles a cell instead of 200']);
});

test('data for each node keeps the full size, and the preview says why', () => {
  const table = Array.from({ length: 201 * 201 }, () => [1]);
  const model = box('(200, 200)', {
    measured: { type: 'data', settings: { table } },
    viscosity: { type: 'meshVariable', inputs: { value: wire('measured') } },
  });
  expect(previewOf(model)).toEqual({
    model,
    changes: [],
    refusal: 'measured has a row for each node of the full size',
  });
});
