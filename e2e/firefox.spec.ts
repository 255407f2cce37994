// The main jobs, once, in the Firefox that is installed. Playwright needs a build of its own, so Puppeteer drives it.
import { expect, test } from '@playwright/test';
import { launch } from 'puppeteer-core';
import { installedFirefox } from '../.ci/browser.mjs';

const executablePath = installedFirefox();
test.skip(!executablePath, 'Firefox is not installed');

const SCRIPT = `import underworld as uw
mesh = uw.mesh.FeMesh_Cartesian(elementRes=(4, 4))
height = mesh.add_variable(1)
height.data[:, 0] = mesh.data[:, 1]
deep = ${'1 + '.repeat(9000)}1
`;

const TITLE = '[aria-label="Model title"]';

function countColours(canvas) {
  const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
  return new Set(new Uint32Array(data.buffer)).size;
}

function dropScript(text) {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], 'deep.py'));
  document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
}

test('in Firefox a model is drawn, played, kept, exported and shared, and a script is read', async ({ baseURL }) => {
  test.slow();
  const browser = await launch({ browser: 'firefox', executablePath, defaultViewport: { width: 1440, height: 900 } });
  try {
    const page = await browser.newPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(String(error)));
    const read = (selector, get) => expect.poll(() => page.$eval(selector, get).catch(() => ''));
    const textOf = (selector) => read(selector, (element) => element.value ?? element.textContent);
    const button = (name) => page.locator(`button::-p-text(${name})`);

    await page.goto(`${baseURL}?example=convection`);
    await read('figure canvas', countColours).toBeGreaterThan(200);
    await page.locator('button[aria-label="Play"]').click();
    await read('[aria-label="Step shown"]', (element) => Number(element.textContent)).toBeGreaterThan(5);
    await page.locator('button[aria-label="Pause"]').click();

    await page.locator(TITLE).fill('Kept');
    await page.keyboard.press('Enter');
    await page.reload();
    await textOf(TITLE).toBe('Kept');
    await button('Python').click();
    await textOf('[role="tabpanel"] .cm-content').toContain('import underworld');

    await button('Share').click();
    await textOf('[aria-label="Link"]').toContain('#model=');
    const link = await page.$eval('[aria-label="Link"]', (field) => field.value);
    await page.keyboard.press('Escape');
    await page.evaluate(dropScript, SCRIPT);
    await textOf('.react-flow__node[data-id="height"]').toContain('height');
    await read('body', (body) => body.textContent.includes('too much Python for one statement')).toBe(true);

    await page.evaluate((address) => location.assign(address), link);
    await textOf(TITLE).toBe('Kept');
    expect(errors).toEqual([]);
  } finally {
    await browser.close();
  }
});
