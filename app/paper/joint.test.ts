import { expect, test } from 'vitest';
import { jointSpans, overlaid } from './joint.ts';

const span = (min, max) => ({ min, max, log: false });

test('a joint scale spans every variant, one that is uniform too', () => {
  const spans = [{ a: span(0, 1) }, { a: span(5, 5), b: span(2, 3) }, {}];
  expect(jointSpans(spans)).toEqual({ a: span(0, 5), b: span(2, 3) });
});

test('overlaid curves keep their own places, and each function gets a panel that spans them all', () => {
  const chart = (along, range, values): any => ({
    along: { label: 'depth', values: Float64Array.from(along) },
    panels: [{ ...range, curves: ['T', 'solidus'].map((label) => ({ label, values: Float64Array.from(values) })) }],
  });
  const { along, panels } = overlaid('age', [
    { chart: chart([0, 10], span(3, 4), [3, 4]), label: '1 Myr', colour: 'red' },
    { chart: chart([20, 5], span(2, 3), [2, 3]), label: '2 Myr', colour: 'blue' },
    { chart: chart([0, 10], span(0, 1), [NaN, NaN]), label: '3 Myr', colour: 'green' },
  ]);
  expect([...along.values]).toEqual([0, 20]);
  expect(panels).toMatchObject(['T', 'solidus'].map((label) => ({ label, min: 2, max: 4 })));
  expect(panels[0].curves[1]).toMatchObject({ label: '2 Myr', colour: 'blue', along: Float64Array.of(20, 5) });
});
