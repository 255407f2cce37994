import { checkLimit, LIMITS } from '../../../base/model/limits.ts';
import { moveVerticalToMesh } from '../../../base/model/saved/migrations/version-2.ts';
import { emptyModel, isWire, type Input, type Model, type ModelNode } from '../../../base/model/types.ts';
import { dependenciesFirst } from '../../../base/util/order.ts';
import { layOutInSections } from '../../../graph/edit/sections.ts';
import { socketsOf } from '../../../graph/lowering/sockets.ts';
import { capabilitiesOf, firstSource, isVariable } from '../../../graph/nodes/catalogue.ts';
import type { Footer } from '../../export/writer/footer.ts';
import type { SceneContext } from '../core/context.ts';
import { markUnlinked } from '../core/links.ts';
import { isConditional } from '../core/terms.ts';
import { groupAsWritten, withLimitsApart, withoutMadeUp } from '../exported/graph.ts';
import { applyFooter } from '../exported/settings.ts';
import type { Scope } from '../interpreter/frame.ts';
import { withActions } from './actions.ts';
import { nodesOf } from './nodes.ts';
import { rootsOf } from './roots.ts';
import { simplify } from './simplify.ts';
import { pinParameters } from './sliders.ts';
import { titleFigures } from './titles.ts';

/** An unwired socket means the first mesh or swarm, so the wires from those can go. */
function dropUsualWires(model: Model): void {
  const firsts = { mesh: firstSource(model, 'mesh')?.name, swarm: firstSource(model, 'swarm')?.name };
  for (const node of model.nodes) {
    for (const { name, kind, optional } of socketsOf(node, model).inputs) {
      const input = node.inputs[name];
      const first = kind === 'swarm' ? firsts.swarm : kind === 'mesh' || kind === 'place' ? firsts.mesh : undefined;
      if (!optional && isWire(input) && input.from === first) delete node.inputs[name];
    }
  }
}

/** A figure of a material index names its values after the Constants that were stored in it. */
function nameMaterials({ nodes }: Model): void {
  const byName = new Map(nodes.map((node) => [node.name, node]));
  const sourceOf = (input: Input | undefined): ModelNode | undefined =>
    isWire(input) ? byName.get(input.from) : undefined;
  const choicesOf = (node: ModelNode): ModelNode[] =>
    Object.entries(isConditional(node) || capabilitiesOf(node).formula ? node.inputs : {}).flatMap(([socket, input]) =>
      socket.startsWith('when') ? [] : (sourceOf(input) ?? []),
    );
  for (const figure of nodes.filter((node) => capabilitiesOf(node).drawsScalar && node.inputs.swarm)) {
    const variable = sourceOf(figure.inputs.value);
    const choice =
      variable && isVariable(variable) && variable.settings.type === 'int' && sourceOf(variable.inputs.value);
    const indices = dependenciesFirst(choice ? [choice] : [], choicesOf).filter(
      (node) => capabilitiesOf(node).literal && node.settings.type === 'int',
    );
    const names = indices.map(({ name, inputs }) => `${String(inputs.value)}: ${name.replace(/(?<=.)_?index$/i, '')}`);
    if (names.length > 0) figure.settings.names = [...new Set(names)];
  }
}

/** The model that a script has set up. `scopes` hold its names, the top-level ones first. */
export function modelOf(
  ctx: SceneContext,
  scopes: readonly Scope[],
  losses: Parameters<typeof markUnlinked>[0],
  footer?: Footer,
): Model {
  const { data, scaling } = ctx.evaluator.model;
  const all = rootsOf(ctx, scopes, footer && !footer.lacksFigures);
  const own = footer ? withLimitsApart(withoutMadeUp(all, footer), ctx.timeline.run?.choice) : all;
  const roots = simplify(withActions(ctx, own), ctx.evaluator, !footer);
  if (footer) groupAsWritten(roots, footer);
  const nodes = nodesOf(roots);
  checkLimit(nodes.length, LIMITS.graphNodes, 'nodes');
  const settings = nodes.flatMap((node) => Object.values(node.settings));
  const keys = new Set(settings.map((setting) => (setting as { data?: string } | null)?.data));
  const model: Model = {
    ...emptyModel(),
    nodes,
    scaling: ctx.hasUnits ? scaling : {},
    data: Object.fromEntries(Object.entries(data).filter(([key]) => keys.has(key))),
  };
  moveVerticalToMesh(nodes);
  markUnlinked(losses, nodes);
  nameMaterials(model);
  titleFigures(nodes);
  if (footer) applyFooter(model, footer, new Set(roots.map(({ name }) => name)));
  else pinParameters(model);
  dropUsualWires(model);
  return { ...model, nodes: layOutInSections(model.nodes, model) };
}
