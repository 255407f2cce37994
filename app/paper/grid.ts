// Panels in rows, with their plots lined up and of a height that suits them.
import { DEFAULT_CAMERA, extentsOf, frame, type Picture } from '../../engine/web/inspect.ts';
import { formatCount, type Box } from '../../engine/web/model.ts';
import type { ProfileLine } from '../../engine/web/queries.ts';
import type { Pose } from '../figures/camera.ts';
import { layOutFigure } from '../figures/paint/figure.ts';
import type { Margins, Placement } from '../figures/paint/layout.ts';
import { keysBlock, type Block } from '../figures/paint/legends.ts';
import type { Theme } from '../figures/paint/pen.ts';
import { captionOf, type Caption, type Captioned } from './caption.ts';

export interface Panel extends Captioned {
  /** Its figure's node. */
  node: string;
  picture: Picture;
  pose: Pose;
  /** Where to mark a History. */
  time?: number;
  lines: ProfileLine[];
}

/** A place that is left empty keeps the panels before it in their columns. */
export type Rows = (Panel | undefined)[][];

export interface Placed {
  panel: Panel;
  layout: ReturnType<typeof layOutFigure>;
  caption: Caption;
  /** That of its row. */
  top: number;
  /** The key to its invalid points. */
  flaws?: Block;
}

export interface GridOptions {
  width: number;
  /** Left out, it suits the panels. */
  height?: number;
  theme: Theme;
}

const PAD = 4;
const GAP = 12;
const SMALLEST_PLOT = 24;
const SHORTEST_CHART = 80;
/** As a share of its width. */
const TALLEST_PLOT = 1.3;
const GUESS: Margins = { left: 46, right: 40, top: 0, bottom: 36 };

const sum = (numbers: readonly number[]): number => numbers.reduce((total, each) => total + each, 0);

/** The height of a flat figure over its width. */
function aspectOf(picture: Picture | undefined): number | undefined {
  if (picture?.kind !== 'stack' || picture.view !== 'flat') return undefined;
  const [across, up] = extentsOf(picture.bounds);
  return (up * picture.exaggeration) / across;
}

/** How many columns suit some figures, or the variants of each. Wide domains go one above another. */
export function usualColumns(pictures: readonly (Picture | undefined)[], variants: number, width: number): number {
  const count = variants > 1 ? variants : pictures.length;
  const thinnest = Math.min(...pictures.map((picture) => aspectOf(picture) ?? 1));
  const hasProfile = variants === 1 && pictures.some((picture) => picture?.kind === 'profile' && picture.downwards);
  const narrowest = Math.max(variants > 1 ? 200 : 300, hasProfile ? 0 : 130 / thinnest);
  const most = Math.max(1, Math.floor(width / narrowest));
  return Math.ceil(count / Math.ceil(count / most)) || 1;
}

/** A profile with depth is narrow. */
const weightOf = ({ picture }: Panel): number =>
  picture.kind === 'profile' && picture.downwards ? Math.min(0.2 + 0.25 * picture.panels.length, 1) : 1;

function chartHeight({ picture }: Panel, width: number): number {
  if (picture.kind === 'stack') return 0.8 * width;
  if (picture.kind === 'profile' && picture.downwards)
    return Math.min((1.4 * width) / picture.panels.length ** 0.5, 300);
  const count = picture.kind === 'histogram' ? 1 : picture.panels.length;
  return Math.max(Math.min(0.62 * width, 200), count * SHORTEST_CHART);
}

/** Charts take the height of the flat figures beside them, so that a depth is level across the row. */
function rowHeight(row: Rows[number], widths: readonly number[]): number {
  const panels = row.flatMap((panel, i) =>
    panel ? [{ panel, width: widths[i], aspect: aspectOf(panel.picture) }] : [],
  );
  const flats = panels.flatMap(({ width, aspect }) => (aspect ? width * Math.min(aspect, TALLEST_PLOT) : []));
  if (flats.length === 0) return Math.max(...panels.map(({ panel, width }) => chartHeight(panel, width)));
  return Math.max(...flats, flats.length < panels.length ? SHORTEST_CHART : 0);
}

const legendsOf = (panel: Panel | undefined): string | undefined =>
  panel?.picture.kind === 'stack' && panel.picture.view !== 'relief'
    ? JSON.stringify(panel.picture.legends)
    : undefined;

