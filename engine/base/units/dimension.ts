import { QUANTITIES, type NamedQuantity } from './quantities.ts';

/**
 * Powers of length, time, mass, temperature and substance. A bare number has none, and fits anything. A sixth number
 * marks kelvins that are not known to count from absolute zero, and so cannot be shown in °C.
 */
export type Dimension = readonly number[];

export const DIMENSIONLESS: Dimension = [0, 0, 0, 0, 0];
export const LENGTH: Dimension = [1, 0, 0, 0, 0];

export const TEMPERATURE: Dimension = [0, 0, 0, 1, 0];
/** A temperature or a difference, as `300 K` may be. */
export const KELVINS: Dimension = [...TEMPERATURE, 1];
export const TEMPERATURE_DIFFERENCE: Dimension = [...TEMPERATURE, 2];
const TEMPERATURE_GRADIENT: Dimension = [-1, 0, 0, 1, 0];

export const sameDimension = (a: Dimension, b: Dimension): boolean =>
  DIMENSIONLESS.every((_, i) => Math.abs(a[i] - b[i]) < 1e-9);

/** Whether their numbers are shown in the same way. */
export const shownAlike = (a: Dimension, b: Dimension): boolean => sameDimension(a, b) && a[5] === b[5];

export const isTemperature = (dimension?: Dimension): boolean => !!dimension && shownAlike(dimension, TEMPERATURE);
export const isDifference = (dimension?: Dimension): boolean => dimension?.[5] === TEMPERATURE_DIFFERENCE[5];

/** `kind` for any sort of temperature. Other dimensions stay as they are. */
export const asKind = (kind: Dimension, dimension?: Dimension): Dimension | undefined =>
  dimension && sameDimension(dimension, TEMPERATURE) ? kind : dimension;

const isRelative = (source?: Dimension): boolean =>
  isDifference(source) || (source !== undefined && sameDimension(source, TEMPERATURE_GRADIENT));

/** A multiple of a temperature is as often an anomaly as another temperature. */
const derived = (powers: Dimension, ...sources: (Dimension | undefined)[]): Dimension | undefined =>
  asKind(sources.some(isRelative) ? TEMPERATURE_DIFFERENCE : KELVINS, powers);

export const raised = (dimension: Dimension | undefined, exponent: number): Dimension | undefined =>
  dimension &&
  derived(
    DIMENSIONLESS.map((_, i) => dimension[i] * exponent),
    dimension,
  );

export const product = (a: Dimension | undefined, b: Dimension | undefined): Dimension | undefined =>
  (a ?? b) &&
  derived(
    DIMENSIONLESS.map((_, i) => (a?.[i] ?? 0) + (b?.[i] ?? 0)),
    a,
    b,
  );

export const quotient = (a: Dimension | undefined, b: Dimension | undefined): Dimension | undefined =>
  product(a, raised(b, -1));

const BASE_UNITS = ['m', 's', 'kg', 'K', 'mol'];

/** What may stand for the mass in a unit: `Pa^-3.5/s` says more than `m^3.5 s^6/kg^3.5`. */
const MASS_UNITS: [symbol: string, dimension: Dimension][] = [
  ['kg', [0, 0, 1, 0, 0]],
  ['Pa', [-1, -2, 1, 0, 0]],
  ['W', [2, -3, 1, 0, 0]],
  ['J', [2, -2, 1, 0, 0]],
];

type Power = [symbol: string, power: number];

const withPower = ([symbol, power]: Power): string => symbol + ({ 1: '', 2: '²', 3: '³' }[power] ?? `^${power}`);

/** The SI unit of a dimension, as text that can be typed. Empty for a pure number. */
export function siUnit(dimension: Dimension): string {
  const mass = dimension[2];
  const spellings = MASS_UNITS.map(([symbol, own]) =>
    [[symbol, mass] as Power, ...BASE_UNITS.map((base, i): Power => [base, dimension[i] - mass * own[i]])]
      .map(([name, power]): Power => [name, Number(power.toFixed(10))])
      .filter(([, power]) => power !== 0),
  );
  const powers = spellings.reduce((best, next) => (next.length < best.length ? next : best));
  if (powers.length === 0) return '';
  const leader = powers.length > 1 && powers.every(([, power]) => power < 0) ? powers[0][0] : '';
  const isBelow = ([symbol, power]: Power): boolean => symbol !== leader && power < 0 && Number.isInteger(power);
  const above = powers.filter((power) => !isBelow(power)).map(withPower);
  const below = powers.filter(isBelow).map(([symbol, power]) => withPower([symbol, -power]));
  return [above.join(' ') || '1', ...below].join('/');
}

const IN_KELVIN: readonly NamedQuantity[] = [
  { name: 'temperature', dimension: KELVINS, units: ['K', '°C'] },
  { name: 'temperature difference', dimension: TEMPERATURE_DIFFERENCE, units: ['K'] },
];

const named = (dimension: Dimension): NamedQuantity | undefined =>
  [...QUANTITIES, ...IN_KELVIN].find((quantity) => shownAlike(quantity.dimension, dimension));

/** Such as "viscosity". Empty for a dimension that has no name. */
export const quantityName = (dimension: Dimension): string => named(dimension)?.name ?? '';

/** The units that suit a dimension, the usual one first. None for a pure number. */
export const unitsFor = (dimension: Dimension): readonly string[] =>
  named(dimension)?.units ?? [siUnit(dimension)].filter(Boolean);

/** The choice that shows the engine's numbers as they are. */
export const SCALED = 'scaled';

/** Each kind of temperature has a choice of its own, so that °C for one never reaches another. */
export const choiceKey = (dimension: Dimension): string => siUnit(dimension) + (dimension[5] ?? '');

/** The user's unit for each dimension, by its `choiceKey`. */
export type UnitChoices = Partial<Record<string, string>>;

/** The unit that a dimension is shown in, or `SCALED`. */
export function chosenUnit(dimension: Dimension, choices: UnitChoices): string {
  const offered = [...unitsFor(dimension), SCALED];
  return offered.find((unit) => unit === choices[choiceKey(dimension)]) ?? offered[0];
}

/** With an article: "a length", "an energy", "a quantity in K m". */
export function describeDimension(dimension: Dimension): string {
  if (sameDimension(dimension, DIMENSIONLESS)) return 'a pure number';
  const name = named(dimension)?.name ?? `quantity in ${siUnit(dimension)}`;
  return `${/^[aeiou]/.test(name) ? 'an' : 'a'} ${name}`;
}
