import {
  extentsOf,
  frame,
  type Bounds,
  type Legend,
  type AxisLabel,
  type AxisRange,
  type StackPicture,
} from '../../../engine/web/inspect.ts';
import { toDigits, type Box, type Size } from '../../../engine/web/model.ts';
import { displayUnit } from '../../units/display.ts';
import { flatLens, marksInSight, solidLens, type Lens, type Pose } from '../lens.ts';
import { AXIS_HEIGHT, axisAlong, axisWidth, paintAxis, spanAlong } from './axes.ts';
import { paintBoxAxes, paintFarEdges } from './box.ts';
import type { Composition, Plate } from './composition.ts';
import { legendBlocks, type Placing } from './legends.ts';
import { addArrow, inkOf, needsDepth, paintLines } from './lines.ts';
import { border, clipped, plainText, stroke, widthOf, write, type Inks, type Pen } from './pen.ts';
import { joined, numberText, unitText } from './ticks.ts';

export interface StackComposition extends Composition {
  lens: Lens;
  /** The room that a flat plot has to grow into. */
  room: Size;
  /** The part of the domain that is in view. */
  shown: Bounds;
}

const PAD = 8;
/** Above a plot, for the arrow key and the exaggeration. */
const NOTE_HEIGHT = 16;
const SHORTEST_LEGEND = 110;
const BOX_MARGIN = [46, 26];

function wordsFor(span: AxisLabel & AxisRange): string {
  const { fromScaled, label } = displayUnit(span.units);
  const [min, max] = [span.min, span.max].map((end) => plainText(numberText(fromScaled(end), 5)));
  return `${span.label || 'colour'} from ${min} to ${max} ${label}`.trim() + (span.log ? ', on a log scale' : '');
}

const legendWords = (legend: Legend): string =>
  legend.kind === 'bar'
    ? wordsFor(legend)
    : `${legend.label || 'colour'}: ${legend.keys.map(({ label }) => label).join(', ')}`;

/** Where the plot and its legends go, with the legends on one side. */
function arrange(
  picture: StackPicture,
  area: Box,
  pose: Pose,
  placing: Placing,
): { plot: Box; room: Size; shown: Bounds; legendRoom: number } {
  const { bounds, exaggeration, legends, view } = picture;
  const isRight = placing === 'right';
  const isFlat = view === 'flat';
  const top = isFlat && (picture.arrowKey || exaggeration !== 1) ? PAD + NOTE_HEIGHT : PAD;
  const within = (left: number, legendRoom: number): ReturnType<typeof arrange> => {
    const { thickness } = legendBlocks(legends, placing, legendRoom);
    const [right, below] = [
      isRight && thickness ? thickness : isFlat ? 12 : 0,
      (isFlat ? AXIS_HEIGHT : 0) + (isRight ? 0 : thickness),
    ];
    const room = {
      width: Math.max(area.width - left - right - PAD, 24),
      height: Math.max(area.height - top - below - PAD / 2, 24),
    };
    const framed = isFlat ? frame(bounds, exaggeration, room, pose) : { ...room, window: bounds };
    const [width, height] = [Math.round(framed.width), Math.round(framed.height)];
    const plot = {
      x: Math.round(area.x + left + (room.width - width) / 2),
      y: Math.round(area.y + top + (room.height - height) / 2),
      width,
      height,
    };
    const beside = isFlat ? Math.max(height, Math.min(SHORTEST_LEGEND, room.height)) : 0.75 * height;
    // A bar looks best as long as its plot. Names need every row to be full, or many of them squeeze the plot.
    const under = legends.some(({ kind }) => kind === 'bar') ? Math.max(width, 0.7 * room.width) : room.width;
    return { plot, room, shown: framed.window, legendRoom: isRight ? beside : under };
  };
  // The numbers on the axes depend on the room, and the room on their width; twice round settles it.
  const first = within(isFlat ? 48 : 0, isRight ? area.height - AXIS_HEIGHT : area.width - 60);
  return within(
    isFlat ? PAD / 2 + axisWidth(axisAlong(spanAlong(picture, first.shown, 1), 'left', first.plot.height)) : 0,
    first.legendRoom,
  );
}

