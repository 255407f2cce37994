import type { Lines, StackPicture } from '../../../engine/web/inspect.ts';
import type { Box } from '../../../engine/web/model.ts';
import { displayUnit } from '../../units/display.ts';
import { project, type Transform } from '../camera.ts';
import { Path } from './device.ts';
import { stroke, widthOf, write, type Theme, type Pen, type Text } from './pen.ts';
import { numberText } from './ticks.ts';

type Polyline = number[][];

interface Label {
  text: Text;
  x: number;
  y: number;
  angle: number;
  width: number;
  mark: Lines;
}

const [DARK_INK, LIGHT_INK] = ['#14171c', '#ffffff'];
const WIDTHS: Record<Lines['role'], number> = {
  contour: 1,
  mesh: 0.6,
  outline: 1,
  arrows: 1.1,
  streamlines: 0.8,
  heads: 1,
  markers: 1,
};

/** A line's colour, and the opposite one that keeps it legible over colours. */
export function inkOf(
  { role, colour }: Pick<Lines, 'role' | 'colour'>,
  { lightness }: StackPicture,
  theme: Theme,
): { ink: string; casing?: string } {
  if (role === 'outline') return { ink: theme.muted };
  if (colour) return { ink: colour };
  if (role === 'markers') return { ink: '#ff7a1a' };
  if (lightness === undefined) return { ink: role === 'mesh' ? theme.muted : theme.text };
  return lightness > 0.55 ? { ink: DARK_INK, casing: '#ffffff73' } : { ink: LIGHT_INK, casing: '#00000066' };
}

function polylinesOf({ positions }: Lines, transform: Transform): Polyline[] {
  const lines: Polyline[] = [[]];
  for (let i = 0; i < positions.length; i += 3) {
    if (Number.isNaN(positions[i])) lines.push([]);
    else lines[lines.length - 1].push(project(transform, positions[i], positions[i + 1], positions[i + 2]));
  }
  return lines.filter(({ length }) => length > 0);
}

/** Unless it is given in pixels, the head suits the arrow's length. */
export function addArrow(
  path: Path,
  [x, y]: readonly number[],
  [tipX, tipY]: readonly number[],
  pixels?: number,
): void {
  const [dx, dy] = [tipX - x, tipY - y];
  const head = pixels ? pixels / Math.hypot(dx, dy) : Math.min(0.36, 6 / Math.hypot(dx, dy));
  const barb = (side: number): number[] => [tipX - head * (dx + side * dy), tipY - head * (dy - side * dx)];
  path.lines.push([x, y, tipX, tipY], [...barb(0.45), tipX, tipY, ...barb(-0.45)]);
}

function pathOf(role: Lines['role'], lines: readonly Polyline[]): Path {
  const path = new Path();
  const radius = lines.length > 1500 ? 1.25 : lines.length > 200 ? 2 : 2.75;
  for (const points of lines) {
    const [first, second] = points;
    if (role === 'markers') path.circles.push([first[0], first[1], radius]);
    else if (role === 'arrows') addArrow(path, first, second);
    else if (role === 'heads') addArrow(path, first, second, 3.5);
    else path.through(points);
  }
  return path;
}

const MOST_LABELS = 60;
const PLACES_TO_TRY = [0.5, 0.35, 0.65, 0.2, 0.8, 0.42, 0.58, 0.1, 0.9];

