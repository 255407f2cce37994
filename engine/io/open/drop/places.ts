import { asModelError } from '../../../base/model/problem.ts';
import type { Wire } from '../../../base/model/types.ts';
import { productOf } from '../../../compute/mesh/grid.ts';
import { isContinuous, type Element, type SubElement } from '../../../compute/mesh/mesh.ts';
import { need, type Task } from '../../../compute/runtime/resource.ts';
import { placesOf } from '../../../graph/lowering/places.ts';
import type { Session } from '../../../graph/lowering/session.ts';
import type { BlockWithUnits } from '../../formats/units.ts';
import { tupleOf, type AdditionBuilder } from './addition.ts';
import { extentOf, roundedOut, scaled, type Extent } from './extent.ts';

/** Its corners are in the engine's numbers. */
export interface KnownMesh extends Extent {
  wire: Wire;
  resolution: readonly number[];
  element: Element;
  subElement?: SubElement;
}

interface KnownSwarm {
  wire: Wire;
  count: number;
}

/** The meshes and swarms that data can go on, the likeliest first. */
export interface Places {
  meshes: KnownMesh[];
  swarms: KnownSwarm[];
}

/** Those of a model. Later ones come first, so that a deformed mesh is preferred to the mesh that it was made from. */
export function* placesIn({ model, lowering }: Session): Task<Places> {
  const places: Places = { meshes: [], swarms: [] };
  for (const { name, place } of placesOf(lowering).toReversed()) {
    if (place.kind === 'mesh' ? !isContinuous(place.element) : place.kind === 'indexSet' || place.weights) continue;
    const wire = { from: name };
    try {
      if (place.kind === 'mesh') {
        const { grid, element, subElement, dimension } = place;
        const corners = grid.deformed ? yield* need(grid.deformed) : Float64Array.of(...grid.min, ...grid.max);
        const extent = extentOf({ columns: dimension, values: corners }, model);
        places.meshes.push({ wire, resolution: grid.resolution, element, subElement, ...extent });
      } else if (place.kind === 'swarm') {
        places.swarms.push({ wire, count: place.count ?? (yield* need(place.coordinates)).length / place.dimension });
      }
    } catch (error) {
      // One that is broken says so itself, and takes no data.
      asModelError(error);
    }
  }
  return places;
}

export function addMesh(builder: AdditionBuilder, name: string, mesh: Omit<KnownMesh, 'wire'>): KnownMesh {
  const { resolution, min, max, unit, element, subElement } = mesh;
  const inputs = { resolution: tupleOf(resolution), min: tupleOf(min, unit), max: tupleOf(max, unit) };
  const wire = builder.add(name, 'mesh', inputs, { element: `${element}/${subElement}` });
  const known = { wire, resolution, element, subElement, ...scaled(mesh, builder.model) };
  builder.places.meshes.unshift(known);
  return known;
}

const POINTS_IN_A_CELL = 20;

/** A mesh that holds every one of some points: one that is there, or else a new one. */
export function meshAround(builder: AdditionBuilder, points: BlockWithUnits): Wire {
  const own = extentOf(points, builder.model);
  const extent = scaled(own, builder.model);
  const holds = ({ min, max }: Extent): boolean =>
    min.length === points.columns &&
    min.every((low, axis) => {
      const slack = 1e-12 * (max[axis] - low);
      return low - slack <= extent.min[axis] && extent.max[axis] <= max[axis] + slack;
    });
  const known = builder.places.meshes.find(holds);
  if (known) return known.wire;

  const { min, max, unit } = roundedOut(own);
  const sides = max.map((high, axis) => high - min[axis]);
  const cells = points.values.length / points.columns / POINTS_IN_A_CELL;
  const size = (productOf(sides) / cells) ** (1 / sides.length);
  const finest = sides.length === 2 ? 512 : 64;
  const resolution = sides.map((side) => Math.min(finest, Math.max(8, 2 ** Math.round(Math.log2(side / size)) || 8)));
  const { wire } = addMesh(builder, 'mesh', { resolution, min, max, unit, element: 'Q1', subElement: 'dQ0' });
  builder.note(wire, `No mesh holds the points of ${points.source}, so ${wire.from} was made around them.`);
  return wire;
}
