import type { Picture } from '../../../engine/web/inspect.ts';
import type { Box, Size } from '../../../engine/web/model.ts';
import type { Pose } from '../lens.ts';
import { composeHistogram, composeProfile } from './charts.ts';
import type { Composition } from './composition.ts';
import type { Inks, Pen } from './pen.ts';
import { composeStack, type StackComposition } from './stack.ts';

export function compose(picture: Picture, area: Box, pose: Pose, inks: Inks): Composition | StackComposition {
  if (picture.kind === 'stack') return composeStack(picture, area, pose, inks);
  return picture.kind === 'profile' ? composeProfile(picture, area) : composeHistogram(picture, area);
}

/** three.js loads while the worker samples the first picture. */
const renderer = import('../webgl/renderer.ts').then(({ SharedRenderer }) => new SharedRenderer());

export interface Exposure extends Size {
  ratio: number;
  inks: Inks;
  /** The hand is moving, so speed matters more than finish. */
  isHurried?: boolean;
}

/** Paints a composition on a canvas, all at once when WebGL has done its part. Tells whether it could do that part. */
export async function develop(
  canvas: HTMLCanvasElement,
  composition: Pick<Composition, 'plate' | 'paint'>,
  exposure: Exposure,
): Promise<boolean> {
  const { width, height, ratio, inks } = exposure;
  const { plate } = composition;

  function paint(paintPlate?: (context: CanvasRenderingContext2D) => void): void {
    const [columns, rows] = [Math.round(width * ratio), Math.round(height * ratio)];
    if (canvas.width !== columns || canvas.height !== rows) Object.assign(canvas, { width: columns, height: rows });
    const context = canvas.getContext('2d') as CanvasRenderingContext2D;
    const pen: Pen = { ...inks, context, ratio };
    context.reset();
    context.scale(ratio, ratio);
    composition.paint(pen, () => paintPlate?.(context));
  }

  const isRendered = plate !== undefined && (await (await renderer).render(plate, exposure, paint));
  if (!isRendered) paint();
  return isRendered || plate === undefined;
}