/** A straight stretch of a line for its label, within the plot and clear of other labels. */
function placeLabel(
  points: Polyline,
  width: number,
  plot: Box,
  others: readonly Label[],
): Pick<Label, 'x' | 'y' | 'angle'> | undefined {
  const lengths = [0];
  for (let i = 1; i < points.length; i++)
    lengths.push(lengths[i - 1] + Math.hypot(points[i][0] - points[i - 1][0], points[i][1] - points[i - 1][1]));
  const total = lengths[lengths.length - 1];
  if (total < 3 * width + 20) return undefined;
  const at = (length: number): number[] => {
    const i = Math.max(
      1,
      lengths.findIndex((reached) => reached >= Math.min(length, total)),
    );
    const part = (length - lengths[i - 1]) / (lengths[i] - lengths[i - 1]) || 0;
    return [0, 1].map((axis) => points[i - 1][axis] + part * (points[i][axis] - points[i - 1][axis]));
  };
  const isWithin = ([x, y]: number[]): boolean =>
    x > plot.x + 6 && x < plot.x + plot.width - 6 && y > plot.y + 6 && y < plot.y + plot.height - 6;
  for (const fraction of PLACES_TO_TRY) {
    const [start, end] = [-0.5, 0.5].map((side) => at(fraction * total + side * width));
    const [x, y] = at(fraction * total);
    const isStraight = Math.hypot(end[0] - start[0], end[1] - start[1]) > 0.95 * width;
    const isClear = others.every((other) => Math.hypot(other.x - x, other.y - y) > (other.width + width) / 2 + 4);
    if (isStraight && isClear && isWithin(start) && isWithin(end))
      return { x, y, angle: Math.atan((end[1] - start[1]) / (end[0] - start[0])) };
  }
  return undefined;
}

const LABEL_LETTERING = { size: 10, weight: 500, align: 0.5 };

function labelsOf(traced: ReadonlyMap<Lines, Polyline[]>, plot: Box): Label[] {
  const labels: Label[] = [];
  for (const [mark, lines] of traced) {
    if (!mark.level) continue;
    const text = numberText(displayUnit(mark.level.units).fromScaled(mark.level.value), 5);
    const width = widthOf(text, LABEL_LETTERING) + 5;
    for (const points of lines) {
      const place = labels.length < MOST_LABELS && placeLabel(points, width, plot, labels);
      if (place) labels.push({ ...place, text, width, mark });
    }
  }
  return labels;
}

/** The gap that a label needs in its line. */
function cornersOf({ x, y, width, angle }: Label): Polyline {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [0, 1, 3, 2].map((corner) => {
    const [along, across] = [(corner & 1 ? width : -width) / 2, corner & 2 ? 5 : -5];
    return [x + along * cos - across * sin, y + along * sin + across * cos];
  });
}

/** In a solid figure, lines that a surface could hide are left to WebGL. */
export const needsDepth = ({ view, marks }: StackPicture, { role }: Lines): boolean =>
  view !== 'flat' && !['arrows', 'heads', 'markers'].includes(role) && marks.some(({ kind }) => kind !== 'lines');

export function paintLines(
  pen: Pen,
  picture: StackPicture,
  marks: readonly Lines[],
  transform: Transform,
  plot: Box,
): void {
  const traced = new Map(marks.map((mark) => [mark, polylinesOf(mark, transform)]));
  const labels = labelsOf(traced, plot);
  for (const [mark, lines] of traced) {
    if (needsDepth(picture, mark)) continue;
    const { role } = mark;
    const { ink, casing } = inkOf(mark, picture, pen);
    const path = pathOf(role, lines);
    const draw = (): void => {
      if (role === 'markers') return pen.device.fill(path, ink);
      if (casing && role !== 'mesh') stroke(pen, path, casing, WIDTHS[role] + 1.25);
      stroke(pen, path, casing && role === 'mesh' ? `${ink}8c` : ink, WIDTHS[role]);
    };
    const gaps = labels.filter((label) => label.mark === mark).map(cornersOf);
    if (gaps.length === 0) draw();
    else
      pen.device.clip(
        gaps.reduce((whole, gap) => whole.through(gap), new Path().rect(plot)),
        draw,
      );
  }
  for (const { text, x, y, angle, mark } of labels) {
    const { ink, casing } = inkOf(mark, picture, pen);
    write(pen, text, x, y, {
      ...LABEL_LETTERING,
      angle,
      colour: ink,
      halo: casing && (ink === LIGHT_INK ? DARK_INK : LIGHT_INK),
    });
  }
}
