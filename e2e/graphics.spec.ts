import { formula, wire } from '../engine/testing.ts';
import { expectColours, hoverAt } from './figure.ts';
import { expect, figureNamed, figuresDrawn, inspectorField, openNodes, test } from './page.ts';

const MODEL = {
  mesh: { type: 'mesh', inputs: { resolution: '(8, 8)' } },
  swarm: { type: 'swarm' },
  slope: { type: 'constant', inputs: { value: 1 } },
  ramp: formula('a*x', { a: wire('slope') }),
  sheet: { type: 'surface', inputs: { value: wire('ramp') }, settings: { min: '0', max: '4' } },
  // A surface alone would not need WebGL.
  tracers: { type: 'particles' },
  plane: { type: 'points', inputs: { swarm: wire('tracers'), over: wire('sheet') } },
  dots: { type: 'points', inputs: { value: wire('ramp') } },
};

/** Keeps the page's WebGL contexts in `contexts`, and counts in `alive` what has been made on the GPU and not deleted. */
function watchWebGl() {
  const watched = Object.assign(window, { contexts: new Set(), alive: 0 });
  const methods = WebGL2RenderingContext.prototype;
  for (const kind of ['Buffer', 'Texture', 'Program', 'VertexArray', 'Framebuffer', 'Renderbuffer']) {
    for (const [verb, change] of Object.entries({ create: 1, delete: -1 })) {
      const original = methods[verb + kind];
      methods[verb + kind] = function (...args) {
        watched.contexts.add(this);
        watched.alive += change;
        return original.apply(this, args);
      };
    }
  }
}

test('figures return after their WebGL context is lost', async ({ page }) => {
  await page.addInitScript(watchWebGl);
  await openNodes(page, MODEL);
  const plane = figureNamed(page, 'plane');
  await expectColours(plane, [0, 4], (x) => x, [[0.9, 0.5]]);
  const slope = await inspectorField(page, 'slope', 'value');
  const lose = () =>
    page.evaluate(`(window.loser = [...contexts].at(-1).getExtension('WEBGL_lose_context')).loseContext()`);
  expect(await page.evaluate('contexts.size')).toBe(1);

  await test.step('and given back', async () => {
    await page.evaluate(
      `[...contexts][0].canvas.addEventListener('webglcontextlost', () => setTimeout(() => loser.restoreContext()), { once: true })`,
    );
    await lose();
    await expect.poll(() => page.evaluate('[...contexts][0].isContextLost()')).toBe(false);
    await slope.fill('2');
    await expectColours(plane, [0, 4], (x) => 2 * x, [[0.9, 0.5]]);
    expect(await page.evaluate('contexts.size')).toBe(1);
  });

  await test.step('for good', async () => {
    await lose();
    await slope.fill('3');
    await expect.poll(() => page.evaluate('contexts.size')).toBe(2);
    await expect(page.getByText('took away the graphics context')).toHaveCount(0);
    await expectColours(plane, [0, 4], (x) => 3 * x, [[0.9, 0.5]]);
  });
});

test('without WebGL the editor works, and says why there is no picture', async ({ page }) => {
  await page.addInitScript(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (type, ...rest) {
      return type === '2d' ? getContext.call(this, type, ...rest) : null;
    };
  });
  await openNodes(page, MODEL);
  const plane = figureNamed(page, 'plane');
  await expect(plane).toContainText('this browser offers no WebGL');
  await (await inspectorField(page, 'slope', 'value')).fill('3');
  await figuresDrawn(page);
  await expect(await hoverAt(plane, [0.5, 0.1])).toContainText('ramp = 1.5');
});

test('long editing grows neither the objects on the GPU nor the heap', async ({ page }) => {
  await page.addInitScript(watchWebGl);
  await openNodes(page, MODEL);
  const slope = await inspectorField(page, 'slope', 'value');
  const devtools = await page.context().newCDPSession(page);

  async function afterEdits(count: number) {
    for (let i = 0; i < count; i++) {
      await slope.press('ArrowUp');
      await page.waitForFunction(() => !document.querySelector('figure[aria-busy="true"]'));
    }
    await devtools.send('HeapProfiler.collectGarbage');
    const { usedSize, backingStorageSize } = await devtools.send('Runtime.getHeapUsage');
    return { objects: await page.evaluate('alive'), megabytes: (usedSize + backingStorageSize) / 1e6 };
  }

  const [early, late] = [await afterEdits(8), await afterEdits(40)];
  await expect(slope).toHaveValue('49');
  expect(early.objects).toBeGreaterThan(0);
  expect(late.objects).toBe(early.objects);
  // Keeping each edit's pictures would take 10 MB.
  expect(late.megabytes - early.megabytes).toBeLessThan(3);
});
