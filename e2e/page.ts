import { test as base, expect, type Page } from '@playwright/test';
import { layOut } from '../engine/edit/layout.ts';
import { buildModel, type NodeSketch } from '../engine/model/build.ts';
import { serialiseModel } from '../engine/model/file.ts';
import type { Model } from '../engine/model/types.ts';

/** Playwright's test, which also fails on any error in the page. */
export const test = base.extend({
  page: async ({ page }, run) => {
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(String(error)));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await run(page);
    expect(errors).toEqual([]);
  },
});

export { expect };

export const nodeNamed = (page: Page, name: string) => page.locator(`.react-flow__node[data-id="${name}"]`);

export const figureNamed = (page: Page, name: string) => page.getByRole('figure', { name, exact: true });

/** Waits until every figure shows the current model. */
export const figuresDrawn = (page: Page) => expect(page.locator('figure[aria-busy="true"]')).toHaveCount(0);

/** Opens the page on a model of the test's own, served in place of an example. */
export async function openNodes(page: Page, sketches: Record<string, NodeSketch>, rest: Partial<Model> = {}) {
  const model = buildModel(sketches, { title: 'Test model', ...rest });
  const body = serialiseModel({ ...model, nodes: layOut(model.nodes, model) });
  await page.route('**/examples/ripple.json', (route) => route.fulfill({ body, contentType: 'application/json' }));
  await page.goto('?example=ripple');
  await expect(page).toHaveTitle(`${model.title} · Lithograph`);
}