/** Where a panel's legends go. It leaves them to its neighbour on that side, if that has the same. */
function legendsFor(
  rows: Rows,
  row: number,
  column: number,
  width: number,
): { picture: Picture; placement: Placement } {
  const panel = rows[row][column] as Panel;
  const [{ picture }, own] = [panel, legendsOf(panel)];
  const cell = width / rows[row].length;
  const isShared = rows[row].length > 1 && rows.flat().filter((other) => legendsOf(other) === own).length > 1;
  const isRoomy = 0.75 * cell * (aspectOf(picture) ?? 1) >= SHORTEST_CHART && (cell >= 300 || isShared);
  // The end of a short row would widen a column in the middle, so it goes by the row above.
  const beside = rows[row][column + 1] ?? (rows[row].at(-1) ? undefined : rows[row - 1]?.at(-1));
  const next = isRoomy ? beside : rows[row + 1]?.[column];
  return {
    picture: own && own === legendsOf(next) && picture.kind === 'stack' ? { ...picture, legends: [] } : picture,
    placement: isRoomy ? 'right' : 'bottom',
  };
}

/** A flat figure keeps the proportions of its domain, however far it is zoomed. */
function plotIn(box: Box, picture: Picture): Box {
  if (picture.kind !== 'stack' || picture.view !== 'flat') return box;
  const { width, height } = frame(picture.bounds, picture.exaggeration, box, DEFAULT_CAMERA);
  return { x: box.x + (box.width - width) / 2, y: box.y, width, height };
}

function flawsOf({ kind, invalid }: Picture, width: number): Block | undefined {
  const keys = invalid.map((each) => ({
    colour: each.colour,
    label: `${each.kind}: ${formatCount(each.count)}/${formatCount(each.among)}`,
  }));
  return kind === 'stack' && keys.length > 0 ? keysBlock('', keys, 'bottom', width) : undefined;
}

function place(rows: Rows, options: GridOptions, before: readonly Placed[]): { placed: Placed[]; height: number } {
  const { width, theme } = options;
  const most = (panels: Rows[number], side: keyof Margins): number =>
    Math.max(
      ...panels.map((panel) => {
        const { layout, flaws } = before.find((each) => each.panel === panel) ?? {};
        return panel ? (layout?.margins ?? GUESS)[side] + (side === 'bottom' ? (flaws?.height ?? 0) : 0) : 0;
      }),
    );
  const measured = rows.map((row) => {
    const columns = row.map((_, i) => rows.flatMap((other) => (other.length === row.length ? [other[i]] : [])));
    const [lefts, rights] = (['left', 'right'] as const).map((side) => columns.map((column) => most(column, side)));
    const weights = columns.map((column) => Math.max(...column.map((panel) => (panel ? weightOf(panel) : 0))) || 1);
    const free = width - 2 * PAD - GAP * (row.length - 1) - sum(lefts) - sum(rights);
    const widths = weights.map((weight) => Math.max((free * weight) / sum(weights), SMALLEST_PLOT));
    const captions = row.map((panel, i) => panel && captionOf(panel, widths[i] + rights[i] + GAP / 2));
    const caption = Math.max(PAD, ...captions.map((each) => each?.height ?? 0));
    return {
      lefts,
      rights,
      widths,
      captions,
      top: caption + most(row, 'top'),
      bottom: most(row, 'bottom'),
      tall: rowHeight(row, widths),
    };
  });
  const margins = 2 * PAD + GAP * (rows.length - 1) + sum(measured.map(({ top, bottom }) => top + bottom));
  const stretch = options.height ? (options.height - margins) / sum(measured.map(({ tall }) => tall)) : 1;

  const placed: Placed[] = [];
  let y = PAD;
  measured.forEach(({ lefts, rights, widths, captions, top, bottom, tall }, row) => {
    const height = Math.max(stretch * tall, SMALLEST_PLOT / 2);
    let x = PAD;
    rows[row].forEach((panel, column) => {
      const box = { x: x + lefts[column], y: y + top, width: widths[column], height };
      x = box.x + box.width + rights[column] + GAP;
      if (!panel) return;
      const { picture, placement } = legendsFor(rows, row, column, width);
      const plot = plotIn(box, picture);
      placed.push({
        panel,
        layout: layOutFigure(picture, plot, panel.pose, theme, { plot, placement }),
        caption: captions[column] as Caption,
        top: y,
        flaws: flawsOf(picture, plot.width),
      });
    });
    y += top + height + bottom + GAP;
  });
  return { placed, height: options.height ?? y - GAP + PAD };
}

export function layOutGrid(rows: Rows, options: GridOptions): { placed: Placed[]; height: number; isCramped: boolean } {
  // Margins depend on the numbers on the axes, and those on the size of the plots. Three times round settles it.
  const { placed, height } = place(rows, options, place(rows, options, place(rows, options, []).placed).placed);
  const isCramped = placed.some(
    ({ layout: { plot, margins } }) =>
      plot.x + plot.width + margins.right > options.width + PAD || plot.y + plot.height + margins.bottom > height + PAD,
  );
  return { placed, height, isCramped };
}
