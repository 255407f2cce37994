import { creepNodes } from './creep.ts';
import { fieldNodes } from './fields.ts';
import { materialNodes } from './materials.ts';
import { positionNodes } from './position.ts';
import { rheologyNodes } from './rheology.ts';
import { shapeNodes } from './shapes.ts';
import { slab } from './slab.ts';
import { strength } from './strength.ts';
import { temperatureNodes } from './temperature.ts';

export const geoscienceNodes = [
  ...shapeNodes,
  slab,
  ...positionNodes,
  ...materialNodes,
  ...temperatureNodes,
  ...creepNodes,
  ...rheologyNodes,
  strength,
  ...fieldNodes,
];
