import type { Box } from '../../../engine/web/model.ts';

export interface Theme {
  paper: string;
  text: string;
  muted: string;
  faint: string;
}

/** A saved figure has a theme of its own, so these do not come from the page's styles. */
export const THEMES: Record<'light' | 'dark', Theme> = {
  light: { paper: '#ffffff', text: '#1b1f26', muted: '#585f6b', faint: '#e3e6ea' },
  dark: { paper: '#1e2126', text: '#e6e8ec', muted: '#a2a9b5', faint: '#33373f' },
};

/** Draws in CSS pixels. */
export interface Pen extends Theme {
  context: CanvasRenderingContext2D;
  /** Device pixels to a CSS pixel. */
  ratio: number;
}

/** Text in parts, every second of which is a superscript. */
export type Text = string | readonly string[];

interface TextStyle {
  /** Which part of the text lies at x: 0 for its start, 1 for its end. */
  align?: number;
  angle?: number;
  colour?: string;
  size?: number;
  weight?: number;
  halo?: string;
}

const TEXT_SIZE = 11;

const partsOf = (text: Text): readonly string[] => (typeof text === 'string' ? [text] : text);

const fontOf = (part: number, { size = TEXT_SIZE, weight = 400 }: TextStyle): string =>
  `${weight} ${part % 2 ? 0.75 * size : size}px 'Inter Variable', system-ui, sans-serif`;

const ruler = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;

/** Laying out a figure measures the same few numbers many times, on every edit. */
const measured = new Map<string, number>();
const MOST_MEASURED = 2000;
document.fonts.addEventListener('loadingdone', () => measured.clear());

function widthsOf(text: Text, style: TextStyle): number[] {
  if (measured.size > MOST_MEASURED) measured.clear();
  return partsOf(text).map((part, i) => {
    const font = fontOf(i, style);
    const width = measured.get(font + part) ?? Object.assign(ruler, { font }).measureText(part).width;
    measured.set(font + part, width);
    return width;
  });
}

export const widthOf = (text: Text, style: TextStyle = {}): number =>
  widthsOf(text, style).reduce((total, width) => total + width, 0);

export const widestOf = (texts: readonly Text[]): number => Math.max(0, ...texts.map((text) => widthOf(text)));

export const plainText = (text: Text): string =>
  partsOf(text)
    .map((part, i) => (i % 2 ? `^${part}` : part))
    .join('');

/** As much of a text as fits a width. */
export function shortened(text: string, width: number): string {
  let kept = text.slice(0, 200);
  while (kept.length > 1 && widthOf(kept) > width) kept = `${kept.slice(0, -2)}…`;
  return kept;
}

/** Writes text with its middle line at y. */
export function write({ context, text: ink }: Pen, text: Text, x: number, y: number, style: TextStyle = {}): void {
  const { align = 0, angle = 0, colour = ink, size = TEXT_SIZE, halo } = style;
  const widths = widthsOf(text, style);
  let start = -align * widths.reduce((total, width) => total + width, 0);
  context.save();
  context.translate(x, y);
  context.rotate(angle);
  Object.assign(context, { fillStyle: colour, strokeStyle: halo, lineWidth: 2.5, lineJoin: 'round' });
  partsOf(text).forEach((part, i) => {
    const baseline = (i % 2 ? -0.04 : 0.36) * size;
    context.font = fontOf(i, style);
    if (halo) context.strokeText(part, start, baseline);
    context.fillText(part, start, baseline);
    start += widths[i];
  });
  context.restore();
}

export function stroke({ context }: Pen, path: Path2D, colour: string, width = 1): void {
  Object.assign(context, { strokeStyle: colour, lineWidth: width, lineJoin: 'round', lineCap: 'round' });
  context.stroke(path);
}

export function line(pen: Pen, points: readonly (readonly number[])[], colour: string, width = 1): void {
  const path = new Path2D();
  for (const [x, y] of points) path.lineTo(x, y);
  stroke(pen, path, colour, width);
}

/** Fills a rectangle on whole device pixels, so that rules and bars stay crisp. */
export function fill({ context, ratio }: Pen, { x, y, width, height }: Box, colour: string): void {
  const snapped = (pixels: number): number => Math.round(pixels * ratio) / ratio;
  context.fillStyle = colour;
  context.fillRect(
    snapped(x),
    snapped(y),
    Math.max(snapped(x + width) - snapped(x), 1 / ratio),
    Math.max(snapped(y + height) - snapped(y), 1 / ratio),
  );
}

/** A rule just outside a rectangle. */
export function border(pen: Pen, { x, y, width, height }: Box, colour: string): void {
  for (const side of [y - 1, y + height]) fill(pen, { x: x - 1, y: side, width: width + 2, height: 1 }, colour);
  for (const side of [x - 1, x + width]) fill(pen, { x: side, y, width: 1, height }, colour);
}

export function clipped({ context }: Pen, { x, y, width, height }: Box, draw: () => void): void {
  context.save();
  context.beginPath();
  context.rect(x, y, width, height);
  context.clip();
  draw();
  context.restore();
}
