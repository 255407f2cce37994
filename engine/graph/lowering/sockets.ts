import { isLiteral, type Call, type Model } from '../../base/model/types.ts';
import { UNIT_SQUARE, type Bounds } from '../declaration/context.ts';
import type { NodeSocket, NodeSockets } from '../declaration/definition.ts';
import { socketsIn } from '../nodes/catalogue.ts';
import { contextOf } from './lowering.ts';

/** A node's sockets, with the defaults that it has in this model. */
export const socketsOf = (call: Call, model: Model): NodeSockets => socketsIn(call, contextOf(model, call));

/** What the default of a socket follows, in words, if it changes with anything. */
export function followedBy(call: Call, socket: NodeSocket, model: Model): string | undefined {
  if (socket.follows) return socket.follows;
  const bounds = contextOf(model, call).bounds() ?? UNIT_SQUARE;
  const { min, max, up, surface } = bounds;
  const changesWith = (change: Partial<Bounds>): boolean =>
    socketsIn(call, { model, bounds: () => ({ ...bounds, ...change }) }).inputs.some(
      ({ name, default: usual }) => name === socket.name && isLiteral(usual) && usual !== socket.default,
    );
  const reach = max.map((high, axis) => high - min[axis]);
  const wider = {
    min: min.map((low, axis) => low - reach[axis]),
    max: max.map((high, axis) => high + 2 * reach[axis]),
  };
  if (changesWith(wider)) return 'the mesh';
  return changesWith({ surface: surface + reach[up] }) ? 'the surface' : undefined;
}
