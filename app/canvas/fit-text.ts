import type { Size } from '../../engine/web/model.ts';
import { piecesOf } from '../ui/Breakable.tsx';

/** As shares of the font's size. */
const LINE_HEIGHT = { name: 1.1, detail: 1.2 };
const WIDTHS: [RegExp, number][] = [
  [/[mwMW%]/, 0.92],
  [/[iljI1 .,()/]/, 0.34],
  [/[ftr_-]/, 0.44],
  [/[A-Z\d]/, 0.68],
  [/./, 0.6],
];
/** The widths are those of a name, which is bold. */
const LIGHTER = 0.96;
const SMALLEST = 12;

const widthOf = (word: string): number =>
  [...word].reduce((sum, letter) => sum + (WIDTHS.find(([kind]) => kind.test(letter))?.[1] ?? 0), 0);

function linesOf(widths: readonly number[], room: number): number {
  let [lines, used] = [1, 0];
  for (const width of widths) {
    if (width > room) return Infinity;
    if (used + width > room) [lines, used] = [lines + 1, 0];
    used += width;
  }
  return lines;
}

/** The largest font, up to `most`, in which some words fit a box unbroken, and the height that they then take. */
export function fitWords(words: readonly string[], box: Size, most: number): { size: number; height: number } {
  const widths = words.map(widthOf);
  for (let size = Math.floor(most); size > SMALLEST; size--) {
    const height = linesOf(widths, box.width / size) * size * LINE_HEIGHT.name;
    if (height <= box.height) return { size, height };
  }
  return { size: SMALLEST, height: box.height };
}

/** The largest font, up to `most`, in which a text fits on one line. */
export const fitLine = (text: string, width: number, most: number): number => Math.min(most, width / widthOf(text));

/** Some words that may wrap, and a value that may not. */
export interface Detail {
  text: string;
  value?: string;
}

/**
 * The details that a box has room for, each whole, and the font that shows the most of them. It is at most `most`, and
 * at least `least`.
 */
export function fitDetails(
  details: readonly Detail[],
  box: Size,
  least: number,
  most: number,
): { size: number; shown: Detail[] } {
  const widths = details.map(({ text, value = '' }) =>
    [...piecesOf(text), value && ` ${value}`].map((word) => LIGHTER * widthOf(word)),
  );
  let best = { size: most, shown: [] as Detail[], score: 0 };
  for (let size = most; size >= least; size -= 0.5) {
    let room = Math.floor(box.height / (size * LINE_HEIGHT.detail));
    let score = 0;
    const shown = details.filter(({ value }, i) => {
      const lines = linesOf(widths[i], box.width / size);
      const fits = lines <= room;
      // Values that skipped one of their number would mislead.
      room -= fits || value ? lines : 0;
      if (!fits) return false;
      // A value is best beside its label.
      score += value && lines > 1 ? 0.9 : 1;
      return true;
    });
    if (score > best.score) best = { size, shown, score };
  }
  return best;
}
