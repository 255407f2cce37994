import { clampTo } from '../../engine/web/model.ts';
import { toScreen } from '../figures/camera.ts';
import { Path } from '../figures/paint/device.ts';
import { paintFigure } from '../figures/paint/figure.ts';
import type { GlLayer } from '../figures/paint/layout.ts';
import { clipped, line, stroke, write, type Pen, type Theme } from '../figures/paint/pen.ts';
import type { Placed } from './grid.ts';

const DASH = 9;

/** A panel's colours, as an image of its plot in whole pixels. */
export async function imageOf(
  layer: GlLayer,
  options: { ratio: number; theme: Theme; isDraft: boolean },
): Promise<HTMLCanvasElement> {
  const { plot } = layer;
  const [width, height] = [plot.width, plot.height].map((side) => Math.ceil(side * options.ratio) / options.ratio);
  const [origin, scale] = [
    [plot.x, plot.y, 0],
    [width / plot.width, height / plot.height, 1],
  ];
  const transform = layer.transform.map((entry, i) => (entry - (i % 4 === 3 ? origin[i >> 2] : 0)) * scale[i >> 2]);
  const glLayer = { ...layer, transform, plot: { x: 0, y: 0, width, height } };
  const canvas = document.createElement('canvas');
  if (await paintFigure(canvas, { glLayer, paint: (_, paintGlLayer) => paintGlLayer() }, { ...options, width, height }))
    return canvas;
  throw new Error('the figure cannot be drawn without WebGL');
}

/** A dashed line for each profile, with the letter of that profile's panel. Black on white shows on any colours. */
function paintProfileLines(pen: Pen, { panel: { picture, lines }, layout }: Placed, all: readonly Placed[]): void {
  if (picture.kind !== 'stack' || picture.view !== 'flat' || !('transform' in layout)) return;
  const { plot, transform } = layout;
  for (const { node, from, to } of lines.filter(({ mesh }) => picture.meshes.includes(mesh))) {
    const [[x, y], [endX, endY]] = [from, to].map((end) => toScreen(picture, transform, end));
    const count = Math.min(Math.ceil(Math.hypot(endX - x, endY - y) / DASH), 2000);
    const at = (dashes: number): number[] => [x + ((endX - x) * dashes) / count, y + ((endY - y) * dashes) / count];
    const dashes = new Path();
    for (let i = 0; i < count; i++) dashes.through([at(i + 0.2), at(i + 0.8)]);
    clipped(pen, plot, () => {
      line(pen, [at(0), at(count)], '#ffffff', 2);
      stroke(pen, dashes, '#000000', 1.1);
      const letter = all.find(({ panel }) => panel.node === node)?.panel.letter ?? '';
      const [left, top] = [endX > plot.x + plot.width - 24 ? endX - 12 : endX + 12, endY - 9];
      const isInView = clampTo(endX, plot.x - 1, plot.x + plot.width + 1) === endX && top < plot.y + plot.height;
      if (isInView) write(pen, letter, left, top, { align: 0.5, weight: 700, colour: '#000000', halo: '#ffffff' });
    });
  }
}

export function paintPanel(
  pen: Pen,
  placed: Placed,
  image: HTMLCanvasElement | undefined,
  all: readonly Placed[],
): void {
  const { panel, layout, flaws, caption, top } = placed;
  const { plot, margins } = layout;
  layout.paint(pen, () => image && pen.device.image(image, plot));
  paintProfileLines(pen, placed, all);
  if (panel.picture.kind === 'history' && panel.time !== undefined) {
    const x = plot.x + plot.width * Math.min(panel.time / panel.picture.along.values[1], 1);
    line(
      pen,
      [plot.y, plot.y + plot.height].map((y) => [x, y]),
      pen.muted,
      0.75,
    );
  }
  caption.paint(pen, plot.x, top);
  flaws?.paint(pen, plot.x + (plot.width - flaws.width) / 2, plot.y + plot.height + margins.bottom);
}
