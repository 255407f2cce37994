// The user's choices for saved figures, and the files that they lead to.
import * as v from 'valibot';
import { TEXT_SIZE, THEMES, type Theme } from '../figures/paint/pen.ts';
import { persistedStore } from '../store/persisted.ts';
import { FONTS } from './formats/font.ts';
import type { SavedFile } from './formats/frames.ts';
import { paintOn, pngOf } from './formats/png.ts';
import { withResolution } from './formats/resolution.ts';
import { svgOf } from './formats/svg.ts';
import { PAPER_FONT } from './formats/vector.ts';
import { drawSheet, type SheetOptions } from './sheet.ts';
import { settled } from './study.ts';
import type { SheetRequest } from './use-sheet.ts';

const MILLIMETRES_AN_INCH = 25.4;

export const LIMITS = { width: [30, 400], height: [20, 400], fontSize: [4, 24], frameRate: [1, 60] } as const;
export const RESOLUTIONS = [150, 300, 600] as const;
export const MOVIE_WIDTHS = [960, 1280, 1920, 3840] as const;
export const BACKGROUNDS = ['white', 'dark', 'transparent'] as const;

const within = ([least, most]: readonly [number, number], usual: number): v.GenericSchema<unknown, number> =>
  v.fallback(v.pipe(v.number(), v.minValue(least), v.maxValue(most)), usual);

const schema = v.object({
  /** In millimetres, and in points. */
  width: within(LIMITS.width, 180),
  fontSize: within(LIMITS.fontSize, 8),
  resolution: v.fallback(v.picklist(RESOLUTIONS), 300),
  background: v.fallback(v.picklist(BACKGROUNDS), 'white'),
  showsLetters: v.fallback(v.boolean(), true),
  showsTime: v.fallback(v.boolean(), true),
  showsLines: v.fallback(v.boolean(), true),
  showsConditions: v.fallback(v.boolean(), false),
  movieWidth: v.fallback(v.picklist(MOVIE_WIDTHS), 1920),
  frameRate: within(LIMITS.frameRate, 12),
});

export type Format = v.InferOutput<typeof schema>;

/** The figures of one paper should match, so it is remembered. */
export const useFormat = persistedStore<Format>('lithograph.paper', schema);

const PRINT: Theme = { paper: '#ffffff', text: '#000000', muted: '#1a1a1a', faint: '#e3e6ea' };

/** A sheet is laid out with the page's size of text, and scaled until that is the chosen one. `height` is in millimetres. */
export function sheetOptions(format: Format, columns: number, height?: number): SheetOptions {
  const { width, fontSize, resolution, background, showsLetters, showsTime, showsLines, showsConditions } = format;
  const pixelsAMillimetre = ((72 / MILLIMETRES_AN_INCH) * TEXT_SIZE) / fontSize;
  return {
    width: width * pixelsAMillimetre,
    height: height && height * pixelsAMillimetre,
    columns,
    ratio: resolution / MILLIMETRES_AN_INCH / pixelsAMillimetre,
    isDraft: false,
    theme: background === 'dark' ? THEMES.dark : PRINT,
    isTransparent: background === 'transparent',
    showsLetters,
    showsTime,
    showsLines,
    showsConditions,
  };
}

export async function fileOf(
  suffix: 'pdf' | 'svg' | 'png',
  { figures, study, options }: SheetRequest,
  format: Format,
): Promise<SavedFile> {
  const [fonts] = await Promise.all([FONTS, settled(study)]);
  const sheet = await drawSheet(figures, study, options);
  if (suffix === 'svg') return { suffix, contents: svgOf(sheet, format.width) };
  if (suffix === 'pdf')
    return { suffix, contents: await (await import('./formats/pdf.ts')).pdfOf(sheet, format.width, fonts) };
  const canvas = paintOn(document.createElement('canvas'), sheet, options.ratio, PAPER_FONT);
  return { suffix, contents: withResolution(await pngOf(canvas), format.resolution) };
}
