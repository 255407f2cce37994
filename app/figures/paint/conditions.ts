// Boundary conditions, in bands around a flat plot: rollers for free slip, hatching for no slip, and so on.
import {
  extentsOf,
  type Bounds,
  type StackPicture,
  type WallConditions,
  type WallStretch,
} from '../../../engine/web/inspect.ts';
import { clampTo, type Box } from '../../../engine/web/model.ts';
import { Path } from './device.ts';
import { addArrow } from './lines.ts';
import { fill, stroke, type Pen } from './pen.ts';

const THICKNESS = { scalar: 5, symbols: 8, arrows: 12 };
const SYMBOL_SPACING = 22;
const [COLD, HOT] = [
  [59, 118, 214],
  [222, 72, 52],
];

const hasArrows = ({ values }: WallStretch): boolean => values.flat().some(Boolean);

const thicknessOf = ({ isVector, stretches }: WallConditions): number =>
  THICKNESS[!isVector ? 'scalar' : stretches.some(hasArrows) ? 'arrows' : 'symbols'];

/** What the bands take on each side of a plot. */
export const bandRoom = (conditions: readonly WallConditions[]): number =>
  conditions.reduce((total, each) => total + thicknessOf(each), 0);

/** Where one variable's conditions on one wall are drawn. */
export interface Band {
  conditions: WallConditions;
  wall: number;
  box: Box;
}

/** The bands of the walls that are in view. */
export function bandsOf({ conditions: all, bounds }: StackPicture, shown: Bounds, plot: Box): Band[] {
  return all.flatMap((conditions, i) => {
    const [inner, thickness] = [1 + bandRoom(all.slice(0, i)), thicknessOf(conditions)];
    const boxes = [
      { ...plot, x: plot.x - inner - thickness, width: thickness },
      { ...plot, x: plot.x + plot.width + inner, width: thickness },
      { ...plot, y: plot.y + plot.height + inner, height: thickness },
      { ...plot, y: plot.y - inner - thickness, height: thickness },
    ];
    return boxes.flatMap((box, wall) => {
      const [axis, side] = [wall >> 1, wall & 1 ? 'high' : 'low'] as const;
      const isInView = Math.abs(shown[side][axis] - bounds[side][axis]) < 1e-3 * extentsOf(shown)[axis];
      return isInView ? [{ conditions, wall, box }] : [];
    });
  });
}

/** A stretch of a band. `at` takes pixels along its wall, and pixels outwards from the plot. */
interface Strip {
  from: number;
  to: number;
  at(along: number, out: number): [number, number];
  valueAt(along: number): number[];
}

function stripOf({ wall, box }: Band, stretch: WallStretch, shown: Bounds): Strip {
  const axis = 1 - (wall >> 1);
  const length = axis === 0 ? box.width : box.height;
  const [from, to] = [stretch.from, stretch.to].map(
    (end) => ((end - shown.low[axis]) / extentsOf(shown)[axis]) * length,
  );
  const { values } = stretch;
  return {
    from: Math.max(from, 0),
    to: Math.min(to, length),
    at: (along, out) =>
      axis === 0
        ? [box.x + along, wall & 1 ? box.y + box.height - out : box.y + out]
        : [wall & 1 ? box.x + out : box.x + box.width - out, box.y + box.height - along],
    valueAt: (along) =>
      values[clampTo(Math.floor(((along - from) / (to - from)) * values.length), 0, values.length - 1)],
  };
}

/** Even places along a strip, about `spacing` apart. */
function placesOn({ from, to }: Strip, spacing: number): number[] {
  const count = to > from ? Math.max(1, Math.round((to - from) / spacing)) : 0;
  return Array.from({ length: count }, (_, i) => from + ((i + 0.5) * (to - from)) / count);
}

function addLine(path: Path, { at }: Strip, ...points: [along: number, out: number][]): void {
  path.through(points.map((point) => at(...point)));
}

function addRollers(path: Path, strip: Strip, places: readonly number[]): void {
  for (const along of places) path.circles.push([...strip.at(along, 3.5), 2.5]);
}

