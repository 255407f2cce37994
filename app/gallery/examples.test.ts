import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseModel } from '../../engine/base/model/file.ts';
import { boxOf, overlap } from '../../engine/graph/edit/boxes.ts';
import { linksInto } from '../../engine/graph/edit/graph.ts';
import { taggedLinks } from '../../engine/graph/edit/wire-tags.ts';
import { Simulation } from '../../engine/graph/simulation/simulation.ts';
import { problemsOf, valuesOf } from '../../engine/testing.ts';
import { GALLERY } from './examples.ts';

const FOLDER = new URL('../../public/examples/', import.meta.url);
const examples = Object.values(GALLERY).flat();
const open = (name: string) => parseModel(readFileSync(new URL(`${name}.json`, FOLDER), 'utf8'));
const near = (...values: number[]) => [values.map((value) => expect.closeTo(value, 3))];

test('the gallery lists every saved example', () => {
  const saved = readdirSync(FOLDER).filter((file) => file.endsWith('.json'));
  expect(saved.toSorted()).toEqual(examples.map(({ name }) => `${name}.json`).toSorted());
});

describe.each(examples)('$name', ({ name, title, step }) => {
  const model = open(name);

  test('has no problem', () => {
    expect(problemsOf(model)).toEqual([]);
  });

  test('is tidy, titled and explained', () => {
    const boxes = model.nodes
      .filter(({ type }) => type !== 'frame')
      .map((node) => ({ name: node.name, ...boxOf(node, model) }));
    expect(boxes.filter((a) => boxes.some((b) => a !== b && overlap(a, b)))).toEqual([]);
    const boxNamed = (wanted: string) => boxes.find((box) => box.name === wanted);
    const links = linksInto(model.nodes);
    const tagged = taggedLinks({ model, nodes: model.nodes }, links);
    const backwards = links.filter((link) => {
      const { x, width } = boxNamed(link.wire.from);
      return !tagged.has(link) && x + width >= boxNamed(link.node).x;
    });
    expect(backwards).toEqual([]);
    expect(boxes.length).toBeLessThanOrEqual(step ? 28 : 25);
    expect(model.title).toBe(title);
    expect(model.nodes.map(({ type }) => type)).toContain('note');
  });
});

test('the algebra example has the values of its formulae', () => {
  const model = open('algebra');
  expect(valuesOf(model, 'arithmetic')).toEqual(near(8, -4, 1 / 3, 12));
  expect(valuesOf(model, 'doubled', [[0.1, 0]])).toEqual([[expect.closeTo(Math.sin(0.2 * Math.PI) + 1, 2)]]);
  expect(valuesOf(model, 'tuple_sum')).toEqual(near(1 + Math.SQRT1_2, 1 + Math.SQRT1_2));
  expect(valuesOf(model, 'sin_cos_tan_2θ')).toEqual(near(Math.sin(0.6), Math.cos(0.6), Math.tan(0.6)));
});

test.each(examples.filter(({ step }) => step))('$name starts to run, with no warning', ({ name }) => {
  const simulation = new Simulation(open(name));
  const { number, time, vrms } = simulation.runtime.run(simulation.stepAt(2));
  expect([simulation.failure, simulation.warnings, number]).toEqual([undefined, [], 2]);
  expect(Math.min(time, vrms)).toBeGreaterThan(0);
});

test.each([
  ['plume', 'eta', [0.5, -2], 0.24224929516525073],
  ['sinker', 'density', [0.5, 0.5, 0.6], 1.68],
  ['rayleigh-taylor', 'interface.height', [0.1, 0.3], 0.325],
  ['slab', 'η', [8, -2], 249.99960899839775],
  ['rift', 'strength', [0.05, -0.4], 18.678470616891776],
])("the first release's %s opens, and has the %s that it had", (name, node, point, value) => {
  const model = parseModel(readFileSync(`engine/base/model/saved/fixtures/gallery-1/${name}.json`, 'utf8'));
  expect(problemsOf(model)).toEqual([]);
  expect(valuesOf(model, node, [point])[0][0] / value).toBeCloseTo(1, 12);
});
