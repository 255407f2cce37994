import {
  asModelError,
  BASE_QUANTITIES,
  parseUnit,
  readScale,
  scaleOf,
  toDigits,
  tryOrUndefined,
  type BaseQuantity,
  type Literal,
  type Model,
} from '../../engine/web/model.ts';

type Scaling = Model['scaling'];

/** The scales that can be typed, and the unit that each is written in when it follows from the others. */
export const SCALE_UNITS = {
  length: 'km',
  time: 'Myr',
  mass: 'kg',
  temperature: 'K',
  substance: 'mol',
  velocity: 'cm/yr',
  viscosity: 'Pa s',
};

export type ScaleName = keyof typeof SCALE_UNITS;

export const isBase = (name: ScaleName): name is BaseQuantity => BASE_QUANTITIES.some((base) => base === name);

const dimensionOf = (name: ScaleName): readonly number[] => parseUnit(SCALE_UNITS[name]).dimension;

function written(name: ScaleName, si: number, digits: number): string {
  const value = toDigits(si / parseUnit(SCALE_UNITS[name]).factor, digits);
  return `${value >= 1e6 ? value.toExponential().replace('e+', 'e') : value} ${SCALE_UNITS[name]}`;
}

/** A scale in SI. Nothing while the scaling has a mistake. */
export const scaleIn = (dimension: readonly number[], scaling: Scaling): number | undefined =>
  tryOrUndefined(() => scaleOf(dimension, scaling));

/** A scale as its field shows it: as typed, or as it follows from those that were. */
export function scaleText(name: ScaleName, scaling: Scaling): Literal | undefined {
  if (isBase(name)) return scaling[name];
  const si = scaleIn(dimensionOf(name), scaling);
  return si === undefined || scaling.time === undefined ? undefined : written(name, si, 10);
}

export function scaleRefusal(name: ScaleName, literal: Literal): string | undefined {
  try {
    readScale(literal, dimensionOf(name));
    return undefined;
  } catch (error) {
    return asModelError(error).message;
  }
}

/** The scaling in which one of the length, the velocity and the viscosity is new, and the other two are as they were. */
export function withReference(scaling: Scaling, changed: ScaleName, literal: Literal): Scaling {
  const [length, velocity, viscosity] = (['length', 'velocity', 'viscosity'] as const).map((name) =>
    name === changed ? readScale(literal, dimensionOf(name)) : (scaleIn(dimensionOf(name), scaling) ?? 1),
  );
  const time = length / velocity;
  return {
    ...scaling,
    ...(isBase(changed) && { [changed]: literal }),
    time: written('time', time, 14),
    mass: written('mass', viscosity * length * time, 14),
  };
}

/** A start that suits the upper mantle: 100 km, 1 cm/yr, 1e21 Pa s and 1300 K. */
export const mantleScaling = (): Scaling =>
  withReference({ length: '100 km', time: '10 Myr', temperature: '1300 K' }, 'viscosity', '1e21 Pa s');
