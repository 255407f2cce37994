import { expect, test } from 'vitest';
import { wheelReader } from './wheel.ts';

const turn = (deltaY, rest = {}) => ({ deltaX: 0, deltaY, deltaMode: 0, timeStamp: 0, ...rest });

test.each([
  ['a notch in pixels', turn(-100)],
  ['a notch in lines', turn(-3, { deltaMode: 1 })],
  ['a notch on a Mac', turn(-4.000244140625)],
  ['a pinch', turn(-6, { ctrlKey: true })],
])('%s zooms in by a modest step', (_, event) => {
  const { zoom } = wheelReader()(event);
  expect(zoom).toBeGreaterThan(1.03);
  expect(zoom).toBeLessThan(1.25);
});

test('a swipe pans, however fast it becomes, and a wheel zooms again after a pause', () => {
  const read = wheelReader();
  expect(read(turn(3)).y).toBe(-3);
  expect(read(turn(120, { timeStamp: 16 })).y).toBe(-120);
  expect(read(turn(120, { timeStamp: 900 })).zoom).toBeLessThan(1);
});
