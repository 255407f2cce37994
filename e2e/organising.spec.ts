import { rowKeys } from '../engine/base/model/types.ts';
import { cardLayoutOf } from '../engine/graph/edit/card-layout.ts';
import { estimateSize, socketOffsets } from '../engine/graph/edit/size.ts';
import { CATALOGUE } from '../engine/graph/nodes/catalogue.ts';
import { buildModel, formula, wire } from '../engine/testing.ts';
import {
  boxOf,
  canvas,
  drag,
  expectWire,
  field,
  header,
  nodes,
  output,
  pick,
  result,
  retype,
  selected,
  spot,
  undo,
} from './canvas.ts';
import { expect, nodeNamed, openNodes, test } from './page.ts';

const CHAIN = {
  two: { type: 'constant', inputs: { value: 2 } },
  sum: { type: 'add', inputs: { a: wire('two'), b: 1 } },
  twice: { type: 'multiply', inputs: { a: wire('sum'), b: 2 } },
  end: { type: 'negate', inputs: { value: wire('twice') } },
};

async function boxSelect(page, first: string, last: string) {
  const [a, b] = [await boxOf(nodeNamed(page, first)), await boxOf(nodeNamed(page, last))];
  await drag(page, { x: a.x + 20, y: a.y - 60 }, { x: b.x + 20, y: b.y + 40 });
}

