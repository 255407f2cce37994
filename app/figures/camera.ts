import {
  extentsOf,
  pointOn,
  RELIEF_HEIGHT,
  stretchOf,
  DEFAULT_CAMERA,
  type Bounds,
  type Camera,
  type Mark,
  type VertexGrid,
  type StackPicture,
} from '../../engine/web/inspect.ts';
import type { Box } from '../../engine/web/model.ts';

/** A camera that can also turn, by radians. */
export interface Pose extends Camera {
  azimuth: number;
  elevation: number;
}

export const DEFAULT_POSE: Pose = { ...DEFAULT_CAMERA, azimuth: 0.6, elevation: 0.48 };

/**
 * Three rows of four, from a mark's x, y, z and 1 to pixels right of the figure's corner, pixels below it, and nearness
 * from −1 to 1. Solid figures have no perspective, so lengths along an axis can be compared anywhere.
 */
export type Transform = readonly number[];

export const project = (m: Transform, x: number, y: number, z = 0): [number, number, number] => [
  m[0] * x + m[1] * y + m[2] * z + m[3],
  m[4] * x + m[5] * y + m[6] * z + m[7],
  m[8] * x + m[9] * y + m[10] * z + m[11],
];

/** Shows the part `shown` of the domain in a plot, whatever window the marks were sampled for. */
export function flatTransform(window: Bounds, shown: Bounds, { x, y, width, height }: Box): Transform {
  const [scaleX, scaleY] = [width / extentsOf(shown)[0], height / extentsOf(shown)[1]];
  const [across, up] = extentsOf(window);
  // oxfmt-ignore
  return [
    across * scaleX, 0, 0, x + (window.low[0] - shown.low[0]) * scaleX,
    0, -up * scaleY, 0, y + height - (window.low[1] - shown.low[1]) * scaleY,
    0, 0, 0, 0,
  ];
}

/** Which of a solid figure's three axes points up. A relief rises along one that its domain lacks. */
export const uprightOf = ({ view, upright }: StackPicture): number => (view === 'box' ? upright : 2);

/** Where the three edges of the box point once it has turned: right, down and near. */
function turnedEdges(picture: StackPicture, { azimuth, elevation }: Pose): number[][] {
  const { bounds } = picture;
  const [x, y, z = RELIEF_HEIGHT * Math.max(x, y)] = extentsOf(bounds).map(
    (extent, axis) => extent * stretchOf(bounds, picture)[axis],
  );
  // oxfmt-ignore
  const edges = uprightOf(picture) === 1 ? [[x, 0, 0], [0, y, 0], [0, 0, z]] : [[x, 0, 0], [0, 0, -y], [0, z, 0]];
  return edges.map(([right, up, near]) => {
    const forward = right * Math.sin(azimuth) + near * Math.cos(azimuth);
    return [
      right * Math.cos(azimuth) - near * Math.sin(azimuth),
      forward * Math.sin(elevation) - up * Math.cos(elevation),
      forward * Math.cos(elevation) + up * Math.sin(elevation),
    ];
  });
}

const reachOf = (edges: readonly number[][], row: number): number =>
  edges.reduce((total, edge) => total + Math.abs(edge[row]), 0);

/** The usual pose just fits within `margin` of the plot's sides, and turning keeps that scale. */
export function solidTransform(
  picture: StackPicture,
  pose: Pose,
  { x, y, width, height }: Box,
  margin: readonly number[],
): Transform {
  const [edges, usual] = [turnedEdges(picture, pose), turnedEdges(picture, DEFAULT_POSE)];
  const scale =
    pose.zoom *
    Math.min(
      Math.max(width - 2 * margin[0], 20) / reachOf(usual, 0),
      Math.max(height - 2 * margin[1], 20) / reachOf(usual, 1),
    );
  const middle = [
    x + width * (0.5 + (0.5 - pose.centre[0]) * pose.zoom),
    y + height * (0.5 - (0.5 - pose.centre[1]) * pose.zoom),
    0,
  ];
  return [scale, scale, 1 / reachOf(edges, 2)].flatMap((factor, row) => {
    const along = edges.map((edge) => edge[row] * factor);
    return [...along, middle[row] - (along[0] + along[1] + along[2]) / 2];
  });
}

