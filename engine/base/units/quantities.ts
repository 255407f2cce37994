/** A kind of quantity that has a name of its own. */
export interface NamedQuantity {
  name: string;
  /** Powers of length, time, mass, temperature and substance. */
  dimension: readonly number[];
  /** What it is shown in, the usual one first. */
  units: readonly string[];
}

const ROWS: [name: string, dimension: number[], ...units: string[]][] = [
  ['length', [1, 0, 0, 0, 0], 'km', 'm', 'cm', 'mm', 'µm'],
  ['time', [0, 1, 0, 0, 0], 'Myr', 'Gyr', 'kyr', 'yr', 's'],
  ['mass', [0, 0, 1, 0, 0], 'kg', 'g'],
  ['temperature', [0, 0, 0, 1, 0], '°C', 'K'],
  ['substance', [0, 0, 0, 0, 1], 'mol'],
  ['area', [2, 0, 0, 0, 0], 'km²', 'm²'],
  ['volume', [3, 0, 0, 0, 0], 'km³', 'm³'],
  ['velocity', [1, -1, 0, 0, 0], 'cm/yr', 'mm/yr', 'km/Myr', 'm/s', 'km/s'],
  ['acceleration', [1, -2, 0, 0, 0], 'm/s²', 'mGal'],
  ['strain rate', [0, -1, 0, 0, 0], '1/s', '1/yr', '1/Myr'],
  ['density', [-3, 0, 1, 0, 0], 'kg/m³', 'g/cm³'],
  ['stress', [-1, -2, 1, 0, 0], 'MPa', 'GPa', 'Pa', 'kbar'],
  ['viscosity', [-1, -1, 1, 0, 0], 'Pa s', 'poise'],
  ['diffusivity', [2, -1, 0, 0, 0], 'm²/s', 'mm²/s', 'km²/Myr'],
  ['force', [1, -2, 1, 0, 0], 'N', 'TN'],
  ['force per length', [0, -2, 1, 0, 0], 'TN/m', 'N/m'],
  ['force per volume', [-2, -2, 1, 0, 0], 'N/m³', 'MPa/km'],
  ['energy', [2, -2, 1, 0, 0], 'J', 'kJ'],
  ['power', [2, -3, 1, 0, 0], 'W', 'TW'],
  ['temperature gradient', [-1, 0, 0, 1, 0], 'K/km', 'K/m'],
  ['thermal expansivity', [0, 0, 0, -1, 0], '1/K'],
  ['heat flow', [0, -3, 1, 0, 0], 'mW/m²', 'W/m²'],
  ['heat production', [-1, -3, 1, 0, 0], 'µW/m³', 'W/m³'],
  ['thermal conductivity', [1, -3, 1, -1, 0], 'W/m/K'],
  ['heat capacity', [2, -2, 0, -1, 0], 'J/kg/K'],
  ['molar energy', [2, -2, 1, 0, -1], 'kJ/mol', 'J/mol'],
  ['molar volume', [3, 0, 0, 0, -1], 'cm³/mol', 'm³/mol'],
];

export const QUANTITIES: readonly NamedQuantity[] = ROWS.map(([name, dimension, ...units]) => ({
  name,
  dimension,
  units,
}));
