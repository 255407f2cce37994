// The numbers in the registries of UWGeodynamics 2.16, by their names there.
import type { Parameters } from './parameter-set.ts';

const creep = (
  prefactor: string,
  n: number,
  kilojoules: number,
  cubicCentimetres = 0,
  others: Parameters = {},
): Parameters => ({
  preExponentialFactor: `${prefactor}^-${n}/s`,
  stressExponent: n,
  activationEnergy: `${kilojoules} kJ/mol`,
  activationVolume: `${cubicCentimetres} cm^3/mol`,
  ...others,
});

const grains = (grainSize: number): Parameters => ({ grainSize, grainSizeExponent: 3 });
const wet = (waterFugacityExponent: number): Parameters => ({ waterFugacity: 1000, waterFugacityExponent });

// oxfmt-ignore
export const CREEP_LAWS: Record<string, Parameters> = {
  Dry_Columbia_Diabase_Dislocation_Mackwell_et_al_1998: creep('1.1988189545123645e-26 Pa', 4.7, 485),
  Dry_Mafic_Granulite_Dislocation_Wang_et_al_2012: creep('0.1 MPa', 3.2, 244),
  Dry_Maryland_Diabase_Dislocation_Mackwell_et_al_1998: creep('5.0476587558415345e-28 Pa', 4.7, 485),
  Dry_Olivine_Diffusion_Hirth_and_Kohlstedt_2003: creep('1.5e9 MPa', 1, 375, 6, grains(1e4)),
  Dry_Olivine_Diffusion_Petersen_2010: creep('1.49e-9 Pa', 1, 300, 6),
  Dry_Olivine_Dislocation_Hirth_and_Kohlstedt_2003: creep('1.1e5 MPa', 3.5, 530, 6),
  Dry_Olivine_Dislocation_Karato_and_Wu_1993: creep('2.42e-16 Pa', 3.5, 540, 20),
  Dry_Olivine_Dislocation_Korenaga_and_Karato_2008: creep('1230268.770812381 MPa', 4.94, 610),
  Dry_Quartz_Dislocation_Brace_and_Kohlstedt_1980: creep('5e-6 MPa', 3, 190),
  Dry_Quartz_Dislocation_Koch_et_al_1983: creep('5e-25 Pa', 3, 149),
  Olivine_Dislocation_Kirby_and_Kronenberg_1987: creep('1e-15 Pa', 3, 500),
  Wet_Anorthite_Dislocation_Ribacki_et_al_2000: creep('3.9810717e-16 Pa', 3, 356),
  Wet_Dunite_Dislocation_Brace_and_Kohlstedt_1980: creep('7e4 MPa', 3, 520),
  Wet_Olivine_Diffusion_Faul_and_Jackson_2007: creep('2e10 MPa', 1.3, 484, 0, grains(5)),
  Wet_Olivine_Diffusion_Hirth_and_Kohlstedt_2003: creep('2.5e7 MPa', 1, 375, 10, { ...grains(1e4), ...wet(1) }),
  Wet_Olivine_Dislocation_Goetze_et_al_1978: creep('7e4 MPa', 3, 523),
  Wet_Olivine_Dislocation_Hirth_and_Kohlstedt_2003: creep('1600 MPa', 3.5, 520, 23, wet(1.2)),
  Wet_Olivine_Dislocation_Karato_and_Wu_1993: creep('3.9e-15 Pa', 3, 430, 15),
  Wet_Quartz_Dislocation_Gleason_and_Tullis_1995: creep('1.1e-28 Pa', 4, 223, 3.1),
  Wet_Quartz_Dislocation_Kronenberg_and_Tullis_1984: creep('1.3e-20 Pa', 2.4, 134),
  Wet_Quartz_Dislocation_Paterson_and_Luan_1990: creep('6.60693448e-8 MPa', 3.1, 135),
  Wet_Quartz_Dislocation_Tullis_et_al_2002: creep('1.1e-28 Pa', 4, 223),
};

/** Each pair is before and after softening, but the last, which holds the strains that it happens between. */
const yielding = (megapascals: number[], friction: number[], [epsilon1, epsilon2] = [0, 0.2]): Parameters => ({
  cohesion: `${megapascals[0]} MPa`,
  cohesionAfterSoftening: `${megapascals[1]} MPa`,
  frictionCoefficient: friction[0],
  frictionAfterSoftening: friction[1],
  epsilon1,
  epsilon2,
});

export const YIELD_LAWS: Record<string, Parameters> = {
  Huismans_and_Beaumont_2007_WeakCrust: yielding([20, 20], [0.123, 0.017], [0.5, 1.5]),
  Huismans_et_al_2011_Crust: yielding([20, 20], [0.12, 0.02], [0.5, 1.5]),
  Rey_and_Muller_2010_LithosphericMantle: yielding([10, 2], [0.577, 0.1154]),
  Rey_and_Muller_2010_LowerCrust: yielding([20, 4], [0.577, 0.1154]),
  Rey_and_Muller_2010_UpperCrust: yielding([10, 2], [0.577, 0.1154]),
  Rey_et_al_2014_LithosphericMantle: yielding([10, 0.4], [0.577, 0.02308]),
  Rey_et_al_2014_LowerCrust: yielding([20, 0.8], [0.577, 0.02308]),
  Rey_et_al_2014_UpperCrust: yielding([10, 0.4], [0.577, 0.2308]),
  Watremez_et_al_2013_AsthenosphericMantle: yielding([300, 300], [0.0349, 0.0349]),
};

const curve = (kelvins: number, slope: number, bend: number): Parameters => ({
  A1: `${kelvins} K`,
  A2: `${slope} K/Pa`,
  A3: `${bend} K/Pa^2`,
});

export const SOLIDI: Record<string, Parameters> = {
  Crustal_Solidus: curve(993, -1.2e-7, 1.2e-16),
  Mid_Crustal_Solidus: curve(1063, -1.2e-7, 1.2e-16),
  Mantle_Solidus: curve(1393.661, 1.32899e-7, -5.104e-18),
};

export const LIQUIDI: Record<string, Parameters> = {
  Crustal_Liquidus: curve(1493, -1.2e-7, 1.6e-16),
  Mid_Crustal_Liquidus: curve(1563, -1.2e-7, 1.6e-16),
  Mantle_Liquidus: curve(2013, 6.15e-8, -3.12e-18),
};
