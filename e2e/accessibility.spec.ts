import type { Page } from '@playwright/test';
import axe from 'axe-core';
import { chooseFromMenu, expect, figureNamed, figuresDrawn, inspectorField, test } from './page.ts';

async function expectAccessible(page: Page, within = 'html') {
  const { violations } = await page.evaluate(
    (selector): Promise<axe.AxeResults> => (window as any).axe.run(selector, { resultTypes: ['violations'] }),
    within,
  );
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect
    .soft(
      serious.flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`)),
    )
    .toEqual([]);
}

for (const colorScheme of ['light', 'dark'] as const) {
  test(`axe finds nothing serious in the ${colorScheme} theme`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await page.addInitScript(axe.source);
    await page.goto('');
    await expect(figureNamed(page, 'conductivity')).toBeVisible();
    const formula = await inspectorField(page, 'k', 'Formula');
    await figuresDrawn(page);
    await expectAccessible(page);

    for (const name of ['Python', 'Data', 'Import']) {
      await page.getByRole('tab', { name }).click();
      await expect(page.getByRole('tabpanel', { name })).toHaveText(/\w/);
      await expectAccessible(page, '[role=tabpanel]');
    }

    await formula.fill('5 + * T');
    await page.getByRole('tab', { name: 'Problems 1' }).click();
    await expect(page.getByRole('tabpanel').getByRole('listitem')).toBeVisible();
    await expectAccessible(page);

    for (const [menu, item] of [
      ['File', 'Open an example'],
      ['File', 'Recent models'],
      ['File', 'Share by link'],
      ['Help', 'Command palette'],
      ['Help', 'Keyboard shortcuts'],
    ]) {
      await chooseFromMenu(page, menu, item);
      await expect(page.getByRole('dialog')).toBeVisible();
      await expectAccessible(page, '[role=dialog]');
      await page.keyboard.press('Escape');
    }
  });
}
