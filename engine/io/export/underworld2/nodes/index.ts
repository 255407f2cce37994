import type { Spellings } from '../../writer/spelling.ts';
import { ANALYTIC } from './analytic.ts';
import { FUNCTIONS } from './functions.ts';
import { MATHS } from './maths.ts';
import { MEASURES } from './measure.ts';
import { MESHES } from './mesh.ts';
import { SWARMS } from './swarm.ts';
import { SYSTEMS } from './systems.ts';

export const SPELLINGS: Spellings = {
  ...FUNCTIONS,
  ...MATHS,
  ...MESHES,
  ...SWARMS,
  ...MEASURES,
  ...SYSTEMS,
  ...ANALYTIC,
};
