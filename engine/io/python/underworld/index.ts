import type { SceneContext } from '../core/context.ts';
import { fill } from '../core/indexing.ts';
import {
  callValue,
  classOf,
  moduleOf,
  Namespace,
  native,
  nativeClass,
  NO_OP,
  passedOver,
  type Members,
} from '../core/natives.ts';
import { operate } from '../core/operators.ts';
import { int, type PyValue } from '../core/values.ts';
import { Unknown } from '../core/values/unknown.ts';
import { getAttribute, getItem, setItem } from '../library/access.ts';
import { dimensional, scalingMembers } from '../library/scaling.ts';
import { communicator } from '../library/system.ts';
import { cartesianMesh, MESH_SIGNATURE } from './cartesian.ts';
import { visualisationModule } from './figure.ts';
import { Fn, integral, placeOf } from './function.ts';
import { functionModule } from './functions.ts';
import { geodynamicsMembers } from './geodynamics/index.ts';
import { IndexSet } from './index-set.ts';
import { meshOf } from './mesh.ts';
import { swarmModule } from './swarm-module.ts';
import { Voronoi } from './swarm.ts';
import { conditionsModule } from './systems/conditions.ts';
import { systemsModule } from './systems/index.ts';
import { projectionClass } from './systems/projection.ts';
import { Variable } from './variable.ts';

function utilsModule(ctx: SceneContext): Namespace {
  const make = native(
    'fn mesh|feMesh integrationType surfaceIndexSet integrationSwarm',
    (fn, mesh, type, set, swarm) => {
      if (swarm instanceof Unknown && !swarm.isInert) swarm.refuse();
      const isSurface = typeof type === 'string' && type.toLowerCase() === 'surface';
      const over = isSurface ? set : swarm instanceof Voronoi ? swarm : mesh;
      const place = placeOf(over, 'a mesh or an index set');
      const made: Namespace = new Namespace('Integral', {
        fn,
        'evaluate integrate': native('', () => integral(ctx, made.attribute('fn') ?? null, place)),
      });
      return Object.assign(made, { replaceable: /^fn$/ });
    },
  );
  const members = {
    Integral: make,
    MeshVariable_Projection: projectionClass(ctx),
    is_kernel: native('', () => false),
    _run_from_ipython: native('', () => false),
    matplotlib_inline: NO_OP,
  };
  return new Namespace('uw.utils', members, (name) =>
    /Projection|Solve|norm/.test(name)
      ? new Unknown(`it uses uw.utils.${name}, which is not read`, false, name)
      : passedOver('output'),
  );
}

const MESH_VARIABLE = classOf('MeshVariable', 'mesh|feMesh nodeDofCount dataType', (mesh, size) =>
  meshOf(mesh).addVariable(size),
);

function meshModule(ctx: SceneContext): Namespace {
  const indexSet = native('object topologicalIndex size fromObject', (mesh, _index, _size, members) => {
    const empty = IndexSet.special(ctx, meshOf(mesh), 'Empty');
    return members === null ? empty : operate(ctx, '+', empty, members);
  });
  const cartesian = classOf('FeMesh_Cartesian', MESH_SIGNATURE, (...args) => cartesianMesh(ctx, ...args));
  return moduleOf('uw.mesh', {
    FeMesh_Cartesian: cartesian,
    FeMesh: classOf('FeMesh', '**', () => ctx.diagnostics.unknown('only Cartesian meshes are read')),
    FeMesh_IndexSet: nativeClass('IndexSet', indexSet),
    MeshVariable: MESH_VARIABLE,
  });
}

/** A variable gives a new one, which holds its numbers as they are now, in the unit. */
function dimensionalised(ctx: SceneContext, value: PyValue, unit: PyValue): PyValue {
  const shownAs = dimensional(ctx, value, unit);
  if (!(value instanceof Variable && shownAs instanceof Fn)) return shownAs;
  const copy = callValue(ctx, getAttribute(ctx, value, 'copy')) as Variable;
  // It gets a node only if something names or uses it.
  ctx.scene.objects.pop();
  fill(ctx, copy.data, getAttribute(ctx, dimensional(ctx, value.data, unit), 'magnitude'));
  return Object.assign(copy, { shownAs });
}

/** `underworld`, and the packages that go with it. */
export function underworldModules(ctx: SceneContext, units: Namespace): Members {
  const scaling = scalingMembers(ctx, units, (value, unit) => dimensionalised(ctx, value, unit));
  const functions = functionModule(ctx);
  const vis = visualisationModule(ctx);
  const parallel = { rank: int(0), size: int(1), comm: communicator(ctx), barrier: NO_OP, call_pattern: NO_OP };
  const geodynamics = moduleOf('UWGeodynamics', {
    ...scaling,
    ...parallel,
    ...geodynamicsMembers(ctx, functions),
    visualisation: vis,
    // This was the dictionary of coefficients in the first releases, and a module later.
    scaling: Object.assign(moduleOf('scaling', scaling), {
      item: (key: PyValue) => getItem(ctx, scaling.scaling as PyValue, key),
      setItem: (key: PyValue, value: PyValue) => setItem(ctx, scaling.scaling as PyValue, key, value),
    }),
    sca: moduleOf('scaling', scaling),
    nProcs: int(1),
    uw: () => underworld,
  });
  const underworld: PyValue = moduleOf('uw', {
    function: functions,
    mesh: meshModule(ctx),
    fevariable: moduleOf('uw.fevariable', { FeVariable: MESH_VARIABLE }),
    meshvariable: moduleOf('uw.meshvariable', { MeshVariable: MESH_VARIABLE }),
    swarm: swarmModule(ctx),
    systems: systemsModule(ctx),
    utils: utilsModule(ctx),
    scaling: moduleOf('uw.scaling', scaling),
    mpi: moduleOf('uw.mpi', parallel),
    visualisation: vis,
    UWGeodynamics: geodynamics,
    conditions: conditionsModule(ctx),
    timing: () => passedOver('timing'),
    rank: native('', () => int(0)),
    nProcs: native('', () => int(1)),
    barrier: NO_OP,
    matplotlib_inline: NO_OP,
    __version__: '2.16.0',
  });
  return {
    underworld,
    glucifer: vis,
    UWGeodynamics: geodynamics,
    unsupported: moduleOf('unsupported', { scaling: moduleOf('scaling', scaling), geodynamics }),
  };
}
