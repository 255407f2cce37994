// Photographs the gallery's figures in the built app: node app/gallery/pictures.mjs [NAME...]
import { writeFile } from 'node:fs/promises';
import { chromium } from '@playwright/test';
import { preview, runnerImport } from 'vite';
import { launchOptions } from '../../.ci/browser.mjs';

const [WIDTH, HEIGHT] = [448, 252];

const { GALLERY } = (await runnerImport('./app/gallery/examples.ts')).module;
const wanted = process.argv.slice(2);
const examples = Object.values(GALLERY)
  .flat()
  .filter(({ name }) => wanted.length === 0 || wanted.includes(name));

async function photograph(page, { figure: name, focus = 0.5, step }) {
  const figure = page.getByRole('figure', { name, exact: true });
  if (step) {
    await page.getByRole('button', { name: 'Next step' }).click({ clickCount: step });
    await page.getByLabel('Step shown').getByText(String(step)).waitFor({ timeout: 180_000 });
  }
  await figure.getByRole('button', { name: 'Maximise' }).click();
  await page.setViewportSize(step ? { width: 900, height: 700 } : { width: 600, height: 520 });
  await page.addStyleTag({ content: '.figure-plot { opacity: 0 }' });
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  await figure.and(page.locator('[aria-busy="false"]')).waitFor();
  const plot = await figure.locator('.figure-plot').boundingBox();
  // Just inside the plot's frame.
  const scale = Math.max(WIDTH / (plot.width - 4), HEIGHT / (plot.height - 4));
  const [width, height] = [WIDTH / scale, HEIGHT / scale];
  const clip = {
    x: plot.x + 2 + focus * (plot.width - 4 - width),
    y: plot.y + 2 + focus * (plot.height - 4 - height),
    width,
    height,
    scale,
  };
  const devTools = await page.context().newCDPSession(page);
  const { data } = await devTools.send('Page.captureScreenshot', { format: 'webp', quality: 85, clip });
  return Buffer.from(data, 'base64');
}

const server = await preview({ preview: { host: '127.0.0.1', port: Number(process.env.PORT ?? 4173) } });
const browser = await chromium.launch(launchOptions);
try {
  for (const example of examples) {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.goto(`${server.resolvedUrls.local[0]}?example=${example.name}`);
    await writeFile(`public/examples/${example.name}.webp`, await photograph(page, example));
    await page.close();
  }
} finally {
  await browser.close();
  await server.close();
}
