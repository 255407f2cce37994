import type { Call, Model, ModelNode } from '../../base/model/types.ts';
import type { Capabilities } from '../declaration/capabilities.ts';
import { NO_MODEL, type ModelContext } from '../declaration/context.ts';
import { inputsOf, outputsOf, type NodeDefinition, type NodeSockets } from '../declaration/definition.ts';
import type { Kind } from '../declaration/values.ts';
import { analyticNodes } from './analytic.ts';
import { arithmeticNodes } from './arithmetic.ts';
import { branchingNodes } from './branching.ts';
import { dataNodes } from './data.ts';
import { figureNodes } from './figures/figure.ts';
import { geoscienceNodes } from './geoscience/index.ts';
import { groupNodes } from './group.ts';
import { guardNodes } from './guard.ts';
import { indexSetNodes } from './index-set.ts';
import { inputNodes } from './input.ts';
import { layoutNodes } from './layout.ts';
import { logicNodes } from './logic.ts';
import { lookupNodes } from './lookup.ts';
import { mathsNodes } from './maths.ts';
import { measureNodes } from './measure.ts';
import { meshVariableNodes } from './mesh-variable.ts';
import { meshNodes } from './mesh.ts';
import { polygonNodes } from './polygon.ts';
import { roundingNodes } from './rounding.ts';
import { shapingNodes } from './shaping.ts';
import { swarmNodes } from './swarm.ts';
import { flowNodes } from './systems/flow.ts';
import { systemNodes } from './systems/index.ts';
import { tensorNodes } from './tensor.ts';
import { timeNodes } from './time/index.ts';
import { vectorNodes } from './vector.ts';

/** Every type of node. Within a family, the palette keeps this order. */
export const CATALOGUE: readonly NodeDefinition[] = [
  inputNodes,
  dataNodes,
  arithmeticNodes,
  mathsNodes,
  shapingNodes,
  roundingNodes,
  lookupNodes,
  vectorNodes,
  logicNodes,
  branchingNodes,
  meshNodes,
  meshVariableNodes,
  indexSetNodes,
  swarmNodes,
  systemNodes,
  timeNodes,
  figureNodes,
  measureNodes,
  flowNodes,
  polygonNodes,
  geoscienceNodes,
  tensorNodes,
  guardNodes,
  analyticNodes,
  groupNodes,
  layoutNodes,
].flat();

const BY_TYPE = new Map(CATALOGUE.map((definition) => [definition.type, definition]));

/** Nothing for a type from a newer version. */
export const definitionOf = (type: string): NodeDefinition | undefined => BY_TYPE.get(type);

/** What a node can do: nothing, for a type from a newer version. */
export const capabilitiesOf = (call?: Pick<Call, 'type'>): Capabilities => (call && BY_TYPE.get(call.type)) ?? {};

export const isVariable = (call: Call): boolean => capabilitiesOf(call).stores !== undefined;

export const isFrame = (call?: Pick<Call, 'type'>): boolean => capabilitiesOf(call).annotation?.encloses === true;

export const isPort = (call: Call): boolean => capabilitiesOf(call).port !== undefined;

/** Whether a model has a system to solve, or a Run. */
export const isSimulated = ({ nodes, groups }: Model): boolean =>
  [...nodes, ...groups.flatMap((group) => group.nodes)].some(({ type, bypass, settings }) => {
    const outputs = definitionOf(type)?.outputs;
    const kind = typeof outputs === 'object' ? outputs[0]?.kind : undefined;
    return !bypass && (kind === 'run' || (kind === 'system' && settings.solve !== false));
  });

export function socketsIn(call: Call, context: ModelContext): NodeSockets {
  const definition = definitionOf(call.type);
  if (!definition) return { inputs: [], outputs: [] };
  return { inputs: inputsOf(definition, call, context), outputs: outputsOf(definition, call, context) };
}

/** What a model can supply to an unwired socket of this kind. */
export const sourceKind = (kind: Kind): Kind | undefined =>
  kind === 'place' ? 'mesh' : kind === 'mesh' || kind === 'swarm' ? kind : undefined;

/** What an unwired socket of this kind means: the first mesh or swarm that is not made from another. */
export function firstSource(model: Model, socketKind: Kind): ModelNode | undefined {
  const kind = sourceKind(socketKind);
  if (!kind) return undefined;
  return model.nodes.find((node) => {
    const { inputs, outputs } = socketsIn(node, { ...NO_MODEL, model });
    return (
      outputs[0]?.kind === kind && (capabilitiesOf(node).isMissing || !inputs.some((input) => input.kind === kind))
    );
  });
}