/** Walls come in the order of the axes, the low side first. */
export const isFarWall = (transform: Transform, wall: number): boolean =>
  transform[8 + (wall >> 1)] * (wall & 1 ? 1 : -1) < 0;

export const marksInSight = ({ marks }: StackPicture, transform: Transform): Mark[] =>
  marks.filter((mark) => mark.kind === 'dots' || mark.farWall === undefined || isFarWall(transform, mark.farWall));

/** Where a point of the domain is drawn. */
export function toScreen(
  { window, view, marks }: StackPicture,
  transform: Transform,
  point: readonly number[],
): [number, number] {
  const [x, y, z = 0] = extentsOf(window).map((extent, axis) => (point[axis] - window.low[axis]) / extent);
  const ground = view === 'relief' ? marks.find((mark) => mark.kind === 'raster') : undefined;
  const [right, down] = project(transform, x, y, ground ? pointOn(ground.shape, x, y)[2] : z);
  return [right, down];
}

/** The nearest point of a shape under a pixel, and its nearness. */
function hitShape(
  { columns, rows, positions }: VertexGrid,
  transform: Transform,
  x: number,
  y: number,
): number[] | undefined {
  const seen = Array.from({ length: columns * rows }, (_, i) =>
    project(transform, positions[3 * i], positions[3 * i + 1], positions[3 * i + 2]),
  );
  let best: number[] | undefined;
  const test = (a: number, b: number, c: number): void => {
    const [p, q, r] = [seen[a], seen[b], seen[c]];
    const area = (q[0] - p[0]) * (r[1] - p[1]) - (r[0] - p[0]) * (q[1] - p[1]);
    const u = ((x - p[0]) * (r[1] - p[1]) - (r[0] - p[0]) * (y - p[1])) / area;
    const v = ((q[0] - p[0]) * (y - p[1]) - (x - p[0]) * (q[1] - p[1])) / area;
    const nearness = p[2] + u * (q[2] - p[2]) + v * (r[2] - p[2]);
    if (!(u >= 0 && v >= 0 && u + v <= 1) || (best && best[3] > nearness)) return;
    const along = (axis: number): number => {
      const start = positions[3 * a + axis];
      return start + u * (positions[3 * b + axis] - start) + v * (positions[3 * c + axis] - start);
    };
    best = [along(0), along(1), along(2), nearness];
  };
  for (let corner = 0; corner < columns * (rows - 1); corner++) {
    if (corner % columns === columns - 1) continue;
    test(corner, corner + 1, corner + columns);
    test(corner + columns + 1, corner + columns, corner + 1);
  }
  return best;
}

const fromWindow = (window: Bounds, fractions: readonly number[]): number[] =>
  extentsOf(window).map((extent, axis) => window.low[axis] + fractions[axis] * extent);

export const toFlatDomain = ({ window }: StackPicture, m: Transform, x: number, y: number): [number, number] =>
  fromWindow(window, [(x - m[3]) / m[0], (y - m[7]) / m[5]]) as [number, number];

/** The point of the domain that a pixel shows, if any. */
export function toDomain(picture: StackPicture, transform: Transform, x: number, y: number): number[] | undefined {
  if (picture.view === 'flat') return toFlatDomain(picture, transform, x, y);
  const hits = marksInSight(picture, transform).map((mark) =>
    mark.kind === 'raster' ? hitShape(mark.shape, transform, x, y) : undefined,
  );
  const [nearest] = hits.filter((hit) => hit !== undefined).toSorted((a, b) => b[3] - a[3]);
  return nearest && fromWindow(picture.window, nearest);
}

/** The transform as it acts on points of the domain, with a pixel as its origin. */
export function aimedAt({ window }: StackPicture, transform: Transform, x: number, y: number): number[] {
  const extents = extentsOf(window);
  return [x, y, 0].flatMap((origin, row) => {
    const along = [0, 1, 2].map((axis) => (axis < extents.length ? transform[4 * row + axis] / extents[axis] : 0));
    return [
      ...along,
      window.low.reduce((rest, start, axis) => rest - start * along[axis], transform[4 * row + 3] - origin),
    ];
  });
}
