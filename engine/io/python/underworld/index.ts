import {
  moduleOf,
  Namespace,
  native,
  nativeClass,
  NOTHING,
  passedOver,
  spellings,
  type Members,
} from '../core/natives.ts';
import { operate } from '../core/operators.ts';
import type { Run } from '../core/run.ts';
import { int, refuseValue, type Value } from '../core/values.ts';
import { Opaque } from '../core/values/unknown.ts';
import { getItem, setItem } from '../library/access.ts';
import { scalingMembers } from '../library/scaling.ts';
import { communicator } from '../library/system.ts';
import { cartesianMesh } from './cartesian.ts';
import { visualisationModule } from './figure.ts';
import { integral, Located } from './function.ts';
import { functionModule } from './functions.ts';
import { geodynamicsMembers } from './geodynamics/index.ts';
import { IndexSet } from './index-set.ts';
import { meshOf } from './mesh.ts';
import { swarmModule } from './swarm-module.ts';
import { Voronoi } from './swarm.ts';
import { projection, systemsModule } from './systems.ts';

function utilsModule(run: Run): Namespace {
  const make = native(
    'fn mesh|feMesh integrationType surfaceIndexSet integrationSwarm',
    (fn, mesh, type, set, swarm) => {
      if (swarm instanceof Opaque && !swarm.isInert) swarm.refuse();
      const isSurface = typeof type === 'string' && type.toLowerCase() === 'surface';
      const over = isSurface ? set : swarm instanceof Voronoi ? swarm : mesh;
      const place = over instanceof Located ? over : refuseValue(over, 'a mesh or an index set');
      return new Namespace('Integral', spellings([['evaluate integrate', native('', () => integral(run, fn, place))]]));
    },
  );
  const members = {
    Integral: make,
    MeshVariable_Projection: projection(run),
    is_kernel: native('', () => false),
    _run_from_ipython: native('', () => false),
    matplotlib_inline: NOTHING,
  };
  return new Namespace('uw.utils', members, (name) =>
    passedOver(/Projection|Solve/.test(name) ? 'a solver' : 'output'),
  );
}

const MESH_VARIABLE = nativeClass(
  'MeshVariable',
  native('mesh|feMesh nodeDofCount dataType', (mesh, size) => meshOf(mesh).addVariable(size)),
);

function meshModule(run: Run): Namespace {
  const indexSet = native('object topologicalIndex size fromObject', (mesh, _index, _size, members) => {
    const empty = IndexSet.special(run, meshOf(mesh), 'Empty');
    return members === null ? empty : operate(run, '+', empty, members);
  });
  const cartesian = nativeClass('FeMesh_Cartesian', cartesianMesh(run));
  return moduleOf('uw.mesh', {
    FeMesh_Cartesian: cartesian,
    FeMesh: nativeClass(
      'FeMesh',
      native('**', () => run.unknown('only Cartesian meshes are read')),
    ),
    FeMesh_IndexSet: nativeClass('IndexSet', indexSet),
    MeshVariable: MESH_VARIABLE,
  });
}

/** `underworld`, and the packages that go with it. */
export function underworldModules(run: Run, units: Namespace): Members {
  const scaling = scalingMembers(run, units);
  const functions = functionModule(run);
  const vis = visualisationModule(run);
  const parallel = { rank: int(0), size: int(1), comm: communicator(run), barrier: NOTHING, call_pattern: NOTHING };
  const geodynamics = moduleOf('UWGeodynamics', {
    ...scaling,
    ...parallel,
    ...geodynamicsMembers(run, functions),
    visualisation: vis,
    // This was the dictionary of coefficients in the first releases, and a module later.
    scaling: Object.assign(moduleOf('scaling', scaling), {
      item: (key: Value) => getItem(run, scaling.scaling as Value, key),
      setItem: (key: Value, value: Value) => setItem(run, scaling.scaling as Value, key, value),
    }),
    sca: moduleOf('scaling', scaling),
    nProcs: int(1),
    uw: () => underworld,
  });
  const underworld: Value = moduleOf('uw', {
    function: functions,
    mesh: meshModule(run),
    fevariable: moduleOf('uw.fevariable', { FeVariable: MESH_VARIABLE }),
    meshvariable: moduleOf('uw.meshvariable', { MeshVariable: MESH_VARIABLE }),
    swarm: swarmModule(run),
    systems: systemsModule(run),
    utils: utilsModule(run),
    scaling: moduleOf('uw.scaling', scaling),
    mpi: moduleOf('uw.mpi', parallel),
    visualisation: vis,
    UWGeodynamics: geodynamics,
    conditions: () => passedOver('a boundary condition'),
    timing: () => passedOver('timing'),
    rank: native('', () => int(0)),
    nProcs: native('', () => int(1)),
    barrier: NOTHING,
    matplotlib_inline: NOTHING,
    __version__: '2.16.0',
  });
  return {
    underworld,
    glucifer: vis,
    UWGeodynamics: geodynamics,
    unsupported: moduleOf('unsupported', { scaling: moduleOf('scaling', scaling), geodynamics }),
  };
}
