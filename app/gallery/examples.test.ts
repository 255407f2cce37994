import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseModel } from '../../engine/base/model/file.ts';
import { boxOf, overlap } from '../../engine/graph/edit/boxes.ts';
import { linksInto } from '../../engine/graph/edit/graph.ts';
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

describe.each(examples)('$name', ({ name, title }) => {
  const model = open(name);

  test('has no problem', () => {
    expect(problemsOf(model)).toEqual([]);
  });

  test('is tidy, titled and explained', () => {
    const boxes = model.nodes.map((node) => ({ name: node.name, ...boxOf(node, model) }));
    expect(boxes.filter((a) => boxes.some((b) => a !== b && overlap(a, b)))).toEqual([]);
    const boxNamed = (wanted: string) => boxes.find((box) => box.name === wanted);
    const backwards = linksInto(model.nodes).filter(({ node, wire }) => {
      const { x, width } = boxNamed(wire.from);
      return x + width >= boxNamed(node).x;
    });
    expect(backwards).toEqual([]);
    expect(boxes.length).toBeLessThanOrEqual(25);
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
