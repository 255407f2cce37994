// The expected numbers are those that Underworld 2.16 gave for the first particle, in the model's scaling.
import { describe, expect, test } from 'vitest';
import { problemsOf } from '../../../../testing.ts';
import { flatValues } from '../../testing.ts';
import { readModel } from './testing.ts';

const ROCK = `rock = M.add_material(shape=S.Layer(top=M.top, bottom=M.bottom)); rock.viscosity = 1e26*u.Pa*u.s
M.set_temperatureBCs(top=0.); M.temperature.data[:] = GEO.nd(1100*u.K)
M.pressureField.data[:] = GEO.nd(300*u.MPa); M.plasticStrain.data[:] = 0.05
rh = GEO.ViscousCreepRegistry(); Pas = u.Pa*u.s
brittle = GEO.DruckerPrager(cohesion=10*u.MPa, frictionCoefficient=0.5, frictionAfterSoftening=0.1)
melting = dict(solidus=GEO.SolidusRegistry().Crustal_Solidus, liquidus=GEO.LiquidusRegistry().Crustal_Liquidus, latentHeatFusion=1.)
`;

function firstOf(field: string, code: string, resolution?: number[]): number {
  const { model, skipped } = readModel(ROCK + code, resolution);
  expect([skipped, problemsOf(model)]).toEqual([[], []]);
  return flatValues(model, field, 'M_swarm')[0];
}

describe('a viscosity', () => {
  test.each([
    ['a law of the registry', 'rock.viscosity = rh.Dry_Olivine_Dislocation_Karato_and_Wu_1993', 242.0272199],
    ['a law by its name', 'rock.viscosity = "Wet Quartz, Viscous Dislocation Creep, Tullis et al, 2002"', 4.864977033],
    [
      'a factor, which replaces the one before',
      'rock.viscosity = 2*(30*rh.Wet_Quartz_Dislocation_Gleason_and_Tullis_1995)',
      9.980471955,
    ],
    [
      'a law that is changed later',
      'law = rh.Dry_Quartz_Dislocation_Koch_et_al_1983; rock.viscosity = law; law.activationEnergy = 2e5*u.J/u.mol',
      11.64532031,
    ],
    [
      'a grain size and a fugacity',
      'rock.viscosity = rh.Wet_Olivine_Diffusion_Hirth_and_Kohlstedt_2003',
      1.150366726e47,
    ],
    [
      'a law of its own',
      'rock.viscosity = GEO.ViscousCreep(None, 1e-9/u.MPa**2/u.s, 2., activationEnergy=1e5*u.J/u.mol, grainSize=1*u.mm, grainSizeExponent=1.)',
      2113.024675,
    ],
    [
      'two laws together',
      'rock.viscosity = GEO.CompositeViscosity([rh.Dry_Olivine_Diffusion_Petersen_2010, GEO.ConstantViscosity(1e23*Pas)])',
      528.0230256,
    ],
    [
      'another strain rate',
      'rock.viscosity = rh.Dry_Olivine_Dislocation_Karato_and_Wu_1993; M.defaultStrainRate = 1e-13/u.s',
      9.021791451,
    ],
    ['softened friction', 'rock.plasticity = brittle', 761.8128965],
    [
      'a yield law of the registry',
      'rock.plasticity = GEO.PlasticityRegistry().Rey_and_Muller_2010_UpperCrust',
      839.3991914,
    ],
    ['von Mises', 'rock.plasticity = GEO.VonMises(cohesion=10*u.MPa, cohesionAfterSoftening=2*u.MPa)', 50.49216],
    ["the model's stress limiter", 'rock.plasticity = brittle; M.stressLimiter = 50*u.MPa', 315.576],
    [
      'the harmonic mean',
      'rock.plasticity = brittle; GEO.rcParams["rheologies.combine.method"] = "Harmonic Mean"',
      1522.706824,
    ],
    [
      'a frictional wall',
      'rock.plasticity = brittle; M.set_frictional_boundary(bottom=0.1, left=0.2, thickness=1)',
      433.2268182,
    ],
    ["the model's limits", 'M.minViscosity = 1e18*Pas; M.maxViscosity = 1e23*Pas', 1262.304],
    ['limits of its own', 'rock.maxViscosity = 1e24*Pas; M.maxViscosity = 1e23*Pas', 12623.04],
    ['elasticity', 'rock.elasticity = GEO.Elasticity(10*u.GPa, 1e4*u.year)', 39.83402764],
    [
      'melt',
      'rock.add_melt_modifier(**melting, meltExpansion=0., viscosityChangeX2=0.5, viscosityChange=1e-3); M.update_melt_fraction()',
      658820.5006,
    ],
  ])('from %s', (_, code, expected) => {
    expect(firstOf('viscosityField', code) / expected).toBeCloseTo(1, 8);
  });

  test('yields on the outer cone in 3D', () => {
    expect(firstOf('viscosityField', 'rock.plasticity = brittle', [2, 2, 2]) / 1003.951885).toBeCloseTo(1, 8);
  });

  test('does not follow a copy of its law', () => {
    const law = 'rock.viscosity = rh.Dry_Quartz_Dislocation_Koch_et_al_1983';
    const copied = `${law}; import copy; other = copy.copy(rock.viscosity); other.stressExponent = 2.`;
    expect(firstOf('viscosityField', copied)).toBe(firstOf('viscosityField', law));
  });

  test.each([
    ['rock.viscosity = rh.Granite', /has no law called Granite/],
    ['rock.plasticity = GEO.DruckerPrager(cohesion=1.)', /not NoneType/],
    ['rock.elasticity = 3.', /Elasticity is needed here, not float/],
  ])('is a placeholder after %s', (code, reason) => {
    expect(problemsOf(readModel(ROCK + code).model).map(({ message }) => message)).toEqual([
      expect.stringMatching(reason),
    ]);
  });
});

test.each([
  ['a constant', 'rock.density = 2700*u.kg/u.m**3', 1.728e-21],
  ['expansion', 'rock.density = GEO.LinearDensity(3300*u.kg/u.m**3)', 2.059610784e-21],
  [
    'compression',
    'rock.density = GEO.LinearDensity(3300*u.kg/u.m**3, 2e-5/u.K, 300*u.K, 1e-11/u.Pa, 1*u.MPa)',
    2.08452288e-21,
  ],
  [
    'melt',
    'rock.density = 2700*u.kg/u.m**3; rock.add_melt_modifier(**melting, meltExpansion=0.13); M.update_melt_fraction()',
    1.656677737e-21,
  ],
])('a density from %s', (_, code, expected) => {
  expect(firstOf('densityField', code) / expected).toBeCloseTo(1, 8);
});
