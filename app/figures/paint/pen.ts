import type { Box } from '../../../engine/web/model.ts';
import { measure, PAGE_FONT } from './canvas.ts';
import { Path, type Device, type Lettering, type TextRun } from './device.ts';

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

export interface Pen extends Theme {
  device: Device;
}

/** Text in parts, every second of which is a superscript. */
export type Text = string | readonly string[];

export const TEXT_SIZE = 11;

const partsOf = (text: Text): readonly string[] => (typeof text === 'string' ? [text] : text);

const runsOf = (text: Text, size = TEXT_SIZE): TextRun[] =>
  partsOf(text)
    .map((part, i) => ({ text: part, size: i % 2 ? 0.75 * size : size, baseline: (i % 2 ? -0.04 : 0.36) * size }))
    .filter((run) => run.text !== '');

/** In the page's font. That of a saved figure is a little narrower, so it fits wherever this does. */
export const widthOf = (text: Text, { size, weight = 400 }: Partial<Lettering> = {}): number =>
  runsOf(text, size).reduce((total, run) => total + measure(run.text, `${weight} ${run.size}px ${PAGE_FONT}`), 0);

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
export function write(pen: Pen, text: Text, x: number, y: number, style: Partial<Lettering> = {}): void {
  const lettering = { align: 0, angle: 0, colour: pen.text, size: TEXT_SIZE, weight: 400, ...style };
  const runs = runsOf(text, lettering.size);
  if (runs.length > 0) pen.device.text(runs, x, y, lettering);
}

export const stroke = ({ device }: Pen, path: Path, colour: string, width = 1): void =>
  device.stroke(path, colour, width);

export const line = (pen: Pen, points: readonly (readonly number[])[], colour: string, width = 1): void =>
  stroke(pen, new Path().through(points), colour, width);

export const fill = ({ device }: Pen, box: Box, colour: string): void => device.fillRect(box, colour);

/** A rule just outside a rectangle. */
export function border(pen: Pen, { x, y, width, height }: Box, colour: string): void {
  for (const side of [y - 1, y + height]) fill(pen, { x: x - 1, y: side, width: width + 2, height: 1 }, colour);
  for (const side of [x - 1, x + width]) fill(pen, { x: side, y, width: 1, height }, colour);
}

export const clipped = ({ device }: Pen, box: Box, draw: () => void): void => device.clip(new Path().rect(box), draw);
