import type { Call, Model } from '../../base/model/types.ts';
import type { NodeSockets } from '../declaration/definition.ts';
import { socketsIn } from '../nodes/catalogue.ts';
import { contextOf } from './lowering.ts';

/** A node's sockets, with the defaults that it has in this model. */
export const socketsOf = (call: Call, model: Model): NodeSockets => socketsIn(call, contextOf(model, call));
