import type { Bounds, StackPicture } from '../../../engine/web/inspect.ts';
import { AXES, type Box } from '../../../engine/web/model.ts';
import { displayUnit } from '../../units/display.ts';
import { fill, widestOf, write, type Pen } from './pen.ts';
import { axisOf, textsOf, type Axis, type Span } from './ticks.ts';

const TICK = 4;
/** What an axis takes below a plot. */
export const AXIS_HEIGHT = 36;

export type Side = 'left' | 'right' | 'bottom';

/** What one axis of a part of a picture's domain spans. A depth `isReversed`: it grows against its coordinate. */
export function spanAlong(picture: StackPicture, { low, high }: Bounds, axis: number): Span {
  const { units, upright, depthFrom, horizontalLabel, verticalLabel } = picture;
  const own = axis === upright ? verticalLabel : axis === 0 ? horizontalLabel : '';
  return axis === upright && depthFrom !== undefined
    ? {
        label: own || 'depth',
        units,
        min: depthFrom - high[axis],
        max: depthFrom - low[axis],
        log: false,
        isReversed: true,
      }
    : { label: own || AXES[axis], units, min: low[axis], max: high[axis], log: false };
}

/** As many ticks as read well along some pixels. */
export function axisAlong(span: Span, side: Side, pixels: number, ends = false): Axis {
  const unit = displayUnit(span.units);
  if (side !== 'bottom') return axisOf(span, unit, Math.min(pixels / 38, 9), ends);
  const axis = axisOf(span, unit, Math.min(pixels / 68, 10), ends);
  const room = (ends ? 2.4 : 1.5) * widestOf(textsOf(axis)) + 10;
  return room > 68 ? axisOf(span, unit, pixels / room, ends) : axis;
}

/** What an axis takes beside a plot. It moves in steps, so that a plot stays still while its numbers change. */
export const axisWidth = (axis: Axis): number =>
  TICK + 3 + Math.max(Math.ceil(widestOf(textsOf(axis)) / 8) * 8, 16) + 19;

/** Ticks, their numbers and a title along a side of a rectangle. */
export function paintAxis(pen: Pen, axis: Axis, { x, y, width, height }: Box, side: Side): void {
  const style = { colour: pen.muted };
  for (const { fraction, text } of axis.ticks) {
    const length = text === undefined ? TICK / 2 : TICK;
    if (side === 'bottom') {
      const at = x - 1 + fraction * (width + 1);
      fill(pen, { x: at, y: y + height + 1, width: 1, height: length }, pen.muted);
      if (text) write(pen, text, at + 0.5, y + height + 13, { ...style, align: 0.5 });
    } else {
      const at = y - 1 + (1 - fraction) * (height + 1);
      const isLeft = side === 'left';
      fill(pen, { x: isLeft ? x - 1 - length : x + width + 1, y: at, width: length, height: 1 }, pen.muted);
      if (text)
        write(pen, text, isLeft ? x - TICK - 4 : x + width + TICK + 4, at + 0.5, {
          ...style,
          align: Number(isLeft),
        });
    }
  }
  const reach = axisWidth(axis) - 7;
  if (side === 'bottom') write(pen, axis.title, x + width / 2, y + height + AXIS_HEIGHT - 8, { align: 0.5 });
  else
    write(pen, axis.title, side === 'left' ? x - reach : x + width + reach, y + height / 2, {
      align: 0.5,
      angle: -Math.PI / 2,
    });
}
