// What stands above a panel: its letter, its title and its time.
import { TEXT_SIZE, widthOf, write, type Pen, type Text } from '../figures/paint/pen.ts';
import { joined } from '../figures/paint/ticks.ts';

export interface Captioned {
  letter: string;
  title: string;
  /** The time or the step that it shows, in words. */
  moment?: Text;
}

export interface Caption {
  height: number;
  paint(pen: Pen, x: number, y: number): void;
}

const LINE = 14;
const BOLD = { weight: 700, size: TEXT_SIZE + 1 };
/** A short time is given this much room, so that the frames of a movie break their lines alike. */
const MOMENT_ROOM = 56;

/** It takes as many lines as it needs, and breaks them after a comma if it can. */
export function captionOf({ letter, title, moment }: Captioned, width: number): Caption {
  const indent = letter ? widthOf(letter, BOLD) + 4 : 0;
  const room = width - indent;
  const clauses = (title && moment ? `${title}, ` : title).split(/(?<=, )/);
  const words = clauses.flatMap((clause) => (widthOf(clause) > room ? clause.split(/(?<= )/) : clause));
  const pieces = words.flatMap((word) => (widthOf(word) > room ? Array.from(word) : word));
  const lines: Text[] = [];
  let used = Infinity;
  for (const piece of [...pieces, moment ?? ''].filter(Boolean)) {
    const needed = piece === moment ? Math.max(widthOf(piece), MOMENT_ROOM) : widthOf(piece);
    const fits = used + needed <= room;
    lines.push(fits ? joined(lines.pop() as Text, piece) : piece);
    used = (fits ? used : 0) + needed;
  }
  return {
    height: letter || lines.length > 0 ? LINE * Math.max(lines.length, 1) + 6 : 0,
    paint(pen, x, y) {
      write(pen, letter, x, y + LINE / 2 + 2, BOLD);
      lines.forEach((line, i) => write(pen, line, x + indent, y + (i + 0.5) * LINE + 2));
    },
  };
}
