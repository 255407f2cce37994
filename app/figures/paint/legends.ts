import type { ColourBar, LegendEntry, Legend } from '../../../engine/web/inspect.ts';
import type { Box, Size } from '../../../engine/web/model.ts';
import { AXIS_HEIGHT, axisAlong, axisWidth, paintAxis } from './axes.ts';
import type { Placement } from './layout.ts';
import { border, fill, shortened, widestOf, widthOf, write, type Pen } from './pen.ts';

const BAR = 11;
const GAP = 12;
const ROW = 16;
const SWATCH = 10;
const WIDEST_KEY = 130;
const LONGEST_BAR = 420;

/** Something of a known size, to be painted wherever there is room. */
export interface Block extends Size {
  paint(pen: Pen, x: number, y: number): void;
  /** For a colour bar, where its colours lie within the block. */
  bar?: Box;
}

function paintColours({ device }: Pen, { colours }: ColourBar, box: Box): void {
  const shades = new Uint32Array(colours.slice().buffer);
  const isUpright = box.height > box.width;
  const [width, height] = isUpright ? [1, shades.length] : [shades.length, 1];
  const strip = Object.assign(document.createElement('canvas'), { width, height });
  const bytes = new Uint8ClampedArray((isUpright ? shades.toReversed() : shades).buffer);
  strip.getContext('2d', { willReadFrequently: true })?.putImageData(new ImageData(bytes, width), 0, 0);
  device.image(strip, box);
}

function barBlock(legend: ColourBar, placement: Placement, room: number): Block {
  const length = Math.round(Math.min(placement === 'right' ? room : 0.8 * room, LONGEST_BAR));
  const axis = axisAlong(legend, placement, length, true);
  const size = placement === 'right' ? { width: BAR, height: length } : { width: length, height: BAR };
  return {
    ...(placement === 'right'
      ? { width: BAR + Math.max(axisWidth(axis), 58), height: length }
      : { width: length, height: BAR + AXIS_HEIGHT }),
    bar: { x: 0, y: 0, ...size },
    paint(pen, x, y) {
      const rect = { x, y, ...size };
      paintColours(pen, legend, rect);
      border(pen, rect, pen.muted);
      paintAxis(pen, axis, rect, placement);
    },
  };
}

/** Swatches and their names: in columns as tall as `room` on the right, or in rows as wide as it at the bottom. */
export function keysBlock(title: string, keys: readonly LegendEntry[], placement: Placement, room: number): Block {
  const labels = keys.map(({ label }) => shortened(label, WIDEST_KEY));
  const heading = shortened(title, WIDEST_KEY);
  const top = heading && placement === 'right' ? ROW : 0;
  const column = SWATCH + 5 + widestOf(labels) + GAP;
  const perColumn = Math.max(1, Math.floor((room - top) / ROW));
  let [across, down] = [heading ? widthOf(heading, { weight: 600 }) + GAP : 0, 0];
  const places = labels.map((label, i) => {
    if (placement === 'right')
      return { x: Math.floor(i / perColumn) * column, y: top + (i % perColumn) * ROW, width: column - GAP };
    const width = SWATCH + 5 + widthOf(label);
    if (across > 0 && across + width > room) [across, down] = [0, down + ROW];
    across += width + GAP;
    return { x: across - width - GAP, y: down, width };
  });
  return {
    width: Math.ceil(Math.max(widthOf(heading, { weight: 600 }), ...places.map(({ x, width }) => x + width))),
    height: Math.max(0, ...places.map(({ y }) => y)) + ROW,
    paint(pen, left, upper) {
      write(pen, heading, left, upper + ROW / 2, { weight: 600 });
      places.forEach(({ x, y }, i) => {
        const swatch = { x: left + x + 1, y: upper + y + 3, width: SWATCH - 1, height: SWATCH - 1 };
        fill(pen, swatch, keys[i].colour);
        border(pen, swatch, `${pen.muted}70`);
        write(pen, labels[i], left + x + SWATCH + 5, upper + y + ROW / 2);
      });
    },
  };
}

/** Legends side by side on the right, or one below another at the bottom, each with its offset that way. */
export function legendBlocks(
  legends: readonly Legend[],
  placement: Placement,
  room: number,
): { blocks: (Block & { offset: number })[]; thickness: number } {
  let thickness = 0;
  const blocks = legends.map((legend) => {
    const block =
      legend.kind === 'bar' ? barBlock(legend, placement, room) : keysBlock(legend.label, legend.keys, placement, room);
    const offset = thickness + (placement === 'right' ? GAP + 6 : GAP / 2);
    thickness = offset + (placement === 'right' ? block.width : block.height);
    return { ...block, offset };
  });
  return { blocks, thickness };
}
