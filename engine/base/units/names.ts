import { ModelError } from '../model/problem.ts';
import { namesLike } from '../util/suggest.ts';
import { DIMENSIONLESS, LENGTH, TEMPERATURE, type Dimension } from './dimension.ts';

/** A unit of one word, such as `km`. */
export interface NamedUnit {
  /** What pint calls it. */
  name: string;
  factor: number;
  offset: number;
  dimension: Dimension;
}

const TIME = [0, 1, 0, 0, 0];
const MASS = [0, 0, 1, 0, 0];
const FORCE = [1, -2, 1, 0, 0];
const STRESS = [-1, -2, 1, 0, 0];
const ENERGY = [2, -2, 1, 0, 0];
const DAY = 86_400;
const YEAR = 365.25 * DAY;
const FAHRENHEIT = 5 / 9;

/** pint's name for each unit, and then its other spellings. */
const ROWS: [spellings: string, factor: number, dimension: Dimension, offset?: number][] = [
  ['meter m metre', 1, LENGTH],
  ['micron', 1e-6, LENGTH],
  ['angstrom Å', 1e-10, LENGTH],
  ['inch in inches', 0.0254, LENGTH],
  ['foot ft feet', 0.3048, LENGTH],
  ['yard yd', 0.9144, LENGTH],
  ['mile mi', 1609.344, LENGTH],
  ['nautical_mile nmi', 1852, LENGTH],
  ['astronomical_unit au', 149_597_870_700, LENGTH],
  ['hectare ha', 1e4, [2, 0, 0, 0, 0]],
  ['darcy', 1e-7 / 101_325, [2, 0, 0, 0, 0]],
  ['liter l L litre', 1e-3, [3, 0, 0, 0, 0]],
  ['cubic_centimeter cc', 1e-6, [3, 0, 0, 0, 0]],
  ['second s sec', 1, TIME],
  ['minute min', 60, TIME],
  ['hour h hr', 3600, TIME],
  ['day d', DAY, TIME],
  ['week', 7 * DAY, TIME],
  ['month', YEAR / 12, TIME],
  ['year yr a julian_year annum', YEAR, TIME],
  ['common_year', 365 * DAY, TIME],
  ['gregorian_year', 365.2425 * DAY, TIME],
  ['century centuries', 100 * YEAR, TIME],
  ['millennium millennia', 1e3 * YEAR, TIME],
  ['eon', 1e9 * YEAR, TIME],
  ['hertz Hz', 1, [0, -1, 0, 0, 0]],
  ['galileo Gal', 0.01, [1, -2, 0, 0, 0]],
  ['standard_gravity g_0 g0 g_n gravity', 9.806_65, [1, -2, 0, 0, 0]],
  ['gram g', 1e-3, MASS],
  ['metric_ton t tonne', 1e3, MASS],
  ['pound lb', 0.453_592_37, MASS],
  ['mole mol', 1, [0, 0, 0, 0, 1]],
  ['molar', 1e3, [-3, 0, 0, 0, 1]],
  ['kelvin K degK °K degreeK degree_Kelvin', 1, TEMPERATURE],
  ['degC °C ℃ celsius degreeC degree_Celsius', 1, TEMPERATURE, 273.15],
  ['degF °F fahrenheit degreeF degree_Fahrenheit', FAHRENHEIT, TEMPERATURE, 233.15 + 200 / 9],
  ['degR °R rankine degreeR degree_Rankine', FAHRENHEIT, TEMPERATURE],
  ['delta_degC Δ°C delta_celsius delta_degree_Celsius', 1, TEMPERATURE],
  ['delta_degF Δ°F delta_fahrenheit delta_degree_Fahrenheit', FAHRENHEIT, TEMPERATURE],
  ['newton N', 1, FORCE],
  ['dyne dyn', 1e-5, FORCE],
  ['pascal Pa', 1, STRESS],
  ['bar', 1e5, STRESS],
  ['atmosphere atm', 101_325, STRESS],
  ['torr', 101_325 / 760, STRESS],
  ['psi', (0.453_592_37 * 9.806_65) / 0.0254 ** 2, STRESS],
  ['poise P', 0.1, [-1, -1, 1, 0, 0]],
  ['stokes St', 1e-4, [2, -1, 0, 0, 0]],
  ['joule J', 1, ENERGY],
  ['erg', 1e-7, ENERGY],
  ['calorie cal', 4.184, ENERGY],
  ['electron_volt eV', 1.602_176_634e-19, ENERGY],
  ['watt_hour Wh', 3600, ENERGY],
  ['watt W', 1, [2, -3, 1, 0, 0]],
  ['molar_gas_constant', 8.314_462_618_153_24, [2, -2, 1, -1, -1]],
  ['boltzmann_constant k_B', 1.380_649e-23, [2, -2, 1, -1, 0]],
  ['gravitational_constant', 6.6743e-11, [3, -2, -1, 0, 0]],
  ['dimensionless', 1, DIMENSIONLESS],
  ['radian rad', 1, DIMENSIONLESS],
  ['degree deg ° arcdeg', Math.PI / 180, DIMENSIONLESS],
  ['arcminute arcmin', Math.PI / 10_800, DIMENSIONLESS],
  ['arcsecond arcsec', Math.PI / 648_000, DIMENSIONLESS],
  ['milliarcsecond mas', Math.PI / 648_000_000, DIMENSIONLESS],
  ['turn revolution', 2 * Math.PI, DIMENSIONLESS],
  ['percent %', 0.01, DIMENSIONLESS],
  ['ppm', 1e-6, DIMENSIONLESS],
];

