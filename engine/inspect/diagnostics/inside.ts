import { isWire, type Input, type Model, type ModelNode } from '../../base/model/types.ts';
import { memoizeWeak } from '../../base/util/memoize.ts';
// A node inside a group has a value only for one use of the group. It goes by its path: `use/node`, or `use/use/node`.
import type { Lowering } from '../../graph/lowering/lowering.ts';
import { Session } from '../../graph/lowering/session.ts';
import { capabilitiesOf } from '../../graph/nodes/catalogue.ts';
import { groupOf, portsOf } from '../../graph/nodes/group.ts';

/** The model with copies of a group's nodes, under their paths, fed as they are in one use. */
function openUp({ model, lowering }: Session, name: string): Model {
  const use = lowering.root.nodes.get(name);
  const group = use && groupOf(use, model);
  if (!use || !group) return model;
  const pathOf = (node: string): string => `${name}/${node}`;
  const copies = group.nodes.map((node): ModelNode => {
    const inputs: Record<string, Input> = {};
    for (const [socket, input] of Object.entries(node.inputs))
      inputs[socket] = isWire(input) ? { ...input, from: pathOf(input.from) } : input;
    if (capabilitiesOf(node).port === 'inputs' && Object.hasOwn(use.inputs, node.name))
      inputs.value = use.inputs[node.name];
    return { ...node, name: pathOf(node.name), inputs };
  });
  // Wires to no socket change no value, but they put the copies upstream of the use, where the probe finds them.
  const results = use.bypass ? [] : portsOf(group, 'outputs').map((port) => pathOf(port.name));
  const joined = { ...use, inputs: { ...use.inputs, ...Object.fromEntries(results.map((from) => [from, { from }])) } };
  return { ...model, nodes: [...model.nodes.map((node) => (node === use ? joined : node)), ...copies] };
}

const opened = memoizeWeak((_: Lowering) => new Map<string, Session>());

/** A session that knows the node at a path, and those beside it. It has the state and the cache of the one that it came from. */
export function sessionFor(session: Session, path = ''): Session {
  if (!path.includes('/')) return session;
  const use = path.slice(0, path.lastIndexOf('/'));
  const known = opened(session.lowering);
  if (!known.has(use)) {
    const outer = sessionFor(session, use);
    const model = openUp(outer, use);
    known.set(use, model === outer.model ? outer : new Session(model, session.runtime).in(session.lowering.state));
  }
  return known.get(use) as Session;
}
