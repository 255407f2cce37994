import { underworld2 } from '../underworld2/index.ts';
import { objectCode } from '../writer/code.ts';
import { takesNearestParticle } from '../writer/evaluations.ts';
import { Library } from '../writer/library.ts';
import type { Target } from '../writer/target.ts';
import { asObject } from './expressions.ts';
import { HELPERS } from './helpers/index.ts';
import { CONDITIONS } from './nodes/conditions.ts';
import { COORDINATES, FUNCTIONS } from './nodes/functions.ts';
import { MEASURES } from './nodes/measures.ts';
import { MESHES } from './nodes/meshes.ts';
import { SYSTEMS } from './nodes/systems.ts';
import { TIME } from './nodes/time.ts';
import { store } from './places.ts';

const BUILTINS = ['complex', 'list', 'map', 'reversed', 'round', 'slice', 'staticmethod'];

const PROXIES =
  "Underworld 3 reads particles through a proxy on the mesh. Here that takes the nearest particle's value at each Gauss point, as version 2 does, and so materials are not blended.";

/** Underworld 3.0. */
export const underworld3: Target = {
  name: 'Underworld 3',
  spellings: { ...FUNCTIONS, ...MESHES, ...MEASURES, ...CONDITIONS, ...SYSTEMS, ...TIME },
  library: new Library(
    {
      ...Object.fromEntries(BUILTINS.map((word): [string, [string, string]] => [word, [word, 'builtins']])),
      json: ['json'],
      Enum: ['Enum', 'enum'],
      cache: ['cache', 'functools'],
      Path: ['Path', 'pathlib'],
      sympy: ['sympy'],
      CoordSys3D: ['CoordSys3D', 'sympy.vector'],
      RegularGridInterpolator: ['RegularGridInterpolator', 'scipy.interpolate'],
      csr_matrix: ['csr_matrix', 'scipy.sparse'],
      spsolve: ['spsolve', 'scipy.sparse.linalg'],
      KDTree: ['KDTree', 'scipy.spatial'],
      Halton: ['Halton', 'scipy.stats.qmc'],
      uw: ['underworld3'],
      nd: ['non_dimensionalise', 'underworld3.scaling'],
      u: ['units', 'underworld3.scaling'],
    },
    HELPERS,
  ),
  coordinates: COORDINATES,
  hasOneInput: true,
  blank: 'sympy.S(...)',
  asObject,
  evaluated: ({ text }) => `evaluate(${text}, 0.0)[0]`,
  changeable: ({ text }) => ({
    made: objectCode(`changing(${text})`),
    setting: (name, value) => `set_changing(${name}, ${value})`,
  }),
  store,
  // Version 3 has kept version 2's module of scaling.
  scaled: underworld2.scaled,
  scaling: underworld2.scaling,
  *cautions({ evaluations }) {
    for (const { user, variables } of evaluations)
      if (user.value?.kind === 'system' && variables.some(takesNearestParticle)) yield [user.instance.owner, PROXIES];
  },
};
