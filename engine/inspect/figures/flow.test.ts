import { describe, expect, test } from 'vitest';
import { applyFixes } from '../../graph/edit/add.ts';
import { Session } from '../../graph/lowering/session.ts';
import { flowIn } from '../../graph/nodes/systems/testing.ts';
import { buildModel, formula, problemsOf, wire } from '../../testing.ts';
import { DEFAULT_CAMERA } from './camera.ts';
import { pictureOf } from './draw.ts';
import { wallOffer } from './wall-choices.ts';

function draw(model): any {
  const { lowering, runtime } = new Session(model);
  const viewing = { width: 300, height: 300, ratio: 1, camera: DEFAULT_CAMERA, conversions: [] };
  return runtime.run(pictureOf(lowering, { subject: { node: 'figure' }, viewing, isDraft: false }).build());
}

describe('streamlines', () => {
  function linesOf(text: string, resolution = '(4, 4)'): number[][][][] {
    const figure = { type: 'streamlines', inputs: { value: wire('f') }, settings: { count: 20 } };
    const { marks } = draw(buildModel({ mesh: { type: 'mesh', inputs: { resolution } }, f: formula(text), figure }));
    return marks.map(({ positions }) => {
      const lines = [[]];
      for (let i = 0; i < positions.length; i += 3) {
        if (Number.isNaN(positions[i])) lines.push([]);
        else lines.at(-1).push([...positions.subarray(i, i + 3)]);
      }
      return lines.slice(0, -1);
    });
  }
  const stream = ([x, y]) => Math.sin(Math.PI * x) * Math.sin(Math.PI * y);
  const gap = (point, others) => Math.min(...others.map(([x, y]) => Math.hypot(x - point[0], y - point[1])));

  test('follow the stream function of a cell, evenly spaced, and some close', () => {
    const [lines] = linesOf('(sin(pi*x)*cos(pi*y), -cos(pi*x)*sin(pi*y))');
    for (const line of lines) {
      expect(Math.max(...line.map(stream)) - Math.min(...line.map(stream))).toBeLessThan(2e-3);
      const others = lines.filter((other) => other !== line).flat();
      expect(Math.min(...line.map((point) => gap(point, others)))).toBeGreaterThan(0.49 / 20);
    }
    for (let i = 1; i < 20; i++) expect(gap([i / 20, 0.4], lines.flat())).toBeLessThan(1.3 / 20);
    expect(lines.filter((line) => gap(line[0], [line.at(-1)]) === 0).length).toBeGreaterThan(3);
  });

  test.each([
    ['(-1e-12, 0)', '(4, 4)'],
    ['(-1, 0, 0)', '(2, 2, 2)'],
  ])('of %s point with the flow', (text, resolution) => {
    const [, heads] = linesOf(text, resolution);
    expect(heads.length).toBeGreaterThan(10);
    for (const [tail, tip] of heads) expect([tip[0] < tail[0], tip[1]]).toEqual([true, tail[1]]);
  });

  test('leave out what is all but still, or has no value', () => {
    for (const text of ['(1 if y < 0.5 else 1e-5, 0)', '(1 + sqrt(0.5 - y), 0)']) {
      const top = Math.max(...linesOf(text)[0].flatMap((line) => line.map(([, y]) => y)));
      expect(top).toBeCloseTo(0.48, 1);
    }
  });
});

describe('conditions', () => {
  const figure = { type: 'surface', inputs: { value: 1 } };
  const wall = (name) => ({ type: 'wall', settings: { wall: name } });
  const union = (a, b) => ({ type: 'combineSets', inputs: { a: wire(a), b: wire(b) } });
  const onSets = {
    ...Object.fromEntries(['Left', 'Right', 'Bottom', 'Top'].map((name) => [name, wall(name)])),
    sides: union('Left', 'Right'),
    ends: union('Bottom', 'Top'),
    walls: { type: 'dirichlet', inputs: { variable: wire('v'), x: wire('sides'), y: wire('ends') } },
    figure,
  };
  const choicesOf = (model) => draw(model).conditions[0].stretches.map(({ choice }) => choice);
  function change(model, side: number, wanted: string) {
    const { lowering, runtime } = new Session(structuredClone(model));
    const { choices } = runtime.run(wallOffer(lowering, 'v', side));
    applyFixes(model, choices.find(({ choice }) => choice === wanted).fixes);
  }

  test('are read from a choice for each wall, with their values', () => {
    const walls = { left: 'normal velocity', right: 'traction', bottom: 'no slip', top: 'open' };
    const model = buildModel(flowIn({ walls, wallValues: { left: 2, right: '(3, 4)' } }, { figure }));
    expect(choicesOf(model)).toEqual(Object.values(walls));
    expect(
      draw(model)
        .conditions[0].stretches.slice(0, 2)
        .map(({ values }) => values[0]),
    ).toEqual([
      [2, 0],
      [3, 4],
    ]);
  });

  test('are read from index sets, part by part', () => {
    const half = {
      test: formula('(y > 0.99) & (x > 0.55)'),
      half: { type: 'nodesWhere', inputs: { test: wire('test') } },
    };
    const walls = { type: 'dirichlet', inputs: { variable: wire('v'), x: wire('more'), y: wire('ends') } };
    const model = buildModel(flowIn({}, { ...onSets, ...half, more: union('sides', 'half'), walls }));
    expect(draw(model).conditions[0].stretches.slice(2)).toMatchObject([
      { wall: 2, choice: 'free slip', from: 0, to: 1 },
      { wall: 3, choice: 'free slip', from: 0, to: 0.5625 },
      { wall: 3, choice: 'no slip', from: 0.5625, to: 1 },
    ]);
    change(model, 3, 'open');
    expect(choicesOf(model)).toEqual(['free slip', 'free slip', 'free slip', 'open']);
  });

  test('can be hidden', () => {
    const hidden = { ...figure, settings: { conditions: false } };
    expect(draw(buildModel(flowIn({}, { figure: hidden }))).conditions).toEqual([]);
  });

  test.each([
    ['a choice for each wall', { figure }],
    ['index sets', onSets],
  ])('from %s change one wall at a time', (_, nodes) => {
    const model = buildModel(flowIn({}, nodes));
    const expected = Array(4).fill('free slip');
    // oxfmt-ignore
    const changes = [[3, 'open'], [0, 'normal velocity'], [2, 'no slip'], [0, 'velocity'], [1, 'traction'], [0, 'free slip']];
    for (const [side, choice] of changes as [number, string][]) {
      change(model, side, choice);
      expected[side] = choice;
      expect(choicesOf(model)).toEqual(expected);
      expect(problemsOf(model)).toEqual([]);
    }
    expect(model.nodes.filter(({ type }) => type === 'combineSets')).toEqual([]);
  });
});
