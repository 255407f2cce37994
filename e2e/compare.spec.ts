import { sinker } from '../engine/graph/simulation/testing.ts';
import { formula, wire } from '../engine/testing.ts';
import { downloaded } from './download.ts';
import { expect, figuresDrawn, openNodes, test } from './page.ts';

test('variants run to the same time, on one colour scale, and are saved as panels', async ({ page }) => {
  const nodes = {
    pace: { type: 'constant', inputs: { value: 2 }, settings: { pinned: true } },
    dt: { type: 'timeStep', inputs: { 'limit.r1': wire('pace'), share: 1 } },
    counted: formula('n*x', { n: wire('clock', 'step') }),
    field: { type: 'surface', inputs: { value: wire('counted') } },
    steps: { type: 'history', inputs: { 'value.r1': wire('clock', 'step') } },
  };
  await openNodes(page, sinker(nodes, { until: 8 }));
  await figuresDrawn(page);
  await page.getByRole('button', { name: 'Compare values of pace' }).click();
  const values = page.getByLabel('Values to compare');
  await expect(values).toHaveValue('1, 2, 3');
  await values.fill('1, 2, 4');
  await values.press('Enter');
  await page.getByRole('button', { name: 'Play', exact: true }).click();

  // By a time of 8 they have taken 8, 4 and 2 steps. Only the last panel has a colour bar, and it serves all three.
  const comparison = page.getByRole('region', { name: 'Comparison' });
  await expect(comparison.locator('canvas')).toHaveAccessibleName(
    /^pace = 1, t = 8: .* pace = 2, t = 8: .* pace = 4, t = 8: .*counted from 0 to 8\. steps: 1, 2, 4 against time$/,
  );
  await expect(page.getByRole('button', { name: /^Undo/ })).toBeDisabled();

  await page.getByRole('button', { name: 'Save the comparison' }).click();
  const svg = String((await downloaded(page, 'Save SVG')).contents);
  expect(svg.match(/(pace = \d, t = 8|\(d\))(?=<\/text>)/g)).toEqual([
    'pace = 1, t = 8',
    'pace = 2, t = 8',
    'pace = 4, t = 8',
    '(d)',
  ]);

  await values.fill('1, two');
  await values.press('Enter');
  await expect(comparison.getByRole('alert')).toContainText('Two:');
  await page.getByRole('button', { name: 'Close the comparison' }).click();
  await expect.poll(() => page.workers().length).toBe(2);
});
