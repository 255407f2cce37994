import {
  frame,
  type Bounds,
  type Legend,
  type AxisLabel,
  type AxisRange,
  type StackPicture,
} from '../../../engine/web/inspect.ts';
import { type Box, type Size } from '../../../engine/web/model.ts';
import { displayUnit } from '../../units/display.ts';
import { flatTransform, marksInSight, solidTransform, type Transform, type Pose } from '../camera.ts';
import { AXIS_HEIGHT, axisAlong, axisWidth, paintAxis, spanAlong } from './axes.ts';
import { paintBoxAxes, paintFarEdges } from './box.ts';
import { bandRoom, bandsOf, paintBand, type Band } from './conditions.ts';
import type { Fit, GlLayer, Layout, Placement } from './layout.ts';
import { legendBlocks } from './legends.ts';
import { inkOf, needsDepth, paintLines } from './lines.ts';
import { layOutNotes } from './notes.ts';
import { border, clipped, plainText, type Theme, type Pen } from './pen.ts';
import { numberText } from './ticks.ts';

export interface StackLayout extends Layout {
  transform: Transform;
  /** The room that a flat plot has to grow into. */
  room: Size;
  /** The part of the domain that is in view. */
  shown: Bounds;
  bands: Band[];
}

const PAD = 8;
/** About what an upright axis takes. */
const AXIS_ROOM = 60;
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

interface Arrangement {
  plot: Box;
  room: Size;
  shown: Bounds;
  legendRoom: number;
}

/** Where the plot and its legends go, with the legends on one side. */
function arrange(picture: StackPicture, area: Box, pose: Pose, placement: Placement): Arrangement {
  const { bounds, exaggeration, legends, view } = picture;
  const isRight = placement === 'right';
  const isFlat = view === 'flat';
  const band = bandRoom(picture.conditions);
  const top = PAD + (isFlat ? layOutNotes(picture, area.width - AXIS_ROOM).height : 0);
  const within = (left: number, legendRoom: number): Arrangement => {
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
  const first = within(isFlat ? 48 : 0, isRight ? area.height - AXIS_HEIGHT : area.width - AXIS_ROOM);
  return within(
    isFlat ? PAD / 2 + axisWidth(axisAlong(spanAlong(picture, first.shown, 1), 'left', first.plot.height)) : 0,
    first.legendRoom,
  );
}

/** A plot that has been given its place. A flat one keeps its proportions, in the middle of the top of that. */
function fitted({ view, bounds, exaggeration }: StackPicture, pose: Pose, { plot: room, placement }: Fit): Arrangement {
  const isFlat = view === 'flat';
  const { width, height, window } = isFlat ? frame(bounds, exaggeration, room, pose) : { ...room, window: bounds };
  const plot = { x: room.x + (room.width - width) / 2, y: room.y, width, height };
  return { plot, room, shown: window, legendRoom: placement === 'right' ? (isFlat ? 1 : 0.75) * height : room.width };
}

/** The side is chosen for the whole domain, so that zooming does not move the legends. */
function placementIn(picture: StackPicture, area: Box, pose: Pose): Placement {
  const [beside, below] = (['right', 'bottom'] as const).map(
    (side) => arrange(picture, area, { ...pose, zoom: 1 }, side).plot,
  );
  return (picture.view === 'flat' ? below.width > 1.08 * beside.width : area.height > 1.15 * area.width)
    ? 'bottom'
    : 'right';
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

export function layOutStack(picture: StackPicture, area: Box, pose: Pose, theme: Theme, fit?: Fit): StackLayout {
  const { view, legends } = picture;
  const isFlat = view === 'flat';
  const placement = fit?.placement ?? placementIn(picture, area, pose);
  const { plot, room, shown, legendRoom } = fit ? fitted(picture, pose, fit) : arrange(picture, area, pose, placement);
  const notes = layOutNotes(picture, fit?.plot.width ?? area.width - AXIS_ROOM);
  const transform = isFlat
    ? flatTransform(picture.window, shown, plot)
    : solidTransform(picture, pose, plot, BOX_MARGIN);
  const [band, bands] = [bandRoom(picture.conditions), bandsOf(picture, shown, plot)];
  const across = axisAlong(spanAlong(picture, shown, 0), 'bottom', plot.width);
  const up = axisAlong(spanAlong(picture, shown, 1), 'left', plot.height);
  const { blocks, thickness } = legendBlocks(legends, placement, legendRoom);
  const placed = blocks.map((block) => ({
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
      paintAxis(pen, across, { ...plot, y: plot.y + band }, 'bottom');
      paintAxis(pen, up, { ...plot, x: plot.x - band }, 'left');
      for (const each of bands) paintBand(pen, each, shown);
    }
    const [markers, others] = [true, false].map((wanted) =>
      lines.filter(({ role }) => (role === 'markers') === wanted),
    );
    clipped(pen, plot, () => paintLines(pen, picture, others, transform, plot));
    // Most index sets lie on the walls, where the frame would cut their markers in half.
    paintLines(pen, picture, markers, transform, plot);
    notes.paint(
      pen,
      transform,
      isFlat ? plot : { ...plot, x: plot.x + PAD, width: plot.width - PAD },
      isFlat ? plot.y - band - notes.height - 2 : plot.y,
    );
    for (const block of placed) block.paint(pen, block.x, block.y);
  }

  return {
    plot,
    margins: {
      left: isFlat ? band + axisWidth(up) : 0,
      right: band + ((placement === 'right' && thickness) || 12),
      top: isFlat ? band + notes.height : 0,
      bottom: band + (isFlat ? AXIS_HEIGHT : 0) + (placement === 'bottom' ? thickness : 0),
    },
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