/** An arrow of a round value, to measure the others by. */
function paintArrowKey(pen: Pen, { arrowKey, window }: StackPicture, lens: Lens, right: number, y: number): void {
  if (!arrowKey) return;
  const unit = displayUnit(arrowKey.units);
  const longest = unit.fromScaled(arrowKey.value);
  const round = toDigits(longest, 1);
  const pixels = Math.min(
    (((arrowKey.length * round) / longest) * Math.hypot(lens[0], lens[4])) / extentsOf(window)[0],
    400,
  );
  const text = joined(
    arrowKey.label && `${arrowKey.label}: `,
    numberText(round),
    unit.label && ' ',
    unitText(unit.label),
  );
  const tip = right - widthOf(text) - 6;
  const path = new Path2D();
  addArrow(path, [tip - pixels, y], [tip, y]);
  stroke(pen, path, pen.text, 1.1);
  write(pen, text, right, y, { align: 1, colour: pen.muted });
}

export function plateOf(picture: StackPicture, lens: Lens, plot: Box, inks: Inks): Plate | undefined {
  const marks = marksInSight(picture, lens).flatMap((mark): Plate['marks'] => {
    if (mark.kind !== 'lines') return [mark];
    return needsDepth(picture, mark)
      ? [{ ...mark, colour: mark.role === 'outline' ? inks.text : inkOf(mark, picture, inks).ink }]
      : [];
  });
  return marks.length > 0 ? { marks, lens, plot, isSolid: picture.view !== 'flat' } : undefined;
}

export function composeStack(picture: StackPicture, area: Box, pose: Pose, inks: Inks): StackComposition {
  const { view, legends, exaggeration } = picture;
  const isFlat = view === 'flat';
  // The side is chosen for the whole domain, so that zooming does not move the legends.
  const [beside, below] = (['right', 'bottom'] as const).map(
    (side) => arrange(picture, area, { ...pose, zoom: 1 }, side).plot,
  );
  const placing = (isFlat ? below.width > 1.08 * beside.width : area.height > 1.15 * area.width) ? 'bottom' : 'right';
  const { plot, room, shown, legendRoom } = arrange(picture, area, pose, placing);
  const lens = isFlat ? flatLens(picture.window, shown, plot) : solidLens(picture, pose, plot, BOX_MARGIN);
  const placed = legendBlocks(legends, placing, legendRoom).blocks.map((block) => ({
    ...block,
    x: Math.round(placing === 'right' ? plot.x + plot.width + block.offset : plot.x + (plot.width - block.width) / 2),
    y: Math.round(
      placing === 'right'
        ? plot.y + (plot.height - block.height) / 2
        : plot.y + plot.height + (isFlat ? AXIS_HEIGHT : 0) + block.offset,
    ),
  }));
  const firstBar = placed.find(({ bar }) => bar);
  const lines = marksInSight(picture, lens).filter((mark) => mark.kind === 'lines');

  function paint(pen: Pen, paintPlate: () => void): void {
    clipped(pen, plot, () => {
      if (!isFlat) paintFarEdges(pen, lens);
      paintPlate();
      if (!isFlat) paintBoxAxes(pen, picture, lens);
    });
    if (isFlat) {
      border(pen, plot, pen.muted);
      paintAxis(pen, axisAlong(spanAlong(picture, shown, 0), 'bottom', plot.width), plot, 'bottom');
      paintAxis(pen, axisAlong(spanAlong(picture, shown, 1), 'left', plot.height), plot, 'left');
    }
    const [markers, others] = [true, false].map((wanted) =>
      lines.filter(({ role }) => (role === 'markers') === wanted),
    );
    clipped(pen, plot, () => paintLines(pen, picture, others, lens, plot));
    // Most index sets lie on the walls, where the frame would cut their markers in half.
    paintLines(pen, picture, markers, lens, plot);
    const noteY = isFlat ? plot.y - NOTE_HEIGHT / 2 - 2 : plot.y + 6;
    if (exaggeration !== 1)
      write(pen, `vertical ×${exaggeration}`, isFlat ? plot.x : plot.x + PAD, noteY, { colour: pen.muted });
    paintArrowKey(pen, picture, lens, plot.x + plot.width, noteY);
    for (const block of placed) block.paint(pen, block.x, block.y);
  }

  return {
    plot,
    room,
    shown,
    lens,
    bar: firstBar?.bar && { ...firstBar.bar, x: firstBar.x, y: firstBar.y },
    description: [
      ...shown.low.map((_, axis) => wordsFor(spanAlong(picture, shown, axis))),
      ...legends.map(legendWords),
    ].join('; '),
    plate: plateOf(picture, lens, plot, inks),
    paint,
  };
}