const PREFIX_ROWS: [spellings: string, factor: number][] = [
  ['kilo k', 1e3],
  ['mega M', 1e6],
  ['giga G', 1e9],
  ['centi c', 1e-2],
  ['milli m', 1e-3],
  ['micro µ μ u', 1e-6],
  ['nano n', 1e-9],
  ['tera T', 1e12],
  ['deci d', 0.1],
  ['deca da deka', 10],
  ['hecto h', 100],
  ['peta P', 1e15],
  ['exa E', 1e18],
  ['zetta Z', 1e21],
  ['yotta Y', 1e24],
  ['pico p', 1e-12],
  ['femto f', 1e-15],
  ['atto a', 1e-18],
  ['zepto z', 1e-21],
  ['yocto y', 1e-24],
];

const UNITS = new Map(
  ROWS.flatMap(([text, factor, dimension, offset = 0]) => {
    const spellings = text.split(' ');
    return spellings.map((word): [string, NamedUnit] => [word, { name: spellings[0], factor, offset, dimension }]);
  }),
);

const PREFIXES = PREFIX_ROWS.flatMap(([text, factor]) => {
  const spellings = text.split(' ');
  return spellings.map((prefix) => ({ prefix, name: spellings[0], factor }));
});

/** The units that take a prefix. On the others it would only turn slips of the finger into units. */
const PREFIXED =
  /^(meter|darcy|liter|second|year|hertz|galileo|gram|mole|kelvin|newton|pascal|bar|poise|stokes|joule|calorie|electron_volt|watt|watt_hour|radian)$/;

/** Words that pint reads as something that a geoscientist never means, such as the coulomb or a plural of Pa. */
const TRAPS: [RegExp, string][] = [
  [/^([kMG]?Pa|[NJW])s$/, '$1 s'],
  [/^([CF])$/, '°$1'],
  [/^(\p{L}*rad)s$/u, '$1'],
  [/^Tas?$/, 'Tyr'],
  [/^hbars?$/, 'hectobar'],
  [/^([kMG]?)y$/, '$1yr'],
];

function singular(word: string): NamedUnit | undefined {
  if (UNITS.has(word)) return UNITS.get(word);
  for (const { prefix, name, factor } of PREFIXES) {
    const unit = word.startsWith(prefix) ? UNITS.get(word.slice(prefix.length)) : undefined;
    if (unit && PREFIXED.test(unit.name)) return { ...unit, name: name + unit.name, factor: factor * unit.factor };
  }
  return undefined;
}

function lookUp(word: string): NamedUnit | undefined {
  if (TRAPS.some(([pattern]) => pattern.test(word))) return undefined;
  return singular(word) ?? (word.length > 2 && word.endsWith('s') ? singular(word.slice(0, -1)) : undefined);
}

/** The prefixes are in order of use, so "mpa" is taken for MPa and not for mPa. */
function likelyMeaning(word: string): string | undefined {
  const trap = TRAPS.find(([pattern]) => pattern.test(word));
  if (trap) return word.replace(...trap);
  const prefixable = [...UNITS].flatMap(([spelling, { name }]) => (PREFIXED.test(name) ? [spelling] : []));
  const prefixed = PREFIXES.flatMap(({ prefix }) => prefixable.map((spelling) => prefix + spelling));
  return namesLike(word, [...UNITS.keys(), ...prefixed]).find(lookUp);
}

/** A unit by pint's name, symbol or plural, with any prefix. */
export function namedUnit(word: string): NamedUnit {
  const unit = lookUp(word);
  if (unit) return unit;
  const meant = likelyMeaning(word);
  const gist = `"${word}" is not a known unit`;
  if (meant) throw new ModelError(`${gist}; did you mean ${meant}?`, { code: 'unknown-unit' });
  throw new ModelError(`${gist}; units look like km, cm/yr, Pa s or kJ/mol`, { code: 'unknown-unit', gist });
}
