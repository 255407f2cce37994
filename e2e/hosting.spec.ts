import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, figureNamed, figuresDrawn, test, titleField } from './page.ts';

const DIST = new URL('../dist/', import.meta.url);
const FOLDER = '/group/tools/lithograph/';
const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

test('the built app runs from a plain server under a sub-path, within its first-load budget', async ({ page }) => {
  const scripts = new Map<string, number>();
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url as string, DIST);
    const file = pathname.startsWith(FOLDER) ? pathname.slice(FOLDER.length) || 'index.html' : 'outside';
    const body = await readFile(new URL(file, DIST)).catch(() => undefined);
    if (body && extname(file) === '.js') scripts.set(file, gzipSync(body).length);
    response
      .writeHead(body ? 200 : 404, { 'content-type': TYPES[extname(file)] ?? 'application/octet-stream' })
      .end(body);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}${FOLDER}`;
  try {
    await page.goto(address);
    await expect(figureNamed(page, 'conductivity')).toBeVisible();
    await figuresDrawn(page);
    const bytes = [...scripts.values()].reduce((sum, size) => sum + size);
    expect(bytes, JSON.stringify([...scripts])).toBeLessThan(500_000);

    await page.getByRole('button', { name: 'Share', exact: true }).click();
    expect(await page.getByRole('textbox', { name: 'Link' }).inputValue()).toContain(`${address}#model=`);
  } finally {
    await page.goto('about:blank');
    server.closeAllConnections();
    server.close();
  }
});

test('the page forbids inline script and eval, and allows WebAssembly', async ({ context }) => {
  // A page of its own, because each refusal is an error in the console.
  const page = await context.newPage();
  // The debugger's own script is exempt from the policy, so the attempts come in a file of the app's.
  await page.route('**/attempts.js', (route) =>
    route.fulfill({
      contentType: 'text/javascript',
      body: `
        const works = (attempt) => { try { return Boolean(attempt()); } catch { return false; } };
        document.head.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' }));
        window.outcomes = {
          inline: Boolean(window.ran),
          eval: works(() => eval('1')),
          wasm: works(() => new WebAssembly.Module(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0))),
        };`,
    }),
  );
  await page.goto('');
  await expect(titleField(page)).toHaveValue('Conductivity');
  await page.evaluate(() =>
    document.head.append(Object.assign(document.createElement('script'), { src: 'attempts.js' })),
  );
  await expect
    .poll(() => page.evaluate(() => (window as any).outcomes))
    .toEqual({ inline: false, eval: false, wasm: true });
});
