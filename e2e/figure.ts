import type { Locator } from '@playwright/test';
import { PNG } from 'pngjs';
import { drag } from './canvas.ts';
import { answered, expect } from './page.ts';

export type Colour = number[];

export const plotOf = (figure: Locator) => figure.locator('.figure-plot');

/** The part of the domain that a figure has in view. */
export const shownIn = async (figure: Locator): Promise<{ low: number[]; high: number[] }> =>
  JSON.parse(await plotOf(figure).getAttribute('data-shown'));

/** Where on the page a 2D figure shows a point of the domain. */
export async function screenPoint(figure: Locator, [x, y]: number[]) {
  await figure.scrollIntoViewIfNeeded();
  await answered(figure.page());
  const [{ low, high }, box] = [await shownIn(figure), await plotOf(figure).boundingBox()];
  return {
    x: box.x + (box.width * (x - low[0])) / (high[0] - low[0]),
    y: box.y + (box.height * (high[1] - y)) / (high[1] - low[1]),
  };
}

/** Moves the pointer to a point of the domain, and gives the read-out, such as `(0.3, 0.2)k = 26.746`. */
export async function hoverAt(figure: Locator, point: number[]) {
  const { x, y } = await screenPoint(figure, point);
  await figure.page().mouse.move(x, y);
  return figure.getByRole('status', { name: 'Value under the pointer' });
}

export const distance = (a: Colour, b: Colour) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

/** A screenshot of a figure once it is drawn, and ways to read it. */
export async function photograph(figure: Locator) {
  await figure.scrollIntoViewIfNeeded();
  await expect(figure).toHaveAttribute('aria-busy', 'false');
  const box = await figure.boundingBox();
  const [plot, bar] = await Promise.all(
    [plotOf(figure), figure.locator('.figure-bar')].map(async (part) =>
      (await part.count()) ? part.boundingBox() : undefined,
    ),
  );
  const [left, top] = [Math.floor(box.x), Math.floor(box.y)];
  const clip = { x: left, y: top, width: Math.ceil(box.width), height: Math.ceil(box.height) };
  const { data, width } = PNG.sync.read(await figure.page().screenshot({ clip, scale: 'css' }));
  const pixel = ({ x, y }): Colour => {
    const start = 4 * (Math.floor(y - top) * width + Math.floor(x - left));
    return [...data.subarray(start, start + 3)];
  };
  const colourAt = async (point: number[]) => pixel(await screenPoint(figure, point));
  /** At fractions of the plot area, from its top left corner. */
  const inPlot = (across: number, down: number) =>
    pixel({ x: plot.x + across * plot.width, y: plot.y + down * plot.height });
  const onBar = (fraction: number) =>
    pixel(
      bar.height > bar.width
        ? { x: bar.x + bar.width / 2, y: bar.y + 0.5 + (1 - fraction) * (bar.height - 1) }
        : { x: bar.x + 0.5 + fraction * (bar.width - 1), y: bar.y + bar.height / 2 },
    );

  /** How far up the colour bar a colour is, from 0 to 1. It must be one of the bar's. */
  function placeOnBar(colour: Colour) {
    const misses = Array.from({ length: 401 }, (_, i) => distance(onBar(i / 400), colour));
    const least = Math.min(...misses);
    expect(least, `${colour} is on the colour bar`).toBeLessThan(8);
    return (misses.indexOf(least) + misses.lastIndexOf(least)) / 800;
  }

  /** The share of the plot area whose colour passes a test. */
  function shareOf(passes: (colour: Colour) => boolean) {
    let count = 0;
    for (let y = 1; y < plot.height - 1; y++)
      for (let x = 1; x < plot.width - 1; x++) count += Number(passes(pixel({ x: plot.x + x, y: plot.y + y })));
    return count / ((plot.width - 2) * (plot.height - 2));
  }

  return { colourAt, inPlot, placeOnBar, shareOf };
}

/** Checks that points of a figure have the colours that its bar, which spans `min` to `max`, gives to their values. */
export async function expectColours(
  figure: Locator,
  [min, max]: number[],
  valueAt: (x: number, y: number) => number,
  points: number[][],
) {
  const { colourAt, placeOnBar } = await photograph(figure);
  for (const [x, y] of points) {
    const wanted = (valueAt(x, y) - min) / (max - min);
    expect(Math.abs(placeOnBar(await colourAt([x, y])) - wanted), `the colour at (${x}, ${y})`).toBeLessThan(0.03);
  }
}

/** Drags from one point of a flat figure's domain to another. */
export const dragIn = async (figure: Locator, from: number[], to: number[]): Promise<void> =>
  drag(figure.page(), await screenPoint(figure, from), await screenPoint(figure, to));
