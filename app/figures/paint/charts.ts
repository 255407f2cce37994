import {
  fractionIn,
  type Curve,
  type HistogramPicture,
  type LineChart,
  type AxisRange,
} from '../../../engine/web/inspect.ts';
import { clampTo, distinctBy, formatCount, type Box } from '../../../engine/web/model.ts';
import { AXIS_HEIGHT, axisAlong, axisWidth, paintAxis } from './axes.ts';
import { Path } from './device.ts';
import type { Fit, Layout, Margins } from './layout.ts';
import { keysBlock } from './legends.ts';
import { border, clipped, fill, shortened, stroke, type Pen } from './pen.ts';
import type { Axis } from './ticks.ts';

const MARGIN = { top: 8, right: 20, bottom: 4, left: 4 };
const BAR_COLOUR = '#4e79a7';

function inside({ x, y, width, height }: Box, left: number, top = 0): Box {
  return {
    x: Math.round(x + MARGIN.left + left),
    y: Math.round(y + MARGIN.top + top),
    width: Math.max(Math.round(width - MARGIN.left - left - MARGIN.right), 24),
    height: Math.max(Math.round(height - MARGIN.top - top - AXIS_HEIGHT - MARGIN.bottom), 24),
  };
}

const marginsOf = (left: number, top = 0): Margins => ({ left, top, right: MARGIN.right / 2, bottom: AXIS_HEIGHT });

/** Faint rules at the ticks of an axis. `at` gives a rule's rectangle. */
function paintRules(pen: Pen, { ticks }: Axis, at: (fraction: number) => Box): void {
  for (const { fraction, text } of ticks)
    if (text && fraction > 0.005 && fraction < 0.995) fill(pen, at(fraction), pen.faint);
}

const upright =
  ({ x, y, width, height }: Box) =>
  (fraction: number): Box => ({ x: x - 1 + fraction * (width + 1), y, width: 1, height });
const level =
  ({ x, y, width, height }: Box) =>
  (fraction: number): Box => ({ x, y: y - 1 + (1 - fraction) * (height + 1), width, height: 1 });

function alongSpan({ along: { values } }: LineChart): AxisRange {
  const [first, last] = [values[0], values[values.length - 1]];
  return { min: Math.min(first, last), max: Math.max(first, last), log: false };
}

function curvePath(picture: LineChart, curve: Curve, span: AxisRange, { x, y, width, height }: Box): Path {
  const [alongOf, valueOf] = [fractionIn(alongSpan(picture)), fractionIn(span)];
  const path = new Path();
  let isDrawing = false;
  curve.values.forEach((value, i) => {
    const [along, fraction] = [alongOf((curve.along ?? picture.along.values)[i]), valueOf(value)];
    const reach = clampTo(fraction, -100, 100);
    const [right, down] = picture.downwards ? [reach, along] : [along, 1 - reach];
    if (Number.isFinite(fraction) && !isDrawing) path.lines.push([]);
    isDrawing = Number.isFinite(fraction);
    if (isDrawing) path.lines.at(-1)?.push(x + right * width, y + down * height);
  });
  return path;
}

