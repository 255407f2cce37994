import { fits, isPlace, NOWHERE, type Place } from '../declaration/values.ts';
import type { Lowering } from './lowering.ts';

/** The model's meshes, index sets and swarms that are sound. */
export function placesOf(lowering: Lowering): { name: string; place: Place }[] {
  return lowering.model.nodes.flatMap((node) => {
    const kind = lowering.instanceOf(node, lowering.root).outputs[0]?.kind;
    const place = fits(kind, 'place') ? lowering.lower(node.name, NOWHERE).value : undefined;
    return isPlace(place) ? [{ name: node.name, place }] : [];
  });
}
