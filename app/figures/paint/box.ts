import type { StackPicture } from '../../../engine/web/inspect.ts';
import { displayUnit } from '../../units/display.ts';
import { isFarWall, project, uprightOf, type Transform } from '../camera.ts';
import { spanAlong } from './axes.ts';
import { line, widestOf, widthOf, write, type Pen } from './pen.ts';
import { axisOf, textsOf, type Span } from './ticks.ts';

interface Edge {
  axis: number;
  ends: number[][];
  /** How many of its two walls are far ones. With one, it is on the box's outline. */
  farWalls: number;
}

function edgesOf(transform: Transform): Edge[] {
  return [0, 1, 2].flatMap((axis) =>
    [0, 1, 2, 3].map((corner) => {
      const sides = [corner & 1, corner >> 1];
      const others = [0, 1, 2].filter((other) => other !== axis);
      const ends = [0, 1].map((end) =>
        project(transform, ...(sides.toSpliced(axis, 0, end) as [number, number, number])),
      );
      return { axis, ends, farWalls: others.filter((other, i) => isFarWall(transform, 2 * other + sides[i])).length };
    }),
  );
}

/** The edges behind a solid figure. */
export function paintFarEdges(pen: Pen, transform: Transform): void {
  for (const { ends, farWalls } of edgesOf(transform)) if (farWalls > 0) line(pen, ends, `${pen.muted}60`);
}

/** A relief's height is its value. */
const spanOfEdge = (picture: StackPicture, axis: number): Span | undefined =>
  picture.view === 'box' || axis < 2
    ? spanAlong(picture, picture.bounds, axis)
    : picture.legends.find((legend) => legend.kind === 'bar');

/** An axis along the lowest or leftmost edge of the outline in each direction, and in a box the edges in front. */
export function paintBoxAxes(pen: Pen, picture: StackPicture, transform: Transform): void {
  const edges = edgesOf(transform);
  // Two axes meet at a corner, where only the first writes its number.
  const written: number[][] = [];
  const [centreX, centreY] = project(transform, 0.5, 0.5, 0.5);
  if (picture.view === 'box')
    for (const { ends, farWalls } of edges) if (farWalls < 2) line(pen, ends, `${pen.muted}90`);
  for (const axis of [0, 1, 2]) {
    const [dx, dy] = [transform[axis], transform[4 + axis]];
    const length = Math.hypot(dx, dy);
    const isUpright = axis === uprightOf(picture);
    const rank = ({ ends: [a, b] }: Edge): number => (isUpright ? a[0] + b[0] : -a[1] - b[1]);
    const [edge] = edges
      .filter((each) => each.axis === axis && each.farWalls === 1)
      .toSorted((a, b) => rank(a) - rank(b));
    const span = spanOfEdge(picture, axis);
    if (!edge || !span || length < 24) continue;
    const [[x, y]] = edge.ends;
    const outwards = Math.sign(dy * (x - centreX) - dx * (y - centreY));
    const [outX, outY] = [(outwards * dy) / length, (-outwards * dx) / length];
    const ruler = axisOf(span, displayUnit(span.units), Math.min(length / 70, 6));
    const widest = widestOf(textsOf(ruler));
    const clearOf = (width: number): number => (Math.abs(outX) * width) / 2 + Math.abs(outY) * 6;
    line(pen, edge.ends, pen.muted);
    for (const { fraction, text } of ruler.ticks) {
      const at = (distance: number): [number, number] => [
        x + fraction * dx + distance * outX,
        y + fraction * dy + distance * outY,
      ];
      line(pen, [at(0), at(text ? 4 : 2)], pen.muted);
      if (!text) continue;
      const width = widthOf(text);
      const [textX, textY] = at(7 + clearOf(width));
      if (
        written.some(
          ([otherX, otherY, other]) =>
            Math.abs(otherX - textX) < (width + other) / 2 + 2 && Math.abs(otherY - textY) < 11,
        )
      )
        continue;
      written.push([textX, textY, width]);
      write(pen, text, textX, textY, { align: 0.5, colour: pen.muted });
    }
    const distance = 17 + 2 * clearOf(widest);
    const angle = isUpright ? -Math.PI / 2 : widthOf(ruler.title) > 16 ? Math.atan(dy / dx) : 0;
    write(pen, ruler.title, x + dx / 2 + distance * outX, y + dy / 2 + distance * outY, { align: 0.5, angle });
  }
}
