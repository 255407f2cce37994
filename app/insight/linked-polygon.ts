// A polygon whose corners come from a formula. A drag shifts a coordinate, and leaves it linked to what it came from.
import { capabilitiesOf, nodeAt, scaledLiteral } from '../../engine/web/graph.ts';
import { freeNames, splitVector, type Model } from '../../engine/web/model.ts';
import { lengthLiteral, type EditableShape, type Handle } from './handle.ts';

const SHIFTED = /^(.+) ([-+]) ([\d.]+(?:e-?\d+)?(?: \p{L}+)?)$/u;

/** The text of a coordinate that was `from`, once it is `to`. */
function moved(text: string, from: number, to: number, pixel: number, unit: string, model: Model): string {
  if (Math.abs(to - from) < pixel) return text;
  if (freeNames(text).length === 0) return String(lengthLiteral(to, pixel, unit, model));
  const whole = text.includes(' if ') ? `(${text})` : text;
  const [, base = whole, sign = '+', before = '0'] = SHIFTED.exec(whole) ?? [];
  const shift = scaledLiteral(sign + before, model).values[0] + to - from;
  return Math.abs(shift) < pixel
    ? base
    : `${base} ${shift < 0 ? '-' : '+'} ${lengthLiteral(Math.abs(shift), pixel, unit, model)}`;
}

/** `values` are the formula's numbers now, and `unit` is what lengths are written in. */
export function linkedPolygon(model: Model, path: string, values: readonly number[], unit: string): EditableShape {
  const source = nodeAt(model, path);
  const outline = Array.from({ length: values.length / 2 }, (_, i) => values.slice(2 * i, 2 * i + 2));
  const parts = splitVector(capabilitiesOf(source).formula?.(source) ?? '');
  if (parts?.length !== values.length) return { outline, handles: [] };
  const handles = outline.map((point, vertex): Handle => ({
    label: `Vertex ${vertex + 1}`,
    point,
    move(draft, { point: to, pixel }) {
      const texts = parts.map((text, i) =>
        i >> 1 === vertex ? moved(text, values[i], to[i % 2], pixel, unit, model) : text,
      );
      nodeAt(draft, path).settings.text = `(${texts.join(', ')})`;
    },
  }));
  return { outline, handles };
}
