import type { Model } from '../../base/model/types.ts';
import { layOut } from './layout.ts';

/** A model that a program made may give no positions, and would open as one heap of nodes. That one is laid out. */
export const withPositions = (model: Model): Model =>
  model.nodes.length > 1 && model.nodes.every(({ position: { x, y } }) => x === 0 && y === 0)
    ? { ...model, nodes: layOut(model.nodes, model) }
    : model;
