import { time, timeStep } from './clock.ts';
import { advectionDiffusion } from './heat.ts';
import { freeSurface, moveMesh } from './moving-mesh.ts';
import { advect, populationControl } from './particles.ts';
import { run } from './run.ts';
import { update } from './update.ts';

export const timeNodes = [
  run,
  time,
  timeStep,
  advect,
  advectionDiffusion,
  update,
  populationControl,
  freeSurface,
  moveMesh,
];
