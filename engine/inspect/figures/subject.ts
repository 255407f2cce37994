import { wire } from '../../base/model/build.ts';
import { ModelError } from '../../base/model/problem.ts';
import type { Call, Term } from '../../base/model/types.ts';
import { sameDimension } from '../../base/units/dimension.ts';
import { memoizeWeak } from '../../base/util/memoize.ts';
import type { Swarm } from '../../compute/swarm/swarm.ts';
import type { Figure } from '../../graph/declaration/figure.ts';
import { describeFn, NOWHERE } from '../../graph/declaration/values.ts';
import type { Lowering } from '../../graph/lowering/lowering.ts';
import { placesOf } from '../../graph/lowering/places.ts';
import { onDefaultPlace } from '../diagnostics/default-place.ts';
import type { FigureSubject } from './picture.ts';

/** It spans so many decades that a linear scale shows nothing. */
const VISCOSITY = [-1, -1, 1, 0, 0];

function bestCall(lowering: Lowering, { node, output }: FigureSubject): Call | undefined {
  const own = wire(node, output);
  const { instance, output: chosen } = lowering.lower(node, NOWHERE, output);
  const kind = instance.outputs.find(({ name }) => name === chosen)?.kind;
  if (kind === 'figure') return undefined;
  if (kind === 'mesh') return { type: 'meshLines', inputs: { mesh: own } };
  if (kind === 'indexSet') return { type: 'meshLines', inputs: { set: own } };
  if (kind === 'swarm') return { type: 'points', inputs: { swarm: own } };

  const { name, place, fn } = onDefaultPlace(lowering, node, output);
  const ownPlace: Term = name
    ? wire(name)
    : { type: 'mesh', inputs: { resolution: place.dimension === 2 ? '(32, 32)' : '(8, 8, 8)' } };
  const isScalar = fn.parts.length === 1;
  const measure = fn.shape === 'plain' ? 'magnitude' : 'secondInvariant';
  const value: Term = isScalar ? own : { type: measure, inputs: { value: own } };
  const settings = {
    ...(!isScalar && { label: `${fn.shape === 'plain' ? 'magnitude' : 'second invariant'} of ${node}` }),
    ...(fn.units && sameDimension(fn.units, VISCOSITY) && { log: true }),
  };
  if (!isScalar && fn.type !== 'double')
    throw new ModelError(`it is ${describeFn(fn)}, which has no picture`, { node });
  if (place.kind === 'swarm') {
    // A function that merely feeds a swarm has values between the particles too.
    const mesh = fn.swarm ? undefined : placesOf(lowering).find((other) => other.place === place.mesh);
    if (!mesh) return { type: 'points', inputs: { value, swarm: ownPlace }, settings };
    return onMesh(wire(mesh.name));
  }
  return onMesh(ownPlace);

  function onMesh(mesh: Term): Call {
    const isArrow = fn.shape === 'plain' && fn.parts.length === place.dimension;
    return isArrow
      ? { type: 'arrows', inputs: { value: own, mesh } }
      : { type: 'surface', inputs: { value, mesh }, settings };
  }
}

/** The figure node that would show an output best. Nothing for an output that is a figure itself. */
export function previewCall(lowering: Lowering, subject: FigureSubject): Call | undefined {
  const call = bestCall(lowering, subject);
  return call && subject.settings ? { ...call, settings: { ...call.settings, ...subject.settings } } : call;
}

/** Hovering asks for a preview's figure over and over. */
const previews = memoizeWeak((_: Lowering) => new Map<string, Call | undefined>());

/** Throws what stops it. */
export function figureOf(lowering: Lowering, subject: FigureSubject): Figure {
  const { node, output, preview } = subject;
  const calls = previews(lowering);
  const address = JSON.stringify([node, output, subject.settings]);
  if (preview && !calls.has(address)) calls.set(address, previewCall(lowering, subject));
  const call = preview ? calls.get(address) : undefined;
  const { value, error } = call
    ? lowering.lowerCall(call, NOWHERE, undefined, node)
    : lowering.lower(node, NOWHERE, output);
  if (error) throw error;
  if (value?.kind !== 'figure') throw new ModelError('it is not a figure', { node });
  const [only] = value.form === 'stack' ? value.layers : [];
  // A call that is in no graph cannot tell what feeds it.
  return call && value.form === 'stack' && 'label' in only && !only.label
    ? { ...value, layers: [{ ...only, label: node }] }
    : value;
}

/** The node that gives a swarm, which for a Voronoi swarm is not the one that made its particles. */
export const nodeOfSwarm = (lowering: Lowering, swarm: Swarm): string =>
  placesOf(lowering).find(({ place }) => place === swarm)?.name ?? swarm.name;
