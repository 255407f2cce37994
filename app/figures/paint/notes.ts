// What stands above a plot: its exaggeration, what its contours measure, and the key to its arrows.
import { extentsOf, type StackPicture } from '../../../engine/web/inspect.ts';
import { toDigits, type Box } from '../../../engine/web/model.ts';
import { displayUnit } from '../../units/display.ts';
import type { Transform } from '../camera.ts';
import { Path } from './device.ts';
import { addArrow } from './lines.ts';
import { line, stroke, widthOf, write, type Pen, type Text } from './pen.ts';
import { joined, numberText, titleOf, unitText } from './ticks.ts';

const ROW = 16;
const GAP = 14;
const SAMPLE = 16;

interface Note {
  text: Text;
  /** The length of a line to draw before it. */
  sample?: number;
  colour?: string;
  isArrow?: boolean;
}

/** An arrow of a round value, to measure the others by. Until the plot has its transform, its length is a guess. */
function arrowNote({ arrowKey, window }: StackPicture, transform?: Transform): Note[] {
  if (!arrowKey) return [];
  const unit = displayUnit(arrowKey.units);
  const longest = unit.fromScaled(arrowKey.value);
  const round = toDigits(longest, 1);
  const share = (arrowKey.length * round) / longest / extentsOf(window)[0];
  const sample = transform ? Math.min(share * Math.hypot(transform[0], transform[4]), 400) : SAMPLE;
  const text = joined(
    arrowKey.label && `${arrowKey.label}: `,
    numberText(round),
    unit.label && ' ',
    unitText(unit.label),
  );
  return [{ text, sample, isArrow: true }];
}

const notesOf = (picture: StackPicture, transform?: Transform): Note[] => [
  ...(picture.exaggeration === 1 ? [] : [{ text: `vertical ×${picture.exaggeration}` }]),
  ...picture.contoured.flatMap(({ label, units, colour }) => {
    const text = titleOf(label, displayUnit(units).label);
    return text ? [{ text, colour, sample: SAMPLE }] : [];
  }),
  ...arrowNote(picture, transform),
];

const roomFor = ({ text, sample }: Note): number => widthOf(text) + (sample === undefined ? 0 : sample + 5);

function paintRow(pen: Pen, notes: readonly Note[], plot: Box, y: number): void {
  const width = notes.reduce((total, note) => total + roomFor(note) + GAP, -GAP);
  let x = plot.x + Math.min(0, (plot.width - width) / 2);
  for (const note of notes) {
    const { text, sample = 0, colour, isArrow } = note;
    if (isArrow) {
      x = Math.max(x, plot.x + plot.width - roomFor(note));
      const path = new Path();
      addArrow(path, [x, y], [x + sample, y]);
      stroke(pen, path, pen.text, 1.1);
    } else if (sample)
      line(
        pen,
        [x, x + sample].map((end) => [end, y]),
        colour || pen.text,
      );
    write(pen, text, x + roomFor(note) - widthOf(text), y, { colour: pen.muted });
    x += roomFor(note) + GAP;
  }
}

interface Notes {
  height: number;
  paint(pen: Pen, transform: Transform, plot: Box, top: number): void;
}

/** In rows no wider than `room`. */
export function layOutNotes(picture: StackPicture, room: number): Notes {
  let [count, used] = [0, Infinity];
  const rows = notesOf(picture).map((note) => {
    if (used + roomFor(note) > room) [count, used] = [count + 1, 0];
    used += roomFor(note) + GAP;
    return count - 1;
  });
  return {
    height: count * ROW,
    paint(pen, transform, plot, top) {
      const notes = notesOf(picture, transform);
      for (let row = 0; row < count; row++)
        paintRow(
          pen,
          notes.filter((_, i) => rows[i] === row),
          plot,
          top + (row + 0.5) * ROW,
        );
    },
  };
}
