import { emptyModel, type Call, type Input, type Model, type ModelNode, type Wire } from './types.ts';

export interface NodeSketch extends Omit<Call, 'inputs'> {
  inputs?: Record<string, Input>;
  note?: string;
}

export const wire = (from: string, output?: string): Wire => (output === undefined ? { from } : { from, output });

/** A model from nodes by name. Rows follow from the sockets' names, and every node is at the origin. */
export function buildModel(sketches: Record<string, NodeSketch>, rest: Partial<Model> = {}): Model {
  const nodes = Object.entries(sketches).map(([name, { inputs = {}, settings = {}, ...sketch }]): ModelNode => {
    const rows = [...new Set(Object.keys(inputs).flatMap((socket) => socket.split('.').slice(1)))];
    return { name, position: { x: 0, y: 0 }, inputs, settings, ...(rows.length > 0 && { rows }), ...sketch };
  });
  return { ...emptyModel(), nodes, ...rest };
}
