import { test as base, expect, type BrowserContext, type Page } from '@playwright/test';
import { buildModel, type NodeSketch } from '../engine/base/model/build.ts';
import { serialiseModel } from '../engine/base/model/file.ts';
import type { Model } from '../engine/base/model/types.ts';
import { layOut } from '../engine/graph/edit/layout.ts';

/** Delays the worker's answers and the code that loads on demand, so that a test which races them fails every time. */
async function addLag(context: BrowserContext, ms: number) {
  await context.route('**/assets/*', (route) => void setTimeout(() => route.continue().catch(() => undefined), ms));
  await context.addInitScript((delay) => {
    const { addEventListener } = Worker.prototype;
    const later = setTimeout;
    Worker.prototype.addEventListener = function (type, listener) {
      addEventListener.call(this, type, (event) => later(listener, delay, event));
    };
  }, ms);
}

/** Playwright's test, which also fails on any error in the page, and on any request to another host. */
export const test = base.extend({
  page: async ({ page }, run) => {
    if (process.env.LAG) await addLag(page.context(), Number(process.env.LAG));
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(String(error)));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    page.context().on('request', (request) => {
      const { protocol, hostname } = new URL(request.url());
      if (protocol.startsWith('http') && !['127.0.0.1', 'localhost'].includes(hostname))
        errors.push(`a request to ${request.url()}`);
    });
    await run(page);
    expect(errors).toEqual([]);
  },
});

export { expect };

export const nodeNamed = (page: Page, name: string) => page.locator(`.react-flow__node[data-id="${name}"]`);

export const figureNamed = (page: Page, name: string) => page.getByRole('figure', { name, exact: true });

/** Waits until the worker has answered every question. An answer can make a card taller, or add a handle. */
export const answered = (page: Page) => expect(page.locator('.evaluation-time[aria-busy="true"]')).toHaveCount(0);

/** Waits until there are figures, and every one shows the current model. */
export async function figuresDrawn(page: Page) {
  await expect(page.locator('figure').first()).toBeAttached();
  await expect(page.locator('figure[aria-busy="true"]')).toHaveCount(0);
}

/** Opens the page on a model of the test's own, served in place of an example. */
export async function openNodes(page: Page, sketches: Record<string, NodeSketch>, rest: Partial<Model> = {}) {
  const model = buildModel(sketches, { title: 'Test model', ...rest });
  const body = serialiseModel({ ...model, nodes: layOut(model.nodes, model) });
  await page.route('**/examples/ripple.json', (route) => route.fulfill({ body, contentType: 'application/json' }));
  await page.goto('?example=ripple');
  await expect(page).toHaveTitle(`${model.title} · Lithograph`);
}

export const inspector = (page: Page) => page.getByRole('region', { name: 'Inspector' });

export const titleField = (page: Page) => page.getByRole('textbox', { name: 'Model title' });

export async function chooseFromMenu(page: Page, menu: string, item: string) {
  await page.getByRole('menubar').getByRole('menuitem', { name: menu }).click();
  await page.getByRole('menu').getByText(item).click();
}

/** Runs a command, or selects a node, by its name in the command palette. */
export async function chooseFromPalette(page: Page, name: string) {
  await page.keyboard.press('ControlOrMeta+K');
  await page.getByRole('dialog').getByRole('combobox').fill(name);
  await expect(page.getByRole('dialog').getByRole('option', { selected: true })).toContainText(name);
  await page.keyboard.press('Enter');
}

/** Selects a node, and gives one of its fields in the inspector. */
export async function inspectorField(page: Page, node: string, label: string) {
  await chooseFromPalette(page, node);
  await expect(inspector(page).getByLabel('Name', { exact: true })).toHaveValue(node);
  return inspector(page).getByLabel(label, { exact: true });
}

export function paste(page: Page, text: string) {
  return page.evaluate((plain) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', plain);
    document.body.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}
