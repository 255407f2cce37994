import { dirichlet, neumann } from './conditions.ts';
import { darcy, steadyHeat } from './diffusion.ts';
import { projection, snapshot } from './projection.ts';
import { stokes } from './stokes.ts';
import { temperatureWalls, velocityWalls } from './walls.ts';

export const systemNodes = [
  stokes,
  steadyHeat,
  darcy,
  velocityWalls,
  temperatureWalls,
  dirichlet,
  neumann,
  projection,
  snapshot,
];
