import { formula, wire } from '../engine/testing.ts';
import {
  along,
  drag,
  expectWire,
  field,
  header,
  hold,
  input,
  nodes,
  output,
  paletteItem,
  pick,
  result,
  retype,
  spot,
  undo,
  wireInto,
} from './canvas.ts';
import { expect, nodeNamed, openNodes, test } from './page.ts';

const SUM = {
  mesh: { type: 'mesh' },
  two: { type: 'constant', inputs: { value: 2 } },
  five: { type: 'constant', inputs: { value: 5 } },
  sum: { type: 'add', inputs: { a: wire('two'), b: 1 } },
  twice: { type: 'multiply', inputs: { a: wire('sum'), b: 2 } },
};

test('wires are drawn, refused, moved and removed', async ({ page }) => {
  await openNodes(page, SUM);

  await test.step('the sockets that fit light up', async () => {
    await hold(page, output(page, 'five'), input(page, 'sum', 'b'));
    await expect(input(page, 'twice', 'b')).toHaveAttribute('data-fits', 'yes');
    await expect(output(page, 'two')).toHaveAttribute('data-fits', 'no');
    await page.mouse.up();
    await expect(result(page, 'twice')).toHaveText('=14');
  });

  await test.step('a mesh into a number, and a cycle, are refused with the reason', async () => {
    await hold(page, output(page, 'mesh'), input(page, 'twice', 'b'));
    await expect(page.getByRole('tooltip')).toHaveText('"b" takes a number or a function, not a mesh.');
    await page.mouse.up();
    await expect(page.getByRole('alert')).toContainText('not a mesh');
    await drag(page, output(page, 'twice'), input(page, 'sum', 'a'));
    await expect(page.getByRole('alert').last()).toContainText('That would make a cycle');
    await expectWire(page, 'two', 'sum', 'a');
  });

  await test.step("a wire's end goes to another socket, as one undo step", async () => {
    await drag(page, input(page, 'sum', 'b'), input(page, 'twice', 'b'));
    await expect(result(page, 'twice')).toHaveText('=15');
    await undo(page);
    await expect(result(page, 'twice')).toHaveText('=14');
  });

  await test.step('its other end goes to another source', async () => {
    await drag(page, await along(wireInto(page, 'sum', 'a'), 0.4), output(page, 'five'));
    await expectWire(page, 'five', 'sum', 'a');
  });

  await test.step('Escape puts a wire back, and empty canvas removes it', async () => {
    await hold(page, input(page, 'sum', 'a'), await spot(page, 0.7, 0.15));
    await page.keyboard.press('Escape');
    await page.mouse.up();
    await expectWire(page, 'five', 'sum', 'a');
    await drag(page, input(page, 'sum', 'a'), await spot(page, 0.7, 0.15));
    await expect(wireInto(page, 'sum', 'a')).toHaveCount(0);
  });

  await test.step("it can be drawn backwards, and dropped on a node's header", async () => {
    await drag(page, input(page, 'sum', 'a'), header(page, 'two'));
    await expectWire(page, 'two', 'sum', 'a');
  });

  await test.step('a click selects it, for Delete', async () => {
    const { x, y } = await along(wireInto(page, 'twice', 'a'));
    await page.mouse.click(x, y);
    await page.keyboard.press('Delete');
    await expect(result(page, 'twice')).toHaveText('=2');
    await expect(nodes(page)).toHaveCount(5);
  });

  await test.step('dropped on empty canvas, it offers the nodes that fit', async () => {
    await drag(page, output(page, 'mesh'), await spot(page, 0.5, 0.1));
    const options = page.getByRole('dialog').getByRole('option');
    await expect(options.filter({ hasText: 'Mesh variable' })).toHaveCount(1);
    await expect(options.filter({ hasText: 'Multiply' })).toHaveCount(0);
    await pick(page, 'swarm');
    await expectWire(page, 'mesh', 'swarm', 'mesh');
  });
});

