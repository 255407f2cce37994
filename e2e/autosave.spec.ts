import type { Page } from '@playwright/test';
import { storeData } from '../engine/base/model/data.ts';
import { field, result, retype } from './canvas.ts';
import { downloaded } from './download.ts';
import { chooseFromMenu, expect, inspector, inspectorField, openNodes, test, titleField } from './page.ts';

const SMALL = { depth: { type: 'constant', inputs: { value: '660' } } };

const recent = (page: Page) => page.getByRole('dialog', { name: 'Recent models' }).getByRole('listitem');

/** The keys in the autosave database, each with its model's title or its array's sum. */
const stored = (page: Page) =>
  page.evaluate(async () => {
    const done = (request: IDBRequest) =>
      new Promise<any>((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await done(indexedDB.open('lithograph'));
    const values = await done(database.transaction('autosave').objectStore('autosave').getAll());
    database.close();
    return values.map((value: any) => value.title ?? value.reduce((sum: number, x: number) => sum + x)).sort();
  });

test('a reload in the middle of typing, and a closed tab, lose nothing', async ({ page, context }) => {
  await page.goto('');
  await expect(titleField(page)).toHaveValue('Conductivity');

  await openNodes(page, SMALL);
  await (await inspectorField(page, 'depth', 'value')).fill('410');
  await page.reload();
  await expect(titleField(page)).toHaveValue('Test model');
  await expect(await inspectorField(page, 'depth', 'value')).toHaveValue('410');

  // From here on the database never answers, as when a tab closes before a write is through.
  await page.evaluate(() => {
    IDBDatabase.prototype.transaction = () => ({ objectStore: () => ({ put() {}, transaction: {} }) }) as any;
  });
  await titleField(page).fill('Last words');
  await page.close({ runBeforeUnload: true });
  const next = await context.newPage();
  await next.goto('');
  await expect(titleField(next)).toHaveValue('Last words');
});

test('opening another model keeps the last among the recent ones, with its data stored once', async ({ page }) => {
  const data = {};
  const vertices = storeData(data, { source: 'ones.csv', columns: 2, values: new Float64Array(2000).fill(1) });
  await openNodes(page, { outline: { type: 'polygon', settings: { vertices } } }, { data });
  await titleField(page).fill('Slab');
  await page.reload();
  await expect(titleField(page)).toHaveValue('Slab');
  await titleField(page).fill('Slab, deeper');
  await expect.poll(() => stored(page)).toEqual([2000, 'Slab, deeper']);

  await page.goto('?example=conductivity');
  await expect(titleField(page)).toHaveValue('Conductivity');
  await chooseFromMenu(page, 'File', 'New model');
  await expect(titleField(page)).toHaveValue('Untitled');
  await chooseFromMenu(page, 'File', 'Recent models');
  await expect(recent(page)).toHaveText([/^Untitled/, /^Conductivity/, /^Slab, deeper/]);
  await recent(page).getByText('Slab, deeper').click();
  await expect(titleField(page)).toHaveValue('Slab, deeper');

  await test.step('deleting a model frees its data', async () => {
    await chooseFromMenu(page, 'File', 'New model');
    await chooseFromMenu(page, 'File', 'Recent models');
    await page.getByRole('button', { name: 'Delete Slab' }).click();
    await page.getByRole('button', { name: 'Delete for good' }).click();
    await expect(recent(page)).toHaveCount(2);
    await expect.poll(() => stored(page)).toEqual(['Conductivity', 'Untitled', 'Untitled']);
  });
});

test('two tabs never overwrite each other', async ({ page, context }) => {
  await openNodes(page, SMALL);
  await titleField(page).fill('Shared start');
  await expect.poll(() => stored(page)).toEqual(['Shared start']);
  const other = await context.newPage();
  await other.goto('');
  await expect(titleField(other)).toHaveValue('Shared start');
  await expect(other.getByText('open in another tab')).toBeVisible();

  await titleField(page).fill('First tab');
  await titleField(other).fill('Second tab');
  await page.reload();
  await other.reload();
  await expect(titleField(page)).toHaveValue('First tab');
  await expect(titleField(other)).toHaveValue('Second tab');
  await expect.poll(() => stored(page)).toEqual(['First tab', 'Second tab']);
});

test('without locks, as on plain HTTP, a reload goes on in a copy and overwrites nothing', async ({ page }) => {
  const withoutLocks = 'delete Object.getPrototypeOf(navigator).locks;';
  await page.addInitScript(withoutLocks);
  await page.route('**/assets/{worker,heartbeat}-*.js', async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: withoutLocks + (await response.text()) });
  });
  await openNodes(page, { sum: { type: 'add', inputs: { a: 1, b: 2 } } });
  await titleField(page).fill('Before');
  // A reload that beat the database would leave this edit in local storage instead.
  await expect.poll(() => stored(page)).toEqual(['Before']);
  await page.reload();
  await expect(titleField(page)).toHaveValue('Before');
  await titleField(page).fill('After');
  await expect.poll(() => stored(page)).toEqual(['After', 'Before']);
  await expect(result(page, 'sum')).toHaveText('=3');
});

