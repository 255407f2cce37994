import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { Path } from '../../figures/paint/device.ts';
import { withResolution } from './resolution.ts';
import { svgOf } from './svg.ts';

const LETTERING = { align: 0.5, angle: 0, colour: 'black', size: 11, weight: 400 };

const svgWith = (paint) => svgOf({ width: 400, height: 100, description: 'a < b', paint }, 180);

test('an SVG has its printed size, and keeps text as text', () => {
  const runs = [
    { text: 'η 粘度 </text>&\u0000', size: 11, baseline: 4 },
    { text: '−1', size: 8, baseline: 0 },
  ];
  const svg = svgWith((device) => device.text(runs, 1, 2, LETTERING));
  expect(svg).toContain('width="180mm" height="45mm" viewBox="0 0 400 100"');
  expect(svg).toContain('>η 粘度 &#60;/text&#62;&#38; <tspan dy="-4" font-size="8">−1</tspan></text>');
  expect(svg).toContain('<desc>a &#60; b</desc>');
});

test('a line keeps its ends, and its colour is written plainly', () => {
  const path = new Path().through([0, 0.01, 5, 5.02].map((x) => [x, 1]));
  expect(svgWith((device) => device.stroke(path, '#ff000080', 2))).toContain(
    '<path fill="none" stroke="#ff0000" stroke-opacity="0.5" stroke-width="2" d="M0 1L5 1L5.02 1"/>',
  );
});

test('a PNG says its resolution once, and stays sound', async () => {
  const stamped = async (png, dots) => Buffer.from(await withResolution(new Uint8Array(png), dots).arrayBuffer());
  const png = await stamped(await stamped(PNG.sync.write(new PNG({ width: 3, height: 2 })), 72), 300);
  const at = png.indexOf('pHYs');
  expect([png.lastIndexOf('pHYs'), at < png.indexOf('IDAT')]).toEqual([at, true]);
  // 11,811 pixels a metre both ways, and the checksum that every such chunk has.
  expect(png.toString('hex', at + 4, at + 17)).toBe('00002e2300002e230178a53f76');
  expect(PNG.sync.read(png)).toMatchObject({ width: 3, height: 2 });
});
