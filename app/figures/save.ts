import {
  extentsOf,
  type Picture,
  type ProfilePicture,
  type AxisLabel,
  type FigureSubject,
} from '../../engine/web/inspect.ts';
import { AXES, lerp, formatCount, type Size } from '../../engine/web/model.ts';
import { engine } from '../store/engine.ts';
import { displayUnit } from '../units/display.ts';
import { layOutFigure, paintFigure } from './paint/figure.ts';
import { keysBlock } from './paint/legends.ts';
import { fill, THEMES, shortened, write, type Pen } from './paint/pen.ts';
import { poseKey, poseOf } from './state.ts';
import { viewingOf } from './use-picture.ts';

export const BACKGROUNDS = ['white', 'dark', 'transparent'] as const;

export interface PngOptions extends Size {
  title: string;
  background: (typeof BACKGROUNDS)[number];
}

/** Whatever its pixels, a saved figure is laid out as if it had this area, so its text keeps its proportion. */
const LAYOUT_AREA = 560 * 420;
const TITLE_HEIGHT = 28;
const USUAL_WIDTH = 2400;

/** A size that the figure fills. */
export function defaultSize(picture: Picture): Size {
  let shape = picture.kind === 'profile' && picture.downwards ? 1.1 / Math.sqrt(picture.panels.length) : 0.75;
  if (picture.kind === 'stack' && picture.view === 'flat') {
    const [across, up] = extentsOf(picture.bounds);
    const aspect = (up * picture.exaggeration) / across;
    // A thin domain has its legend below it.
    shape = aspect < 0.35 ? 0.88 * aspect + 0.24 : Math.min(0.75 * aspect + 0.16, 1.4);
  }
  return { width: USUAL_WIDTH, height: Math.round((USUAL_WIDTH * shape) / 50) * 50 };
}

/** The figure as its camera shows it now, sampled afresh for its size. */
export async function pngOf(name: string, subject: FigureSubject, shown: Picture, options: PngOptions): Promise<Blob> {
  const { title, background } = options;
  const ratio = Math.sqrt((options.width * options.height) / LAYOUT_AREA);
  const [width, height] = [options.width / ratio, options.height / ratio];
  const theme = THEMES[background === 'dark' ? 'dark' : 'light'];
  const pose = poseOf(poseKey(name, shown));
  const top = title ? TITLE_HEIGHT : 4;
  const picture = await engine.ask('picture', {
    subject,
    viewing: viewingOf(shown, { width, height: height - top }, pose, ratio),
    isDraft: false,
  });
  const keys = picture.invalid.map(({ kind, count, among, colour }) => ({
    colour,
    label: `${kind}: ${formatCount(count)}/${formatCount(among)}`,
  }));
  const flaws = picture.kind === 'stack' && keys.length > 0 ? keysBlock('', keys, 'bottom', width - 16) : undefined;
  const layout = layOutFigure(
    picture,
    { x: 4, y: top, width: width - 8, height: height - top - 4 - (flaws?.height ?? 0) },
    pose,
    theme,
  );
  const { plot } = layout;

  function paint(pen: Pen, paintGlLayer: () => void): void {
    if (background !== 'transparent') fill(pen, { x: 0, y: 0, width, height }, theme.paper);
    layout.paint(pen, paintGlLayer);
    write(
      pen,
      shortened(title, width * 0.78),
      plot.x + plot.width / 2,
      Math.max(TITLE_HEIGHT / 2 + 3, picture.kind === 'stack' ? plot.y - 34 : 0),
      {
        align: 0.5,
        size: 13,
        weight: 600,
      },
    );
    flaws?.paint(pen, (width - flaws.width) / 2, height - flaws.height - 4);
  }

  const canvas = document.createElement('canvas');
  if (!(await paintFigure(canvas, { ...layout, paint }, { width, height, ratio, theme })))
    throw new Error('the figure cannot be drawn without WebGL');
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!blob) throw new Error('the browser cannot make an image this large: choose a smaller size');
  return blob;
}

/** A profile's samples in the units on its axes, with every digit. */
export async function csvOf({ along, panels, from, to }: ProfilePicture): Promise<string> {
  const { default: papa } = await import('papaparse');
  const last = along.values.length - 1;
  const coordinates = from.map((start, axis) => ({
    label: AXES[axis],
    units: along.units,
    values: along.values.map((_, i) => lerp(start, to[axis], i / last)),
  }));
  const columns: (AxisLabel & { values: Float64Array })[] = [
    along,
    ...coordinates.filter(({ label }) => label !== along.label),
    ...panels.flatMap(({ curves }) => curves),
  ];
  const units = columns.map((column) => displayUnit(column.units));
  const fields = columns.map(({ label }, i) => (units[i].label ? `${label} (${units[i].label})` : label));
  const data = Array.from(along.values, (_, row) => columns.map(({ values }, i) => units[i].fromScaled(values[row])));
  return `${papa.unparse({ fields, data }, { newline: '\n', escapeFormulae: true })}\n`;
}