test('full storage is said, and autosave goes on when there is room', async ({ page }) => {
  await openNodes(page, SMALL);
  const put = await page.evaluateHandle(() => IDBObjectStore.prototype.put);
  await page.evaluate(() => {
    // As in Firefox: the request fails, and the transaction is aborted without a reason.
    IDBObjectStore.prototype.put = function () {
      const request = { error: new DOMException('no room', 'QuotaExceededError'), onerror() {} };
      this.transaction.abort();
      setTimeout(() => request.onerror());
      return request;
    };
  });
  await titleField(page).fill('Too much');
  await expect(page.getByRole('alert')).toContainText('storage is full');

  await put.evaluate((original) => void (IDBObjectStore.prototype.put = original));
  await titleField(page).fill('Room again');
  await expect(page.getByRole('alert')).toHaveCount(0);
  await expect.poll(() => stored(page)).toEqual(['Room again']);
});

test('with storage forbidden the editor works, says so, saves to a file and asks before leaving', async ({ page }) => {
  await page.addInitScript(() => {
    for (const name of ['localStorage', 'sessionStorage', 'indexedDB'])
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException('denied', 'SecurityError');
        },
      });
  });
  await openNodes(page, SMALL);
  await expect(page.getByRole('alert')).toContainText('does not allow storage');
  await inspector(page).getByLabel('Description').fill('Unsaved thoughts');

  await chooseFromMenu(page, 'File', 'New model');
  await chooseFromMenu(page, 'File', 'Recent models');
  await recent(page).getByText('Test model').click();
  await expect(titleField(page)).toHaveValue('Test model');

  const { contents } = await downloaded(page, 'Save to a file');
  expect(JSON.parse(String(contents)).description).toBe('Unsaved thoughts');

  const asking = page.waitForEvent('dialog');
  await page.close({ runBeforeUnload: true });
  expect((await asking).type()).toBe('beforeunload');
  await (await asking).accept();
});

test('a tab that was only reloaded does not come before the latest edit', async ({ page, context }) => {
  await openNodes(page, SMALL);
  await expect.poll(() => stored(page)).toEqual(['Test model']);
  const other = await context.newPage();
  await other.goto('');
  await expect(titleField(other)).toHaveValue('Test model');
  await titleField(page).fill('Latest');
  await expect.poll(() => stored(page)).toEqual(['Latest', 'Test model']);
  await other.reload();
  await expect(titleField(other)).toHaveValue('Test model');
  for (const tab of [page, other]) await tab.close();

  const next = await context.newPage();
  await next.goto('');
  await expect(titleField(next)).toHaveValue('Latest');
});

test('undo and redo survive a reload', async ({ page }) => {
  await openNodes(page, SMALL);
  const depth = field(page, 'depth', 'value');
  for (const value of ['410', '520']) await retype(depth, value);
  await page.getByRole('button', { name: 'Undo' }).click();
  await page.reload();
  await expect(depth).toHaveValue('410');
  await page.getByRole('button', { name: 'Redo' }).click();
  await expect(depth).toHaveValue('520');
  await page.getByRole('button', { name: 'Undo' }).click({ clickCount: 2 });
  await expect(depth).toHaveValue('660');
});
