import { buildModel, wire, type NodeSketch } from '../../base/model/build.ts';
import { parseModel, serialiseModel } from '../../base/model/file.ts';
import { AXES, nameRefusal } from '../../base/model/names.ts';
import { ModelError } from '../../base/model/problem.ts';
import { inRow, wiresInto, type Model, type ModelNode } from '../../base/model/types.ts';
import { suggestion } from '../../base/util/suggest.ts';
import { socketsOf } from '../../graph/lowering/sockets.ts';
import { capabilitiesOf, CATALOGUE, definitionOf } from '../../graph/nodes/catalogue.ts';

/** A saved model keeps what it does not know, for a later release. In a program, that is a slip which would pass unseen. */
function refuseSlips(node: ModelNode, model: Model, names: readonly string[]): void {
  function refuseUnknown(given: readonly string[], known: readonly string[], lacking: string): void {
    const slip = given.find((name) => !known.includes(name));
    if (slip !== undefined) throw new ModelError(`${node.name}: ${lacking} ${slip}${suggestion(slip, known)}`);
  }
  refuseUnknown(
    [node.type],
    CATALOGUE.map(({ type }) => type),
    'there is no type of node named',
  );

  const definition = definitionOf(node.type);
  const ofRows = (node.rows ?? []).flatMap((row, place) =>
    Object.keys(definition?.rowSettings?.(place) ?? {}).map((name) => inRow(name, row)),
  );
  refuseUnknown(
    Object.keys(node.settings),
    [...Object.keys(definition?.settings ?? {}), ...ofRows],
    'it has no setting named',
  );
  refuseUnknown(
    Object.keys(node.inputs),
    socketsOf(node, model).inputs.map(({ name }) => name),
    'it has no input named',
  );
  const sources = wiresInto(node).map(({ from }) => from);
  refuseUnknown(sources, names, 'there is no node named');
}

/** A model from a program's nodes. As in the editor's quick add, a formula's names are wired from the nodes that have them. */
export function modelFrom(sketches: Record<string, NodeSketch>): Model {
  const model = buildModel(sketches);
  const names = Object.keys(sketches);
  for (const node of model.nodes) {
    const refusal = nameRefusal(node.name);
    if (refusal) throw new ModelError(`a node cannot be named "${node.name}": ${refusal}`);
    refuseSlips(node, model, names);
    if (!capabilitiesOf(node).formula) continue;
    for (const { name } of socketsOf(node, model).inputs)
      if (Object.hasOwn(sketches, name) && name !== node.name && !AXES.includes(name)) node.inputs[name] ??= wire(name);
  }
  // Passing through the saved form copies it, and checks it as a file would be checked.
  return parseModel(serialiseModel(model));
}
