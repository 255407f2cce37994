import {
  chooseFromMenu,
  chooseFromPalette,
  expect,
  figureNamed,
  figuresDrawn,
  inspector,
  inspectorField,
  nodeNamed,
  test,
  titleField,
} from './page.ts';

test('menus, shortcuts and the command palette reach the same commands', async ({ page }) => {
  await page.goto('');
  await expect(page).toHaveTitle('Conductivity · Lithograph');

  await test.step('typing a title is one undo step, and runs no shortcut', async () => {
    await titleField(page).press('End');
    await page.keyboard.type(' [A]?');
    await page.keyboard.press('Enter');
    await expect(page).toHaveTitle('Conductivity [A]? · Lithograph');
    await page.keyboard.press('ControlOrMeta+Z');
    await expect(titleField(page)).toHaveValue('Conductivity');
    await expect(page.getByRole('button', { name: 'Undo' })).toBeDisabled();
    await chooseFromMenu(page, 'Edit', 'Redo');
    await expect(titleField(page)).toHaveValue('Conductivity [A]?');
  });

  await test.step('the menus work by keyboard', async () => {
    const focused = page.locator(':focus');
    await page.getByRole('menuitem', { name: 'File' }).click();
    await expect(page.getByRole('menu', { name: 'File' })).toBeVisible();
    await page.keyboard.press('ArrowRight');
    await expect(page.getByRole('menu', { name: 'Edit' })).toBeVisible();
    await page.keyboard.press('Escape');
    await expect(focused).toHaveText('Edit');
    await page.keyboard.press('Enter');
    await expect(page.getByRole('menuitem', { name: 'Undo' })).toBeFocused();
    await page.keyboard.press('Enter');
    await expect(titleField(page)).toHaveValue('Conductivity');
    await expect(page.getByRole('menu')).toHaveCount(0);
  });

  await test.step('? lists the shortcuts', async () => {
    await page.keyboard.press('?');
    await expect(page.getByRole('dialog', { name: 'Keyboard shortcuts' })).toContainText(/Undo(Ctrl\+|⌘)Z/);
    await page.keyboard.press('Escape');
  });

  await test.step('the inspector explains and edits a node found by name', async () => {
    const note = await inspectorField(page, 'temperature', 'Note');
    await expect(nodeNamed(page, 'temperature')).toHaveClass(/selected/);
    await expect(inspector(page)).toContainText(/In Underworld: \S*MeshVariable/);
    await note.fill('Linear in depth');
    await inspector(page).getByLabel('Name', { exact: true }).fill('T');
    await page.keyboard.press('Enter');
    await expect(nodeNamed(page, 'T')).toBeVisible();
    await expect(note).toHaveValue('Linear in depth');
    await inspector(page).getByRole('button', { name: 'Disconnect value' }).click();
    await expect(inspector(page).getByLabel('value', { exact: true })).toBeEditable();
  });

  await test.step('the palette runs a command, and Examples opens the gallery', async () => {
    await chooseFromPalette(page, 'New model');
    await expect(page.getByRole('contentinfo')).toContainText('no nodes');
    await page.getByRole('menuitem', { name: 'Examples' }).click();
    await expect(page.getByRole('dialog')).toContainText('Conductivity');
  });
});

test('the theme and the panels are remembered', async ({ page }) => {
  const html = page.locator('html');
  const widthOf = async (pane: string) => (await page.getByTestId(`${pane}-pane`).boundingBox())?.width;
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.goto('');
  await expect(html).toHaveAttribute('data-theme', 'dark');
  await page.emulateMedia({ colorScheme: 'light' });
  await expect(html).toHaveAttribute('data-theme', 'light');
  await chooseFromMenu(page, 'View', 'Dark theme');

  const splitter = (await page.getByRole('separator', { name: 'Resize the side panel' }).boundingBox())!;
  await page.mouse.move(splitter.x, 300);
  await page.mouse.down();
  await page.mouse.move(1440 - 601, 300, { steps: 3 });
  await page.mouse.up();
  await page.getByRole('button', { name: 'Node palette' }).click();
  await expect(page.getByTestId('palette-pane')).toHaveCount(0);

  await page.reload();
  await expect(html).toHaveAttribute('data-theme', 'dark');
  await expect.poll(() => widthOf('side')).toBeCloseTo(600, -1);
  await expect(page.getByTestId('palette-pane')).toHaveCount(0);
  await page.keyboard.press('[');
  await expect(page.getByTestId('palette-pane')).toBeVisible();
  await page.getByRole('separator', { name: 'Resize the side panel' }).press('ArrowLeft');
  await expect.poll(() => widthOf('side')).toBeCloseTo(624, -1);
});

test('one kind of tooltip serves the whole page, and stays on the screen', async ({ page }) => {
  const tooltip = page.getByRole('tooltip');
  await page.goto('');
  await figuresDrawn(page);
  for (const [target, text] of [
    [page.getByRole('button', { name: 'Undo' }), /^Undo \((Ctrl\+|⌘)Z\)$/],
    [page.getByRole('button', { name: /^Switch to the/ }), /^Switch to the dark theme$/],
    [page.locator('.evaluation-time'), /^Time taken/],
  ] as const) {
    await target.hover();
    await expect(tooltip).toHaveText(text);
    await expect(tooltip).toBeInViewport({ ratio: 1 });
  }
  await page.keyboard.press('Shift');
  await expect(tooltip).toHaveCount(0);
  await expect(page.locator('body [title], svg title')).toHaveCount(0);
});

test('the page fits a small laptop, and can be read on a phone', async ({ page }) => {
  await page.setViewportSize({ width: 1024, height: 700 });
  await page.goto('');
  for (const part of [figureNamed(page, 'conductivity'), nodeNamed(page, 'k'), titleField(page)])
    await expect(part).toBeInViewport({ ratio: 0.99 });

  await page.setViewportSize({ width: 390, height: 780 });
  await expect(page.getByRole('tab', { name: 'Figures' })).toBeVisible();
  await figuresDrawn(page);
  await expect(figureNamed(page, 'conductivity')).toBeInViewport({ ratio: 0.99 });
  await expect(page.getByRole('button', { name: 'Share', exact: true })).toBeInViewport({ ratio: 1 });
  await page.getByRole('tab', { name: 'Graph' }).click();
  await expect(nodeNamed(page, 'k')).toBeInViewport();
});
