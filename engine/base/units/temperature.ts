// What arithmetic makes of temperatures and their differences. Where that is not sure, kelvins are right for both.
import {
  isDifference,
  isTemperature,
  KELVINS,
  TEMPERATURE,
  TEMPERATURE_DIFFERENCE,
  type Dimension,
} from './dimension.ts';

type Operand = Dimension | undefined;

export function kindOfSum(a: Operand, b: Operand): Dimension {
  if (isTemperature(a) !== isTemperature(b)) return TEMPERATURE;
  return [a, b].every((each) => !each || isDifference(each)) ? TEMPERATURE_DIFFERENCE : KELVINS;
}

export function kindOfDifference(a: Operand, b: Operand): Dimension {
  if (a && isDifference(b)) return a;
  return isTemperature(a) && !isTemperature(b) ? KELVINS : TEMPERATURE_DIFFERENCE;
}

/** Of a value that is one or another of these. */
export const kindOfChoice = (all: readonly Dimension[]): Dimension =>
  all.find(isDifference) ?? all.find(isTemperature) ?? KELVINS;