/** Panels stand side by side when the line runs downwards, and one above another when it runs across. */
export function layOutLineChart(picture: LineChart, area: Box, fit?: Fit): Layout {
  const { downwards, along, horizontalLabel, verticalLabel, legendTitle = '' } = picture;
  const [alongLabel, valueLabel] = downwards ? [verticalLabel, horizontalLabel] : [horizontalLabel, verticalLabel];
  const panels = picture.panels.map((panel, i) => (i === 0 && valueLabel ? { ...panel, label: valueLabel } : panel));
  const curves = distinctBy(
    panels.flatMap((panel) => panel.curves),
    ({ label, colour }) => label + colour,
  );
  const legend =
    curves.length > 1 ? keysBlock(legendTitle, curves, 'bottom', fit?.plot.width ?? area.width - 70) : undefined;
  const top = legend ? legend.height + 4 : 0;
  const gap = downwards ? 22 : 12;
  const share = (length: number): number => Math.floor((length - gap * (panels.length - 1)) / panels.length);
  const { height } = fit?.plot ?? inside(area, 0, top);
  const alongQuantity = { ...along, ...alongSpan(picture), label: alongLabel || along.label, isReversed: downwards };
  const lefts = downwards
    ? [axisAlong(alongQuantity, 'left', height)]
    : panels.map((panel) => axisAlong(panel, 'left', share(height)));
  const margins = marginsOf(Math.max(...lefts.map(axisWidth)), top);
  const plot = fit?.plot ?? inside(area, margins.left, top);

  function paint(pen: Pen): void {
    legend?.paint(pen, plot.x, plot.y - top - 2);
    panels.forEach((panel, i) => {
      const rect = downwards
        ? { ...plot, x: plot.x + i * (share(plot.width) + gap), width: share(plot.width) }
        : { ...plot, y: plot.y + i * (share(plot.height) + gap), height: share(plot.height) };
      const left = lefts[downwards ? 0 : i];
      const bottom = axisAlong(downwards ? panel : alongQuantity, 'bottom', rect.width);
      paintRules(pen, bottom, upright(rect));
      paintRules(pen, left, level(rect));
      clipped(pen, rect, () =>
        panel.curves.forEach((curve) => stroke(pen, curvePath(picture, curve, panel, rect), curve.colour, 1.75)),
      );
      border(pen, rect, pen.muted);
      if (!downwards || i === 0) paintAxis(pen, left, rect, 'left');
      if (downwards || i === panels.length - 1) paintAxis(pen, bottom, rect, 'bottom');
    });
  }

  return { plot, margins, paint, description: `${curves.map(({ label }) => label).join(', ')} against ${along.label}` };
}

export function layOutHistogram(picture: HistogramPicture, area: Box, fit?: Fit): Layout {
  const { bars, counted, logCounts, horizontalLabel, verticalLabel } = picture;
  const axis = { ...picture.axis, label: horizontalLabel || picture.axis.label };
  const most = Math.max(1, ...bars.map(({ count }) => count));
  const counts = {
    label: verticalLabel || counted,
    log: logCounts,
    min: logCounts ? 0.7 : 0,
    max: most * (logCounts ? 1.5 : 1.05),
  };
  const left = axisAlong(counts, 'left', (fit?.plot ?? inside(area, 0)).height);
  const plot = fit?.plot ?? inside(area, axisWidth(left));
  const [placeOf, heightOf] = [fractionIn(axis), fractionIn(counts)];
  const named = bars.flatMap(({ from, to, key }) =>
    key ? [{ fraction: placeOf((from + to) / 2), text: shortened(key.label, plot.width / bars.length - 2) }] : [],
  );
  const bottom = named.length > 0 ? { title: axis.label, ticks: named } : axisAlong(axis, 'bottom', plot.width);

  function paint(pen: Pen): void {
    paintRules(pen, left, level(plot));
    for (const { from, to, count, key } of bars.filter((bar) => bar.count > 0)) {
      const [start, width] = [placeOf(from) * plot.width, (placeOf(to) - placeOf(from)) * plot.width];
      const space = key ? 0.24 * width : Number(width > 5);
      const height = Math.max(heightOf(count) * plot.height, 1);
      fill(
        pen,
        { x: plot.x + start + space / 2, y: plot.y + plot.height - height, width: width - space, height },
        key?.colour ?? BAR_COLOUR,
      );
    }
    border(pen, plot, pen.muted);
    paintAxis(pen, left, plot, 'left');
    paintAxis(pen, bottom, plot, 'bottom');
  }

  const total = bars.reduce((sum, { count }) => sum + count, 0);
  return {
    plot,
    margins: marginsOf(axisWidth(left)),
    paint,
    description: `${axis.label || 'values'} at ${formatCount(total)} ${counted}, in ${bars.length} bars`,
  };
}
