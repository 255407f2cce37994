import { expect, test } from 'vitest';
import { graphOf } from '../../engine/graph/edit/graph.ts';
import { makeGroup } from '../../engine/graph/edit/groups.ts';
import { buildModel, formula, wire } from '../../engine/testing.ts';
import { editableShape } from './shapes.ts';

/** A shape that is alone in a group, so that all its wires come through the group's inputs. */
function grouped(shape, outside, reports = {}) {
  const model = buildModel({ ...outside, shape });
  const use = makeGroup(graphOf(model), ['shape']);
  return { model, handles: editableShape(model, `${use}/shape`, reports)?.handles };
}

const circle = { type: 'circle', inputs: { centre: '(0, 0)', radius: wire('size'), position: wire('place') } };
const size = { type: 'constant', inputs: { value: 0.2 } };

test('a shape in a group has handles though its position and its size come from outside', () => {
  const { model, handles } = grouped(circle, { size, place: { type: 'input' } });
  handles[1].move(model, { point: [0.3, 0.4], pixel: 0.01 });
  expect(model.nodes[0].inputs.value).toBe(0.5);
});

test('it has none if something outside moves it', () => {
  expect(grouped(circle, { size, place: formula('(x + 1, y)') }).handles).toBeUndefined();
});

test('a polygon in a group moves the formula outside that gives its corners', () => {
  const polygon = { type: 'polygon', inputs: { corners: wire('corners') } };
  const reports = { corners: { outputs: { value: { constant: [0, 0, 1, 0, 0, 1] } } } };
  const { model, handles } = grouped(polygon, { corners: formula('(0, 0, 1, 0, 0, 1)') }, reports);
  handles[2].move(model, { point: [0.5, 2], pixel: 0.01 });
  expect(model.nodes[0].settings.text).toBe('(0, 0, 1, 0, 0.5, 2)');
});