test('nodes are spliced into wires, bypassed, and deleted with healing', async ({ page }) => {
  await openNodes(page, { ...SUM, negate: { type: 'negate' } });

  await hold(page, header(page, 'negate'), await along(wireInto(page, 'twice', 'a')));
  await expect(page.locator('.wire.marked')).toHaveCount(1);
  await page.mouse.up();
  await expect(result(page, 'twice')).toHaveText('=−6');

  await page.keyboard.press('m');
  await expect(result(page, 'twice')).toHaveText('=6');
  await page.keyboard.press('m');
  await expect(result(page, 'twice')).toHaveText('=−6');

  await page.keyboard.press('Shift+Delete');
  await expectWire(page, 'sum', 'twice', 'a');

  await page.getByPlaceholder('Search nodes').fill('fn.math.pow');
  await drag(page, paletteItem(page, 'Power'), await along(wireInto(page, 'twice', 'a')));
  await expect(result(page, 'twice')).toHaveText('=18');

  await page.keyboard.press('Delete');
  await expect(wireInto(page, 'twice', 'a')).toHaveCount(0);
  await undo(page);
  await undo(page);
  await expectWire(page, 'sum', 'twice', 'a');
});

test('sockets and wires show their type, and none is lost', async ({ page }) => {
  await openNodes(page, {
    mesh: { type: 'mesh', inputs: { resolution: '(2, 2)' } },
    swarm: { type: 'swarm' },
    stored: { type: 'swarmVariable' },
    position: { type: 'input' },
    test: formula('s < p[0]', { s: wire('stored'), p: wire('position') }),
    novel: { type: 'fromTheFuture', inputs: { source: wire('test'), gain: 3 } },
    end: { type: 'negate', inputs: { value: wire('novel', 'residual') } },
  });

  const styleOf = (locator, pseudo?) =>
    locator.evaluate((element, part) => {
      const { stroke, strokeDasharray, backgroundColor, clipPath } = getComputedStyle(element, part);
      return { stroke, strokeDasharray, backgroundColor, clipPath };
    }, pseudo);
  await output(page, 'test').hover();
  await expect(output(page, 'test')).toHaveAccessibleName("Output value: a bool, only on a swarm's particles");
  await output(page, 'position').hover();
  await expect(page.getByRole('tooltip')).toHaveText('A 2-vector.');
  const sockets = await Promise.all(
    ['mesh', 'swarm', 'stored', 'position', 'test'].map((name) => styleOf(output(page, name), '::before')),
  );
  expect(new Set(sockets.map(({ clipPath }) => clipPath)).size).toBe(5);
  expect(new Set(sockets.map(({ backgroundColor }) => backgroundColor)).size).toBe(5);
  const [onParticles, anywhere] = await Promise.all(
    ['s', 'p'].map((socket) => styleOf(wireInto(page, 'test', socket).locator('.wire-line'))),
  );
  expect(anywhere.strokeDasharray).toBe('none');
  expect(onParticles.strokeDasharray).not.toBe('none');

  await expect(nodeNamed(page, 'novel')).toContainText(/residual.*gain3.*no node of the type/s);
  await expectWire(page, 'test', 'novel', 'source');
  await expectWire(page, 'novel', 'end', 'value');

  await nodeNamed(page, 'test').getByLabel('Formula').fill('s < q +');
  await expect(nodeNamed(page, 'test').locator('mark')).toBeAttached();
  await expect(input(page, 'test', 'q')).toBeVisible();
  await expectWire(page, 'position', 'test', 'p');
  await nodeNamed(page, 'test').getByLabel('Formula').fill('s < p[1]');
  await expect(nodeNamed(page, 'test').locator('.stray, .problem-message')).toHaveCount(0);
});

test('a cell of a table of materials takes a number, a wire or a preset', async ({ page }) => {
  await openNodes(page, {
    heavy: { type: 'constant', inputs: { value: 7 } },
    rocks: { type: 'materials', rows: ['r1', 'r2'] },
  });
  await retype(field(page, 'rocks', 'density 1'), '5');
  await expect(field(page, 'rocks', 'density 1')).toHaveValue('5');

  await drag(page, output(page, 'heavy'), field(page, 'rocks', 'density 2'));
  await expectWire(page, 'heavy', 'rocks', 'density.r2');
  await expect(nodeNamed(page, 'rocks').locator('.tag')).toHaveText('heavy');

  await input(page, 'rocks', 'viscosity.r2').click();
  await pick(page, 'quartzite');
  await expectWire(page, 'wet_quartzite', 'rocks', 'viscosity.r2');
  await expect(field(page, 'wet_quartzite', 'E')).toHaveCount(0);
  await nodeNamed(page, 'wet_quartzite').getByRole('button', { name: '5 more' }).click();
  await expect(field(page, 'wet_quartzite', 'E')).toHaveValue('223000');
});