/** Each points the way of its vector, and the greatest fills the band. */
function addVectors(path: Path, strip: Strip, greatest: number): void {
  for (const along of placesOn(strip, SYMBOL_SPACING)) {
    const [[x, y], vector] = [strip.at(along, THICKNESS.arrows / 2), strip.valueAt(along)];
    const size = Math.hypot(...vector);
    const [dx, dy] = vector.map((part) => (part / size) * (2.5 + (3 * size) / greatest));
    if (size > 0) addArrow(path, [x - dx, y + dy], [x + dx, y - dy], 4.5);
    else addRollers(path, strip, [along]);
  }
}

const greatestIn = (stretches: readonly WallStretch[]): number =>
  Math.max(...stretches.flatMap(({ values }) => values.map((vector) => Math.hypot(...vector))));

function paintBar(pen: Pen, { at }: Strip, from: number, to: number, colour: string): void {
  const [[x0, y0], [x1, y1]] = [at(from, 1), at(to, 4)];
  fill(pen, { x: Math.min(x0, x1), y: Math.min(y0, y1), width: Math.abs(x1 - x0), height: Math.abs(y1 - y0) }, colour);
}

function paintTemperature(pen: Pen, strip: Strip, stretches: readonly WallStretch[]): void {
  const all = stretches.flatMap(({ choice, values }) => (choice === 'temperature' ? values.flat() : []));
  const [least, most] = [Math.min(...all), Math.max(...all)];
  const places = placesOn(strip, 4);
  for (const along of places) {
    const share = most > least ? (strip.valueAt(along)[0] - least) / (most - least) : 0.5;
    const half = (strip.to - strip.from) / places.length / 2;
    const colour = COLD.map((cold, i) => Math.round(cold + share * (HOT[i] - cold)));
    paintBar(pen, strip, along - half, along + half, `rgb(${colour.join()})`);
  }
}

function paintStretch(pen: Pen, strip: Strip, choice: WallStretch['choice'], all: readonly WallStretch[]): void {
  const path = new Path();
  const each = (spacing: number, shape: (along: number) => [number, number][]): void =>
    placesOn(strip, spacing).forEach((along) => addLine(path, strip, ...shape(along)));
  // oxfmt-ignore
  switch (choice) {
    case 'temperature': return paintTemperature(pen, strip, all);
    case 'flux':
      addLine(path, strip, ...placesOn(strip, 3).map((along, i): [number, number] => [along, i % 2 ? 4 : 1]));
      return stroke(pen, path, `rgb(${HOT.join()})`);
    case 'insulated': return paintBar(pen, strip, strip.from, strip.to, pen.faint);
    case 'free slip':
      addRollers(path, strip, placesOn(strip, SYMBOL_SPACING));
      addLine(path, strip, [strip.from, 6.5], [strip.to, 6.5]);
      break;
    case 'no slip': each(6, (along) => [[along + 3, 0.5], [along - 3, 6.5]]); break;
    case 'open': each(10, (along) => [[along - 2.5, 3.5], [along + 2.5, 3.5]]); break;
    case 'periodic': each(SYMBOL_SPACING, (along) => [[along - 3, 2], [along, 5], [along + 3, 2]]); break;
    case 'velocity along it': each(SYMBOL_SPACING, (along) => [[along, 0.5], [along, 6.5]]); break;
    default: {
      const isTraction = choice === 'traction';
      addVectors(path, strip, greatestIn(all.filter((other) => (other.choice === 'traction') === isTraction)));
      return stroke(pen, path, isTraction ? '#e8821e' : pen.text, 1.1);
    }
  }
  stroke(pen, path, pen.muted);
}

export function paintBand(pen: Pen, band: Band, shown: Bounds): void {
  const { stretches } = band.conditions;
  for (const stretch of stretches.filter(({ wall }) => wall === band.wall)) {
    const strip = stripOf(band, stretch, shown);
    if (strip.to > strip.from) paintStretch(pen, strip, stretch.choice, stretches);
  }
}
