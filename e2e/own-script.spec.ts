import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import type { Page } from '@playwright/test';
import { downloaded } from './download.ts';
import { chooseFromMenu, expect, inspector, inspectorField, nodeNamed, test } from './page.ts';

const SCRIPT = [
  'import underworld as uw',
  'from underworld import function as fn',
  'mesh = uw.mesh.FeMesh_Cartesian(elementRes=(8, 8))',
  'gain  = 2.0  # mine',
  'shift = 0.5',
  'heat = gain * fn.input()[0] + shift',
  '',
].join('\r\n');

async function type(page: Page, node: string, value: string) {
  const field = await inspectorField(page, node, 'value');
  await field.fill(value);
  await field.press('Enter');
}

const valueOf = (page: Page, node: string) => nodeNamed(page, node).getByLabel('value', { exact: true });

async function openChanges(page: Page) {
  await page.getByRole('button', { name: 'Save to script…' }).click();
  return page.getByRole('dialog');
}

test('the page follows a served script, asks about a conflict, and writes its edits back', async ({ page }) => {
  const path = test.info().outputPath('model.py');
  writeFileSync(path, SCRIPT);
  const server = spawn(process.execPath, ['lib/cli.js', path, '--port', '0']);
  try {
    const [url] = await once(createInterface(server.stdout), 'line');
    await page.goto(url);
    await expect(nodeNamed(page, 'gain')).toBeVisible();
    await type(page, 'gain', '3');
    await page.reload();
    await expect(valueOf(page, 'gain')).toHaveValue('3');
    await inspectorField(page, 'gain', 'value');

    writeFileSync(path, SCRIPT.replace('0.5', '(0.7'));
    await page.getByRole('button', { name: 'Show the line' }).click();
    await expect(page.locator('.script-unread')).toHaveText('shift = (0.7');
    await expect(page.locator('.script-unread')).toBeInViewport();
    await expect(valueOf(page, 'shift')).toHaveValue('0.5');

    writeFileSync(path, SCRIPT.replace('0.5', '0.75').replace('2.0', '4.0'));
    await page.getByRole('button', { name: 'Keep the page’s' }).click();
    await expect(valueOf(page, 'shift')).toHaveValue('0.75');
    await expect(inspector(page).getByLabel('value', { exact: true })).toHaveValue('3');
    await expect(page.locator('.python-marked')).toContainText('gain  = 4.0');
    await page.locator('.cm-line', { hasText: 'heat =' }).click();
    await expect(inspector(page).getByLabel('Name', { exact: true })).toHaveValue('heat');

    const dialog = await openChanges(page);
    await expect(dialog.locator('ins')).toHaveText('+ gain  = 3.0  # mine');
    await dialog.getByRole('button', { name: 'Save', exact: true }).click();
    await expect(dialog).toBeHidden();
    expect(readFileSync(path, 'utf8')).toBe(SCRIPT.replace('0.5', '0.75').replace('2.0', '3.0'));
  } finally {
    await page.goto('about:blank');
    server.kill();
  }
});

test('an opened script is patched after a reload, by download or through its handle', async ({ page }) => {
  // The browser's private file system gives real handles, and needs no picker.
  await page.addInitScript(() => {
    const file = navigator.storage.getDirectory().then((root) => root.getFileHandle('model.py', { create: true }));
    Object.assign(window, { file, showOpenFilePicker: async () => [await file] });
  });
  const write = (text: string) =>
    page.evaluate(async (own) => {
      const stream = await (await Reflect.get(window, 'file')).createWritable();
      await stream.write(own);
      await stream.close();
    }, text);
  const read = () => page.evaluate(async () => (await (await Reflect.get(window, 'file')).getFile()).text());

  await page.goto('');
  const choosing = page.waitForEvent('filechooser');
  await chooseFromMenu(page, 'File', 'Open…');
  await (await choosing).setFiles({ name: 'model.py', mimeType: 'text/x-python', buffer: Buffer.from(SCRIPT) });
  await expect(nodeNamed(page, 'gain')).toBeVisible();
  await type(page, 'gain', '3');
  await page.reload();
  await openChanges(page);
  const { name, contents } = await downloaded(page, 'Download');
  expect([name, String(contents)]).toEqual(['model.py', SCRIPT.replace('2.0', '3.0')]);
  expect((await downloaded(page, () => chooseFromMenu(page, 'File', 'Export Python script'))).name).toBe(
    'model_export.py',
  );

  await write(SCRIPT);
  const dialog = await openChanges(page);
  await dialog.getByRole('button', { name: 'Choose the file' }).click();
  const save = dialog.getByRole('button', { name: 'Save', exact: true });
  await expect(save).toBeEnabled();
  await write(`${SCRIPT}# later`);
  await save.click();
  await expect(dialog.getByRole('alert')).toContainText('has changed on disk');
  expect(await read()).toBe(`${SCRIPT}# later`);
  await save.click();
  await expect(dialog).toBeHidden();
  expect(await read()).toBe(`${SCRIPT.replace('2.0', '3.0')}# later`);

  await page.getByRole('button', { name: 'Share', exact: true }).click();
  const link = page.getByRole('textbox', { name: 'Link' });
  const whole = await link.inputValue();
  await page.getByRole('checkbox', { name: 'Include model.py' }).uncheck();
  await page.goto(await link.inputValue());
  await page.keyboard.press('Escape');
  await expect(page.getByRole('button', { name: 'Save to script…' })).toBeHidden();
  await page.goto(whole);
  await expect(page.getByRole('button', { name: 'Save to script…' })).toBeVisible();
});
