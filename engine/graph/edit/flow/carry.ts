// Puts on a swarm whatever says where the materials are, so that they move with the flow.
import { wiresInto, type ModelNode, type Wire } from '../../../base/model/types.ts';
import { capabilitiesOf, isVariable } from '../../nodes/catalogue.ts';
import type { FlowBuilder } from './builder.ts';
import type { Field } from './fields.ts';

/** Stores a field on the swarm, and makes all but some nodes read it there. */
export function store(flow: FlowBuilder, field: Field, swarm: Wire, spared: readonly ModelNode[]): Wire {
  const { type } = field.fn;
  const name = `${field.address.replace('.', '_')}_carried`;
  const settings = { nearest: true, ...(type === 'int' && { type }) };
  const stored = flow.add(
    type === 'bool' ? `${name}_flag` : name,
    'swarmVariable',
    { swarm, value: field.wire },
    settings,
  );
  // A variable holds no bools.
  const read = type === 'bool' ? flow.add(name, 'formula', { flag: stored }, { text: 'flag > 0.5' }) : stored;
  return flow.replace(field, read, spared);
}

/**
 * Tables of materials, and any other shape or index that leads to `roots`. What varies smoothly, such as with depth, stays
 * where it is. `spared` are nodes that only give an initial state.
 */
export function carryMaterials(
  flow: FlowBuilder,
  roots: readonly Wire[],
  swarm: () => Wire,
  spared: readonly ModelNode[],
): void {
  const seen = new Set<string>();
  const waiting = roots.map((wire) => ({ wire, keeping: spared }));
  for (const { wire, keeping } of waiting) {
    const [node, field] = [flow.node(wire), flow.fields.at(wire)];
    const address = field?.address ?? node.name;
    if (seen.has(address) || isVariable(node) || field?.isUniform) continue;
    seen.add(address);
    const hasShapes = capabilitiesOf(node).hasMaterials && !node.settings.keyed;
    if (!hasShapes && field && field.fn.type !== 'double' && !flow.readsVariable(wire)) {
      if (flow.usesOf(field, keeping).length > 0) store(flow, field, swarm(), keeping);
      continue;
    }
    const sources = wiresInto(node);
    if (hasShapes && !node.settings.stored) {
      node.settings.stored = true;
      node.inputs.swarm = swarm();
    }
    // The table carries its own shapes, so they need carrying only for whatever else reads them.
    const own = hasShapes ? [...spared, ...flow.upstream(wire)] : keeping;
    for (const source of sources)
      waiting.push({ wire: source, keeping: flow.fields.at(source)?.fn.type === 'bool' ? own : keeping });
  }
}
