import { checkLimit, LIMITS } from '../../base/model/limits.ts';
import { ModelError } from '../../base/model/problem.ts';
import type { Call, Group, Model, ModelNode } from '../../base/model/types.ts';
import { upstreamOf } from '../../base/model/upstream.ts';
import { dependenciesFirst } from '../../base/util/order.ts';
import { defineNode, type Socket } from '../declaration/definition.ts';
import { chosenKind } from '../declaration/values.ts';

const KINDS = ['function', 'mesh', 'indexSet', 'swarm', 'figure'] as const;
const PORTS = { inputs: 'groupInput', outputs: 'groupOutput' };
const KIND_SETTING = { kind: { kind: 'choice', label: 'Kind', options: KINDS, default: 'function' } } as const;

const nameOfGroup = ({ settings }: Call): string => (typeof settings?.group === 'string' ? settings.group : '');

export const groupOf = (call: Call, model: Model): Group | undefined =>
  call.type === 'group' ? model.groups.find(({ name }) => name === nameOfGroup(call)) : undefined;

/** A group's input or output nodes, which are its sockets in this order. */
export const portsOf = (group: Group | undefined, side: keyof typeof PORTS): ModelNode[] =>
  group?.nodes.filter(({ type }) => type === PORTS[side]) ?? [];

/** The groups that some nodes use, directly or not, innermost first. */
export function groupsUsedBy(nodes: readonly Call[], model: Model): Group[] {
  const usedBy = (users: readonly Call[]): Group[] => users.flatMap((node) => groupOf(node, model) ?? []);
  return dependenciesFirst(usedBy(nodes), (group) => usedBy(group.nodes));
}

const sizes = new WeakMap<Group, { groups: Group[]; size: number }>();

/** How many nodes the last of some groups comes to, counted without expanding it. Each follows those that it uses. */
function expandedSize(groups: readonly Group[], model: Model): number {
  const known = (each: Group | undefined): number | undefined => {
    const found = each && sizes.get(each);
    return found?.groups === model.groups ? found.size : undefined;
  };
  for (const each of groups.filter((own) => known(own) === undefined)) {
    const needed = upstreamOf(each.nodes, portsOf(each, 'outputs')).filter(({ type }) => type !== PORTS.inputs);
    const size = needed.reduce((sum, node) => sum + 1 + ((node.bypass ? 0 : known(groupOf(node, model))) ?? 0), 0);
    sizes.set(each, { groups: model.groups, size });
  }
  return known(groups.at(-1)) ?? 0;
}

const group = defineNode({
  type: 'group',
  title: 'Group',
  family: 'Layout',
  help: 'A graph of its own, used as one node. All uses of a group change together.',
  hidden: true,
  subgraph: nameOfGroup,
  settings: { group: { kind: 'text', label: 'Group', default: '' } },
  inputs: (call, { model }) =>
    portsOf(groupOf(call, model), 'inputs').map((port): Socket => ({
      name: port.name,
      kind: chosenKind(port, KINDS),
      follows: 'the default in the group',
      default: typeof port.inputs.value === 'object' ? undefined : port.inputs.value,
    })),
  outputs: (call, { model }) =>
    portsOf(groupOf(call, model), 'outputs').map((port) => ({ name: port.name, kind: chosenKind(port, KINDS) })),
  expand({ call, model }) {
    const used = groupOf(call, model) as Group;
    const inner = groupsUsedBy(used.nodes, model);
    if (inner.includes(used)) throw new ModelError(`the group ${used.name} is used inside itself`);
    checkLimit(expandedSize([...inner, used], model), LIMITS.expandedNodes, 'nodes once its groups are expanded');
    return {
      nodes: used.nodes.filter(({ type }) => type !== PORTS.inputs),
      outputs: Object.fromEntries(portsOf(used, 'outputs').map(({ name }) => [name, { from: name }])),
    };
  },
});

const port = (side: keyof typeof PORTS, title: string, help: string): ReturnType<typeof defineNode> =>
  defineNode({
    type: PORTS[side],
    title,
    family: 'Layout',
    help,
    hidden: true,
    port: side,
    settings: KIND_SETTING,
    inputs: (call) => [
      { name: 'value', label: side === 'inputs' ? 'default' : 'value', kind: chosenKind(call, KINDS) },
    ],
    outputs: (call) => [{ name: 'value', kind: chosenKind(call, KINDS) }],
    lower(context) {
      const { kind } = context.settings;
      return kind === 'function' ? context.fn('value') : context.get('value', kind);
    },
  });

export const groupNodes = [
  group,
  port('inputs', 'Group input', 'A socket of the group, under this name.'),
  port('outputs', 'Group output', 'An output of the group, under this name.'),
];
