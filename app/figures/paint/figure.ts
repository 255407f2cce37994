import type { Picture } from '../../../engine/web/inspect.ts';
import { once, type Box, type Size } from '../../../engine/web/model.ts';
import type { Pose } from '../camera.ts';
import { canvasDevice } from './canvas.ts';
import { layOutHistogram, layOutLineChart } from './charts.ts';
import { imagePainter } from './images.ts';
import type { Fit, Layout } from './layout.ts';
import type { Theme } from './pen.ts';
import { layOutStack, type StackLayout } from './stack.ts';

export function layOutFigure(picture: Picture, area: Box, pose: Pose, theme: Theme, fit?: Fit): Layout | StackLayout {
  if (picture.kind === 'stack') return layOutStack(picture, area, pose, theme, fit);
  return picture.kind === 'histogram' ? layOutHistogram(picture, area, fit) : layOutLineChart(picture, area, fit);
}

/** three.js loads when a figure first needs it. */
const renderer = once(async () => new (await import('../webgl/renderer.ts')).SharedRenderer());

export interface PaintOptions extends Size {
  ratio: number;
  theme: Theme;
  /** The hand is moving, so speed matters more than finish. */
  isDraft?: boolean;
}

/** Paints a layout on a canvas, all at once when WebGL has done its part. Tells whether it could do that part. */
export async function paintFigure(
  canvas: HTMLCanvasElement,
  layout: Pick<Layout, 'glLayer' | 'paint'>,
  options: PaintOptions,
): Promise<boolean> {
  const { width, height, ratio, theme } = options;
  const { glLayer } = layout;

  function paint(paintGlLayer?: (context: CanvasRenderingContext2D) => void): void {
    const [columns, rows] = [Math.round(width * ratio), Math.round(height * ratio)];
    if (canvas.width !== columns || canvas.height !== rows) Object.assign(canvas, { width: columns, height: rows });
    const context = canvas.getContext('2d') as CanvasRenderingContext2D;
    context.reset();
    context.scale(ratio, ratio);
    layout.paint({ ...theme, device: canvasDevice(context, ratio) }, () => paintGlLayer?.(context));
  }

  const paintImages = glLayer && imagePainter(glLayer);
  const needsWebGl = glLayer !== undefined && !paintImages;
  const isRendered = needsWebGl && (await (await renderer()).render(glLayer, options, paint));
  if (!isRendered) paint(paintImages);
  return isRendered || !needsWebGl;
}
