import { expect, figureNamed, figuresDrawn, nodeNamed, test } from './page.ts';

test('the worker compiles a new formula to WebAssembly, and a new number compiles nothing', async ({ page }) => {
  await page.goto('?example=conductivity');
  const picture = figureNamed(page, 'conductivity').getByRole('img').first();
  await expect(picture).toHaveAccessibleName(/to 1192/);
  const [worker] = page.workers();
  await worker.evaluate(() => {
    const scope = Object.assign(self, { compiled: 0 });
    WebAssembly.Module = new Proxy(WebAssembly.Module, {
      construct(Module, [bytes]) {
        const module = new Module(bytes);
        scope.compiled++;
        return module;
      },
    });
  });

  async function compiledAfter(formula: string, top: number) {
    await nodeNamed(page, 'k').getByRole('textbox').first().fill(formula);
    await expect(picture).toHaveAccessibleName(new RegExp(`to ${top}\\b`));
    await figuresDrawn(page);
    return worker.evaluate(() => (self as any).compiled);
  }

  const compiled = await compiledAfter('300*T**2 + 1', 301);
  expect(compiled).toBeGreaterThan(0);
  expect(await compiledAfter('700*T**0.4 + 2', 702)).toBe(compiled);
});