const overlaps = (page) =>
  page.locator('.react-flow__node-card').evaluateAll((elements) => {
    const boxes = elements.map((element) => element.getBoundingClientRect());
    return boxes.filter((a) =>
      boxes.some((b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom),
    ).length;
  });

test('nodes are selected, moved, duplicated, copied between tabs and laid out', async ({ page, context }) => {
  await openNodes(page, CHAIN);

  await test.step('a box selects, and Shift adds', async () => {
    await boxSelect(page, 'sum', 'twice');
    await expect(selected(page)).toHaveText([/sum/, /twice/]);
    await header(page, 'end').click({ modifiers: ['Shift'] });
    await expect(selected(page)).toHaveCount(3);
    await header(page, 'end').click({ modifiers: ['Shift'] });
    await expect(selected(page)).toHaveCount(2);
  });

  await test.step('they move together, as one undo step', async () => {
    const before = await boxOf(nodeNamed(page, 'twice'));
    await drag(page, header(page, 'sum'), await spot(page, 0.3, 0.2));
    expect((await boxOf(nodeNamed(page, 'twice'))).y).toBeLessThan(before.y - 100);
    await undo(page);
    await expect.poll(() => boxOf(nodeNamed(page, 'twice'))).toEqual(before);
  });

  await test.step('a duplicate keeps its wires, and lands clear', async () => {
    await page.keyboard.press('ControlOrMeta+D');
    await expectWire(page, 'two', 'sum_2', 'a');
    await expectWire(page, 'sum_2', 'twice_2', 'a');
    expect(await overlaps(page)).toBe(0);
  });

  await test.step('what is cut can be pasted in another tab', async () => {
    await page.keyboard.press('ControlOrMeta+X');
    await expect(nodes(page)).toHaveCount(4);
    const other = await context.newPage();
    await openNodes(other, {}, { title: 'Another' });
    await canvas(other).click({ position: { x: 60, y: 60 } });
    await other.keyboard.press('ControlOrMeta+V');
    await retype(field(other, 'sum_2', 'a'), '4');
    await expect(result(other, 'twice_2')).toHaveText('=10');
    await other.close();
  });

  await test.step('the context menus copy and paste', async () => {
    await context.grantPermissions(['clipboard-read', 'clipboard-write']);
    await header(page, 'two').click({ button: 'right' });
    await page.getByRole('menuitem', { name: 'Copy', exact: true }).click();
    const at = await spot(page, 0.3, 0.2);
    await page.mouse.click(at.x, at.y, { button: 'right' });
    await page.getByRole('menuitem', { name: 'Paste' }).click();
    expect(Math.abs((await boxOf(nodeNamed(page, 'two_2'))).x - at.x)).toBeLessThan(2);
  });

  await test.step('automatic layout leaves no overlaps', async () => {
    await drag(page, header(page, 'end'), header(page, 'sum'));
    expect(await overlaps(page)).toBe(2);
    await page.keyboard.press('l');
    await expect.poll(() => overlaps(page)).toBe(0);
  });
});

test('frames carry their nodes, and notes hold text', async ({ page }) => {
  await openNodes(page, CHAIN);
  await boxSelect(page, 'sum', 'twice');
  await page.keyboard.press('Shift+F');
  await expect(field(page, 'frame', 'Label')).toBeFocused();
  await page.keyboard.type('Doubling');
  await page.keyboard.press('Enter');

  const tops = () => Promise.all(['two', 'sum', 'twice'].map(async (name) => (await boxOf(nodeNamed(page, name))).y));
  const before = await tops();
  const frame = await boxOf(nodeNamed(page, 'frame'));
  await drag(page, { x: frame.x + 50, y: frame.y + 15 }, { x: frame.x + 50, y: frame.y + 135 });
  expect((await tops()).map((top, i) => Math.round((top - before[i]) / 10))).toEqual([0, 12, 12]);

  await drag(page, nodeNamed(page, 'frame').locator('.resize-corner'), await spot(page, 0.85, 0.9));
  expect((await boxOf(nodeNamed(page, 'frame'))).height).toBeGreaterThan(frame.height + 50);
  await undo(page);
  await undo(page);
  await expect.poll(tops).toEqual(before);
  await expect(field(page, 'frame', 'Label')).toHaveValue('Doubling');

  const at = await spot(page, 0.2, 0.15);
  await page.mouse.move(at.x, at.y);
  await page.keyboard.press('n');
  await expect(field(page, 'note', 'Text')).toBeFocused();
  await page.keyboard.type('Mind <b>\nthis');
  await page.mouse.click(at.x + 400, at.y);
  await nodeNamed(page, 'note').dblclick();
  await page.keyboard.type('.');
  await expect(field(page, 'note', 'Text')).toHaveValue('Mind <b>\nthis.');
});

test('a group is made, used twice, edited inside and ungrouped', async ({ page }) => {
  await openNodes(page, CHAIN);
  await boxSelect(page, 'sum', 'twice');
  await page.keyboard.press('ControlOrMeta+G');
  await expect(nodes(page)).toHaveCount(3);
  await expectWire(page, 'two', 'twice', 'two');

  const at = await spot(page, 0.4, 0.2);
  await page.mouse.dblclick(at.x, at.y);
  await pick(page, 'make_twice');
  await retype(field(page, 'twice_2', 'two'), '10');

  await header(page, 'twice').dblclick();
  const path = page.getByRole('navigation', { name: 'Groups entered' });
  await retype(path.getByRole('textbox'), 'doubler');
  await retype(field(page, 'sum', 'b'), 'int(5)');
  await expect(nodeNamed(page, 'sum')).toContainText('Cannot add a scalar and an int');
  await nodeNamed(page, 'sum').getByRole('button', { name: 'Make the int a double' }).click();
  await expect(result(page, 'sum')).toHaveText('=7');
  await drag(page, output(page, 'sum'), await spot(page, 0.6, 0.2));
  await pick(page, 'group output');
  await path.getByRole('button').click();
  await expect(result(page, 'end')).toHaveText('=−14');
  await expect(nodeNamed(page, 'twice_2')).toContainText('doubler');
  await expect(output(page, 'twice_2', 'group_output')).toBeVisible();

  await header(page, 'twice_2').dblclick();
  await expect(result(page, 'sum')).toHaveText('=15');
  await path.getByRole('button').click();

  await header(page, 'twice_2').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Ungroup' }).click();
  await expect(result(page, 'twice_2')).toHaveText('=30');
  await expect(result(page, 'end')).toHaveText('=−14');
});

test('layouts allow every type of node the room that it takes', async ({ page }) => {
  const sketches = Object.fromEntries(
    CATALOGUE.filter(({ type }) => type !== 'group').map(({ type, rowInputs, initialRows = 1 }) => [
      `a_${type}`,
      { type, rows: rowInputs && rowKeys(initialRows) },
    ]),
  );
  sketches.a_formula = formula('first + second * exp(-(x - 0.5)**2 / width**2) + third * sin(2*pi*y) - 1');
  const model = buildModel(sketches);
  // Larger graphs keep only what is in sight in the page.
  for (let start = 0; start < model.nodes.length; start += 60) {
    const part = model.nodes.slice(start, start + 60);
    await openNodes(page, Object.fromEntries(part.map(({ name }) => [name, sketches[name]])));
    await expect(nodes(page)).toHaveCount(part.length);
    await canvas(page).press('/');
    await pick(page, part[0].name);
    await expect(page.locator('.compact-card')).toHaveCount(0);
    const drawn = await nodes(page).evaluateAll((elements) =>
      elements.map((element) => {
        const parts = element.querySelectorAll<HTMLElement>('.card-header, .card-body, .frame, .note');
        const levels = [...element.querySelectorAll<HTMLElement>('.socket.inputs')].map(
          ({ parentElement: line }) =>
            line.offsetHeight / 2 + line.offsetTop + (line.closest<HTMLElement>('.card-row')?.offsetTop ?? 0),
        );
        return {
          width: parts[0].offsetWidth,
          height: [...parts].reduce((sum, each) => sum + each.offsetHeight, 0),
          levels,
        };
      }),
    );
    const misfits = part.flatMap((node, i) => {
      const { width, height } = estimateSize(node, model);
      const spare = height - drawn[i].height;
      // A compact card puts its sockets at these levels, so wires keep still as the view zooms.
      const levels = [...socketOffsets(node, cardLayoutOf(node, model)).inputs.values()];
      const shift = Math.max(0, ...drawn[i].levels.map((level, k) => Math.abs(level - levels[k])));
      return width === drawn[i].width && spare >= 0 && spare <= 90 && shift <= 2
        ? []
        : [{ type: node.type, spare, shift }];
    });
    expect(misfits).toEqual([]);
  }
});
