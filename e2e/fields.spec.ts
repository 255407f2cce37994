import { formula, wire } from '../engine/testing.ts';
import { boxOf, drag, expectWire, field, header, result, retype, undo } from './canvas.ts';
import { expect, nodeNamed, openNodes, test } from './page.ts';

test('numbers are typed, stepped and scrubbed', async ({ page }) => {
  await openNodes(page, { sum: { type: 'add', inputs: { a: 0.5, b: 0 } } });
  const a = field(page, 'sum', 'a');

  await test.step('what was typed is kept, and each entry is one undo step', async () => {
    const entries = { '1e21': '1e21', '2*pi/3': '2.0944', '1,50': '1.5', '−1e−15': '−1e−15' };
    for (const [typed, value] of Object.entries(entries)) {
      await retype(a, typed);
      await expect(result(page, 'sum')).toHaveText(`=${value}`);
      await expect(a).toHaveValue(typed);
    }
    for (let steps = Object.keys(entries).length; steps > 0; steps--) await undo(page);
    await expect(a).toHaveValue('0.5');
  });

  await test.step('an edit shows before Enter, and Escape takes it back', async () => {
    await a.click();
    await page.keyboard.type('42');
    await expect(result(page, 'sum')).toHaveText('=42');
    await page.keyboard.press('Escape');
    await expect(result(page, 'sum')).toHaveText('=0.5');
  });

  await test.step('nonsense says so, and keeps the old value', async () => {
    await retype(a, '12 +');
    await expect(nodeNamed(page, 'sum').getByRole('alert')).toContainText('so it stays 0.5');
    await expect(a).toHaveValue('0.5');
    await expect(page.getByRole('button', { name: 'Undo' })).toBeDisabled();
  });

  await test.step('the arrow keys step the last digit', async () => {
    await a.click();
    for (const key of ['ArrowUp', 'ArrowUp', 'Shift+ArrowUp', 'ArrowDown']) await page.keyboard.press(key);
    await expect(result(page, 'sum')).toHaveText('=1.6');
    await undo(page);
    await expect(a).toHaveValue('0.5');
    await page.keyboard.press('Escape');
  });

  await test.step('dragging scrubs the number, and not the node', async () => {
    const { x, y } = await boxOf(a);
    await drag(page, { x: x + 20, y: y + 8 }, { x: x + 122, y: y + 8 });
    await expect(a).toHaveValue('0.70');
    expect(await boxOf(a)).toMatchObject({ x, y });
    await undo(page);
    await expect(a).toHaveValue('0.5');
  });
});

test('rows are added, reordered and removed without losing wires', async ({ page }) => {
  await openNodes(page, {
    yes: formula('1 < 2'),
    ten: formula('10'),
    choice: { type: 'conditional', inputs: { 'when.r1': wire('yes'), 'then.r1': wire('ten') } },
  });
  const button = (name: string) => nodeNamed(page, 'choice').getByRole('button', { name, exact: true });

  await button('Add row').click();
  await retype(field(page, 'choice', 'if 2'), 'true');
  await retype(field(page, 'choice', 'then 2'), '20');
  await expect(result(page, 'choice')).toHaveText('=10');

  await drag(page, button('Move row 2'), button('Move row 1'));
  await expect(result(page, 'choice')).toHaveText('=20');
  await expectWire(page, 'ten', 'choice', 'then.r1');
  const wireEnd = () =>
    page.locator('[data-id="choice:then.r1"] .wire-line').evaluate((path) => path.getBoundingClientRect().bottom);
  await expect.poll(wireEnd).toBeGreaterThan((await boxOf(button('Move row 2'))).y + 20);

  await button('Move row 1').press('ArrowDown');
  await expect(result(page, 'choice')).toHaveText('=10');
  await expect(button('Move row 2')).toBeFocused();

  await button('Remove row 1').click();
  await expect(result(page, 'choice')).toHaveText('=20');
  await undo(page);
  await expectWire(page, 'yes', 'choice', 'when.r1');
});

test('a problem is mended from its node, and a node is renamed in place', async ({ page }) => {
  await openNodes(page, {
    pair: { type: 'constant', inputs: { value: '(1, 2)' } },
    sum: { type: 'add', inputs: { a: wire('pair'), b: 'int(1)' } },
  });
  await expect(nodeNamed(page, 'sum')).toContainText('Cannot add a 2-vector and an int');
  await nodeNamed(page, 'sum').getByRole('button', { name: 'Make the int a double' }).click();
  await nodeNamed(page, 'sum').getByRole('button', { name: 'Spread the scalar over the vector' }).click();
  await expect(result(page, 'sum')).toHaveText('=(2, 3)');

  await header(page, 'pair').dblclick();
  await page.keyboard.type('sum');
  await page.keyboard.press('Enter');
  await expect(nodeNamed(page, 'pair').getByRole('alert')).toHaveText('Another node is named sum.');
  await page.keyboard.type(' input');
  await page.keyboard.press('Enter');
  await expectWire(page, 'sum_input', 'sum', 'a');
  await expect(nodeNamed(page, 'sum_input')).toBeFocused();
});
