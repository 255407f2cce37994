import { hash } from '../../base/util/hash.ts';
import { buildProgram } from '../../compute/compile/program.ts';
import { quickResource, type Resource, type Task } from '../../compute/runtime/resource.ts';
import { transferring } from '../../compute/runtime/transfer.ts';
import type { Figure, History } from '../../graph/declaration/figure.ts';
import type { Fn } from '../../graph/declaration/values.ts';
import type { Lowering } from '../../graph/lowering/lowering.ts';
import { drawHistogram, drawHistory, drawProfile } from './charts.ts';
import { wallPlansOf, type WallPlan } from './conditions.ts';
import { isTabulated, type ColourTables } from './palette.ts';
import type { Mark, Picture, FigureSubject } from './picture.ts';
import { drawStack, viewOf, type ViewOptions } from './stack.ts';
import { figureOf, nodeOfSwarm } from './subject.ts';
import type { Histories } from './time-series.ts';

export interface PictureRequest {
  subject: FigureSubject;
  viewing: ViewOptions;
  /** A draft is quick whatever the model's size. */
  isDraft: boolean;
  /** They are wanted if the figure `needsTables`. */
  tables?: ColourTables;
}

/** Stands a function's or an array's key in for its contents. */
function byKey(_: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if ('build' in value && 'key' in value) return value.key;
  if (!('kind' in value) || value.kind !== 'function') return value;
  const { parts, type, units, categories } = value as Fn;
  const { key, faults } = buildProgram(parts);
  return [key, faults.map(({ node }) => node), type, units, categories];
}

const arraysOf = (mark: Mark): ArrayBufferView[] =>
  mark.kind === 'raster'
    ? [mark.pixels, mark.shape.positions]
    : mark.kind === 'dots'
      ? [mark.positions, mark.colours, mark.sizes]
      : [mark.positions];

function* draw(
  lowering: Lowering,
  figure: Exclude<Figure, History>,
  walls: WallPlan[],
  { viewing, isDraft, tables }: PictureRequest,
  key: string,
): Task<Picture> {
  const { node } = figure;
  if (figure.form === 'profile') return { ...(yield* drawProfile(figure, node)), key };
  if (figure.form === 'histogram') {
    const swarm = figure.place.kind === 'swarm' ? nodeOfSwarm(lowering, figure.place) : undefined;
    return { ...(yield* drawHistogram(figure, node, swarm)), key };
  }
  const picture = yield* drawStack(figure, walls, viewing, {
    isDraft,
    tables,
    nodeOf: (swarm) => nodeOfSwarm(lowering, swarm),
  });
  return transferring({ ...picture, key }, picture.marks.flatMap(arraysOf));
}

function historyPicture(figure: Figure & History, histories: Histories): Resource<Picture> {
  const picture = drawHistory(figure, histories);
  const numbers = picture.panels.flatMap(({ curves }) => curves.flatMap(({ values, along }) => [values, along]));
  const named = figure.series.map(({ label, fn }) => [label, fn.units]);
  const key = hash(JSON.stringify({ ...figure, series: named }), ...numbers);
  return quickResource(key, () => ({ ...picture, key }));
}

export function needsTables(lowering: Lowering, subject: FigureSubject): boolean {
  const figure = figureOf(lowering, subject);
  return (
    figure.form === 'stack' && figure.layers.some((layer) => 'colouring' in layer && isTabulated(layer.colouring.map))
  );
}

/** Its key changes only with what the picture shows, so an edit elsewhere draws nothing again. */
export function pictureOf(lowering: Lowering, request: PictureRequest, histories: Histories = {}): Resource<Picture> {
  const figure = figureOf(lowering, request.subject);
  if (figure.form === 'history') return historyPicture(figure, histories);
  const { camera, ...screen } = request.viewing;
  const seen = figure.form === 'stack' ? [screen, viewOf(figure) === 'flat' && camera] : [];
  const hasWalls = figure.form === 'stack' && figure.showsConditions && viewOf(figure) === 'flat';
  const walls = hasWalls && !request.subject.preview ? wallPlansOf(lowering, figure) : [];
  const key = hash(JSON.stringify([figure, walls, seen], byKey));
  return {
    key: hash(key, request.isDraft),
    node: figure.node,
    build: () => draw(lowering, figure, walls, request, key),
  };
}
