// The graph that the canvas shows: the model's own, or that of the group that has been entered.
import { useMemo } from 'react';
import { changeSetting, graphOf, nodeIn, renameNode, type Graph } from '../../engine/web/graph.ts';
import type { Json, ModelNode } from '../../engine/web/model.ts';
import { currentModel, edit, useDocument } from './document.ts';
import { insideOf, useView } from './view.ts';

const enteredGroup = (): string | undefined => useView.getState().groupPath.at(-1);

export const useEnteredGroup = (): string | undefined => useView(({ groupPath }) => groupPath.at(-1));

export const currentGraph = (): Graph => graphOf(currentModel(), enteredGroup());

export function useGraph(): Graph {
  const model = useDocument((state) => state.model);
  const group = useEnteredGroup();
  return useMemo(() => graphOf(model, group), [model, group]);
}

const indexes = new WeakMap<readonly ModelNode[], Map<string, ModelNode>>();

/** Made once for each version, since every node on the canvas looks itself up after every edit. */
export function indexOf({ nodes }: Graph): ReadonlyMap<string, ModelNode> {
  const index = indexes.get(nodes) ?? new Map(nodes.map((node) => [node.name, node]));
  indexes.set(nodes, index);
  return index;
}

/** One node of the graph. Edits of other nodes do not render the caller again. */
export function useNode(name: string | undefined): ModelNode | undefined {
  const group = useEnteredGroup();
  return useDocument(({ model }) => (name === undefined ? undefined : indexOf(graphOf(model, group)).get(name)));
}

/** Like `edit`. It hands on what `change` gives, which must not be a part of the draft. */
export function editGraph<Result>(change: (graph: Graph) => Result): Result {
  let result: Result | undefined;
  edit((draft) => (result = change(graphOf(draft, enteredGroup()))));
  return result as Result;
}

export const editNode = (name: string, change: (node: ModelNode) => void): void =>
  editGraph((graph) => void change(nodeIn(graph, name)));

export const editSetting = (name: string, key: string, value: Json): void =>
  editGraph((graph) => changeSetting(graph, name, key, value));

/** Renames a node, and whatever in the view refers to it. */
export function rename(name: string, wanted: string): void {
  const view = useView.getState();
  const { selection, preview, probe } = view;
  editGraph((graph) => renameNode(graph, name, wanted));
  const [before, after] = [name, wanted].map((each) => insideOf(view) + each);
  const follow = (path: string): string =>
    `${path}/`.startsWith(`${before}/`) ? after + path.slice(before.length) : path;
  const particle = probe?.particle && { ...probe.particle, swarm: follow(probe.particle.swarm) };
  useView.setState({
    selection: selection.map((other) => (other === name ? wanted : other)),
    preview: preview && { ...preview, node: follow(preview.node) },
    probe: probe && { ...probe, figure: probe.figure && follow(probe.figure), particle },
  });
}
