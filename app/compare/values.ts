import {
  asModelError,
  describeDimension,
  ModelError,
  parseLiteral,
  sameDimension,
  splitUnit,
  splitVector,
  toDigits,
  tryOrUndefined,
  type Literal,
  type ModelNode,
} from '../../engine/web/model.ts';
import { sliderOf } from '../insight/slider.ts';

const MOST_VALUES = 6;

/** A unit as it follows a number. */
const spaced = (unit: string): string =>
  /^°?$/.test(unit) ? unit : unit.startsWith('1/') ? unit.slice(1) : ` ${unit}`;

const unitOf = (text: string): string => splitUnit(text).unit;

/** A value on each side of a Constant's own. */
export function usualValues(node: ModelNode): string {
  const [slider, own] = [sliderOf(node), String(node.inputs.value ?? 1)];
  if (!slider) return /^(true|false)$/i.test(own) ? 'false, true' : own;
  const { value, unit, from, to, isLog, isWhole } = slider;
  const around =
    isLog || Math.abs(value) > 1e9 ? [value / 10, value * 10] : value ? [value / 2, value * 1.5] : [0.5, 1];
  // A range that the user gave the slider says which values make sense.
  const [least, most] =
    node.settings.from && node.settings.to ? [from, to].toSorted((a, b) => a - b) : [-Infinity, Infinity];
  const others = around.map((each) => Math.min(Math.max(isWhole ? Math.round(each) : toDigits(each, 3), least), most));
  const numbers = [...new Set([toDigits(value, 12), ...others])].toSorted((a, b) => a - b);
  const texts = numbers.map((each) => (Math.abs(each) >= 1e6 ? each.toExponential().replace('+', '') : String(each)));
  return texts.map((text) => (own.startsWith('int(') ? `int(${text})` : text)).join(', ') + spaced(unit);
}

export function isSameValue(a: Literal, b: Literal): boolean {
  const [first, second] = [a, b].map((each) => JSON.stringify(tryOrUndefined(() => parseLiteral(each))));
  return first === second;
}

/** The values in a list such as `20, 40, 80 Myr`. One with no unit takes that of the last, or else the Constant's own. */
export function valuesIn(text: string, own: Literal): string[] {
  const parts = splitVector(`(${text.replaceAll(';', ',')},)`)?.filter(Boolean);
  if (!parts) throw new ModelError('its brackets do not match');
  if (parts.length < 2 || parts.length > MOST_VALUES)
    throw new ModelError(`type from 2 to ${MOST_VALUES} values, with commas between them`);
  const wanted = tryOrUndefined(() => parseLiteral(own));
  const unit =
    parts.map((part) => tryOrUndefined(() => unitOf(part))).findLast(Boolean) ?? (wanted?.units && unitOf(String(own)));
  const values = parts.map((part) => {
    try {
      const value = unit && !parseLiteral(part).units ? part + spaced(unit) : part;
      const { units, values: numbers } = parseLiteral(value);
      if (wanted && numbers.length !== wanted.values.length)
        throw new ModelError(`it must have as many numbers as ${own}`);
      if (wanted?.units && units && !sameDimension(units, wanted.units))
        throw new ModelError(`it must be ${describeDimension(wanted.units)}`);
      return value;
    } catch (error) {
      throw new ModelError(`${part}: ${asModelError(error).message}`);
    }
  });
  const twin = values.find((value, i) => values.slice(0, i).some((other) => isSameValue(value, other)));
  if (twin) throw new ModelError(`${twin} is there twice`);
  return values;
}
