import type { NodeDefinition } from '../declaration/definition.ts';

export const figureNodes: NodeDefinition[] = [];
