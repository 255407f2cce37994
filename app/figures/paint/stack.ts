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
import { flatTransform, marksInSight, solidTransform, type Transform, type Pose } from '../camera.ts';
import { AXIS_HEIGHT, axisAlong, axisWidth, paintAxis, spanAlong } from './axes.ts';
import { paintBoxAxes, paintFarEdges } from './box.ts';
import { bandRoom, bandsOf, paintBand, type Band } from './conditions.ts';
import type { Layout, GlLayer } from './layout.ts';
import { legendBlocks, type Placement } from './legends.ts';
import { addArrow, inkOf, needsDepth, paintLines } from './lines.ts';
import { border, clipped, plainText, stroke, widthOf, write, type Theme, type Pen } from './pen.ts';
import { joined, numberText, unitText } from './ticks.ts';

export interface StackLayout extends Layout {
  transform: Transform;
  /** The room that a flat plot has to grow into. */
  room: Size;
  /** The part of the domain that is in view. */
  shown: Bounds;
  bands: Band[];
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
  placement: Placement,
): { plot: Box; room: Size; shown: Bounds; legendRoom: number } {
  const { bounds, exaggeration, legends, view } = picture;
  const isRight = placement === 'right';
  const isFlat = view === 'flat';
  const band = bandRoom(picture.conditions);
  const top = isFlat && (picture.arrowKey || exaggeration !== 1) ? PAD + NOTE_HEIGHT : PAD;
  const within = (left: number, legendRoom: number): ReturnType<typeof arrange> => {
    const { thickness } = legendBlocks(legends, placement, legendRoom);
    const [right, below] = [
      isRight && thickness ? thickness : isFlat ? 12 : 0,
      (isFlat ? AXIS_HEIGHT : 0) + (isRight ? 0 : thickness),
    ];
    const room = {
      width: Math.max(area.width - left - right - PAD - 2 * band, 24),
      height: Math.max(area.height - top - below - PAD / 2 - 2 * band, 24),
    };
    const framed = isFlat ? frame(bounds, exaggeration, room, pose) : { ...room, window: bounds };
    const [width, height] = [Math.round(framed.width), Math.round(framed.height)];
    const plot = {
      x: Math.round(area.x + left + band + (room.width - width) / 2),
      y: Math.round(area.y + top + band + (room.height - height) / 2),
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
function paintArrowKey(
  pen: Pen,
  { arrowKey, window }: StackPicture,
  transform: Transform,
  right: number,
  y: number,
): void {
  if (!arrowKey) return;
  const unit = displayUnit(arrowKey.units);
  const longest = unit.fromScaled(arrowKey.value);
  const round = toDigits(longest, 1);
  const pixels = Math.min(
    (((arrowKey.length * round) / longest) * Math.hypot(transform[0], transform[4])) / extentsOf(window)[0],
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

export function glLayerOf(picture: StackPicture, transform: Transform, plot: Box, theme: Theme): GlLayer | undefined {
  const marks = marksInSight(picture, transform).flatMap((mark): GlLayer['marks'] => {
    if (mark.kind !== 'lines') return [mark];
    return needsDepth(picture, mark)
      ? [{ ...mark, colour: mark.role === 'outline' ? theme.text : inkOf(mark, picture, theme).ink }]
      : [];
  });
  return marks.length > 0 ? { marks, transform, plot, isSolid: picture.view !== 'flat' } : undefined;
}

export function layOutStack(picture: StackPicture, area: Box, pose: Pose, theme: Theme): StackLayout {
  const { view, legends, exaggeration } = picture;
  const isFlat = view === 'flat';
  // The side is chosen for the whole domain, so that zooming does not move the legends.
  const [beside, below] = (['right', 'bottom'] as const).map(
    (side) => arrange(picture, area, { ...pose, zoom: 1 }, side).plot,
  );
  const placement = (isFlat ? below.width > 1.08 * beside.width : area.height > 1.15 * area.width) ? 'bottom' : 'right';
  const { plot, room, shown, legendRoom } = arrange(picture, area, pose, placement);
  const transform = isFlat
    ? flatTransform(picture.window, shown, plot)
    : solidTransform(picture, pose, plot, BOX_MARGIN);
  const [band, bands] = [bandRoom(picture.conditions), bandsOf(picture, shown, plot)];
  const placed = legendBlocks(legends, placement, legendRoom).blocks.map((block) => ({
    ...block,
    x: Math.round(
      placement === 'right' ? plot.x + plot.width + band + block.offset : plot.x + (plot.width - block.width) / 2,
    ),
    y: Math.round(
      placement === 'right'
        ? plot.y + (plot.height - block.height) / 2
        : plot.y + plot.height + band + (isFlat ? AXIS_HEIGHT : 0) + block.offset,
    ),
  }));
  const firstBar = placed.find(({ bar }) => bar);
  const lines = marksInSight(picture, transform).filter((mark) => mark.kind === 'lines');

  function paint(pen: Pen, paintGlLayer: () => void): void {
    clipped(pen, plot, () => {
      if (!isFlat) paintFarEdges(pen, transform);
      paintGlLayer();
      if (!isFlat) paintBoxAxes(pen, picture, transform);
    });
    if (isFlat) {
      border(pen, plot, pen.muted);
      paintAxis(
        pen,
        axisAlong(spanAlong(picture, shown, 0), 'bottom', plot.width),
        { ...plot, y: plot.y + band },
        'bottom',
      );
      paintAxis(
        pen,
        axisAlong(spanAlong(picture, shown, 1), 'left', plot.height),
        { ...plot, x: plot.x - band },
        'left',
      );
      for (const each of bands) paintBand(pen, each, shown);
    }
    const [markers, others] = [true, false].map((wanted) =>
      lines.filter(({ role }) => (role === 'markers') === wanted),
    );
    clipped(pen, plot, () => paintLines(pen, picture, others, transform, plot));
    // Most index sets lie on the walls, where the frame would cut their markers in half.
    paintLines(pen, picture, markers, transform, plot);
    const noteY = isFlat ? plot.y - band - NOTE_HEIGHT / 2 - 2 : plot.y + 6;
    if (exaggeration !== 1)
      write(pen, `vertical ×${exaggeration}`, isFlat ? plot.x : plot.x + PAD, noteY, { colour: pen.muted });
    paintArrowKey(pen, picture, transform, plot.x + plot.width, noteY);
    for (const block of placed) block.paint(pen, block.x, block.y);
  }

  return {
    plot,
    room,
    shown,
    bands,
    transform,
    bar: firstBar?.bar && { ...firstBar.bar, x: firstBar.x, y: firstBar.y },
    description: [
      ...shown.low.map((_, axis) => wordsFor(spanAlong(picture, shown, axis))),
      ...legends.map(legendWords),
    ].join('; '),
    glLayer: glLayerOf(picture, transform, plot, theme),
    paint,
  };
}
