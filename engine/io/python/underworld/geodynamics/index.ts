// `UWGeodynamics`, apart from its units and scaling.
import type { SceneContext } from '../../core/context.ts';
import { Namespace, nativeClass, Native, passedOver, type Members } from '../../core/natives.ts';
import { int, textOf, tuple, type PyValue } from '../../core/values.ts';
import { TermBuilder } from './builder.ts';
import { lawMembers } from './laws.ts';
import { Material, MATERIAL } from './material.ts';
import { Model } from './model.ts';
import { argumentsOf, parameterClass, defaultsOf } from './parameter-set.ts';
import { phaseMembers } from './phases.ts';
import { shapesModule, tukeyWindow } from './shapes.ts';
import { specialWallMembers } from './special-walls.ts';
import type { ModuleState } from './state.ts';
import { surfaceModule } from './surface.ts';
import { patternMembers } from './tracers.ts';

// oxfmt-ignore
const MODEL = {
  elementRes: null, minCoord: null, maxCoord: null, name: 'Model', gravity: null, periodic: null,
  elementType: 'Q1/dQ0', temperatureBCs: null, heatFlowBCs: null, velocityBCs: null, stressBCs: null, materials: null,
  outputDir: 'outputs', frictionalBCs: null, surfaceProcesses: null, isostasy: null, visugrid: null,
};

// The defaults of `rcParams` that bear on the model.
// oxfmt-ignore
const SETTINGS = {
  CFL: 0.5, 'initial.nonlinear.tolerance': 1e-2, 'nonlinear.tolerance': 1e-2, 'rebuild.solver': false,
  'popcontrol.aggressive': true, 'popcontrol.split.threshold': 0.15, 'shear.heating': false,
  'surface.pressure.normalization': true, 'pressure.smoothing': true, 'advection.diffusion.method': 'SUPG',
  'rheologies.combine.method': 'Minimum', 'averaging.method': 'arithmetic',
};

// oxfmt-ignore
const COUNTS = {
  'swarm.particles.per.cell.2D': 40, 'swarm.particles.per.cell.3D': 120, 'popcontrol.particles.per.cell.2D': 40,
  'popcontrol.particles.per.cell.3D': 120, 'popcontrol.max.splits': 10, 'initial.nonlinear.max.iterations': 500,
  'nonlinear.max.iterations': 500,
};

function modelArguments(ctx: SceneContext, given: Map<string, PyValue>): Map<string, PyValue> {
  const [zero, side, down] = defaultsOf(ctx, { zero: 0, side: '64 km', down: '-9.81 m/s^2' }).values();
  const usual = {
    elementRes: [int(64), int(64)],
    minCoord: [zero, zero],
    maxCoord: [side, side],
    gravity: [zero, down],
  };
  for (const [name, parts] of Object.entries(usual)) given.set(name, given.get(name) ?? tuple(parts));
  return given;
}

/** `functions` is `underworld.function`. */
export function geodynamicsMembers(ctx: SceneContext, functions: PyValue): Members {
  const settings = new Map([
    ...defaultsOf(ctx, SETTINGS),
    ...Object.entries(COUNTS).map(([name, count]) => [name, int(count)] as const),
  ]);
  const setting = (name: string): PyValue => settings.get(name) ?? passedOver('a setting of the solver');
  const rcParams = Object.assign(new Namespace('rcParams', {}), {
    item: (key: PyValue) => setting(textOf(key)),
    setItem: (key: PyValue, value: PyValue) => ctx.undoLog.set(settings, textOf(key), value),
  });
  let materials = 0;
  const library: ModuleState = { ctx, build: new TermBuilder(ctx), setting, nextIndex: () => materials++ };
  const model = new Native((args) => new Model(library, modelArguments(ctx, argumentsOf(ctx, MODEL, args))));
  return {
    ...lawMembers(ctx),
    ...patternMembers(ctx),
    ...phaseMembers(ctx),
    ...specialWallMembers(ctx),
    surfaceProcesses: surfaceModule(ctx),
    extract_profile: () => passedOver('plotting'),
    rcParams,
    Model: nativeClass('Model', model),
    Material: parameterClass(ctx, 'Material', MATERIAL, (given) => new Material(ctx, given, library.nextIndex())),
    shapes: shapesModule(ctx, library.build, functions),
    fn_Tukey_window: tukeyWindow(ctx, library.build),
    __version__: '2.16.0',
  };
}
