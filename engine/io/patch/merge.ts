// Takes a new reading of a model's script, and keeps what has been done to the model since the last.
import { isLiteral, wiresInto, type Model, type ModelNode, type Source, type Term } from '../../base/model/types.ts';
import { boundsOf, boxOf, GAP, nearestSpot } from '../../graph/edit/boxes.ts';
import { capabilitiesOf, definitionOf } from '../../graph/nodes/catalogue.ts';
import { bytesOfSource } from '../open/source.ts';
import { addressOf, bodyOf, changesBetween, isForThePage, isSame, partOf, withChange } from './changes.ts';
import { cellsIn } from './file.ts';
import { isIn, SCALING } from './meaning.ts';

const isAnnotation = (node: ModelNode): boolean => capabilitiesOf(node).annotation !== undefined;
const isFigure = ({ type }: ModelNode): boolean => definitionOf(type)?.family === 'Figure';
const byName = (nodes: readonly ModelNode[]): Map<string, ModelNode> => new Map(nodes.map((node) => [node.name, node]));

/** Nodes stand where they stood, and figures in their order. A new node goes beside one that it is wired to. */
function laidOutAs(ours: Model, nodes: readonly ModelNode[]): ModelNode[] {
  const [own, read] = [ours.nodes.filter((node) => !isAnnotation(node)), ours.source?.nodes ?? []].map(byName);
  const placed = byName(
    nodes.flatMap((node) => {
      const old = own.get(node.name);
      if (!old) return [];
      const { note } = old.note === read.get(node.name)?.note ? node : old;
      return isSame(bodyOf(old), bodyOf(node)) && note === old.note ? old : { ...node, position: old.position, note };
    }),
  );
  for (const node of nodes.filter(({ name }) => !placed.has(name))) {
    const boxes = [...placed.values()].map((other) => boxOf(other, ours));
    const box = boxOf(node, ours);
    const [source] = wiresInto(node).flatMap(({ from }) => placed.get(from) ?? []);
    const user = [...placed.values()].find((other) => wiresInto(other).some(({ from }) => from === node.name));
    if (user) Object.assign(box, { x: user.position.x - box.width - GAP.x, y: user.position.y });
    else if (source)
      Object.assign(box, { x: source.position.x + boxOf(source, ours).width + GAP.x, y: source.position.y });
    else if (boxes.length > 0) Object.assign(box, { x: boundsOf(boxes).x, y: boundsOf(boxes).y });
    placed.set(node.name, { ...node, position: nearestSpot({ model: ours, nodes: [...placed.values()] }, box) });
  }
  const figures = [...new Set([...own.keys(), ...placed.keys()])]
    .flatMap((name) => placed.get(name) ?? [])
    .filter(isFigure);
  return [
    ...nodes.map((node) => (isFigure(node) ? figures.shift() : placed.get(node.name)) as ModelNode),
    ...ours.nodes.filter((node) => isAnnotation(node) && !placed.has(node.name)),
  ];
}

export interface Merged {
  model: Model;
  /** What both have changed, each in its own way. */
  conflicts: string[];
}

/** A three-way merge, whose base is the reading that `ours` has as its source. `winner` settles the conflicts. */
export function mergeReading(ours: Model, theirs: Model, winner: 'page' | 'script' = 'page'): Merged {
  const base = ours.source as Source;
  const conflicts: string[] = [];
  let nodes = theirs.nodes.filter((node) => !isAnnotation(node));
  const read = byName(nodes);
  const edits = changesBetween(
    base.nodes,
    ours.nodes.filter((node) => !isAnnotation(node)),
  );
  for (const change of edits) {
    const node = read.get(change.name);
    const hasPart = !change.part || (node?.type === change.before?.type && isSame(node?.rows, change.before?.rows));
    const isUntouched = hasPart && isSame(partOf(node, change), partOf(change.before, change));
    if (isUntouched || (hasPart && isForThePage(change))) nodes = withChange(nodes, change);
    else if (!isForThePage(change) && !(hasPart && isIn(theirs, change))) {
      const [own, other] = [change.after, node].map((each) => partOf(each, change) as Term | undefined);
      const values = isLiteral(own) && isLiteral(other) ? ` (${own} in the page, and ${other} in the script)` : '';
      conflicts.push(addressOf(change) + values);
      if (winner === 'page') nodes = withChange(nodes, hasPart ? change : { ...change, part: undefined });
    }
  }
  const isRescaled = !isSame(ours.scaling, base.scaling);
  const isDisputed = isRescaled && ![base.scaling, ours.scaling].some((scaling) => isSame(scaling, theirs.scaling));
  if (isDisputed) conflicts.push(SCALING);
  const scaling = isRescaled && !(isDisputed && winner === 'script') ? ours.scaling : theirs.scaling;
  const model = { ...ours, scaling, data: { ...theirs.data, ...ours.data } };
  return { model: { ...model, nodes: laidOutAs(model, nodes), source: theirs.source }, conflicts };
}

/** The statement that makes a new reading look half typed: it is not Python, or it leaves a value unknown. */
export function unfinishedIn(after: Source, before: Source): Source['skipped'][number] | undefined {
  const [unread, known] = [after, before].map((source) => {
    const lines = new Map(
      cellsIn(source.name, bytesOfSource(source)).map(({ cell, code }) => [cell, code.split('\n')]),
    );
    const statements = source.skipped.filter(({ code }) => code !== 'passed-over');
    return new Map(statements.map((statement) => [statement, lines.get(statement.cell)?.[statement.line - 1]]));
  });
  const old = new Set(known.values());
  const fresh = [...unread].flatMap(([statement, text]) => (old.has(text) ? [] : statement));
  const unknowns = ({ nodes }: Source): number => nodes.filter((node) => capabilitiesOf(node).isMissing?.(node)).length;
  return fresh.find(({ code }) => code === 'syntax') ?? (unknowns(after) > unknowns(before) ? fresh[0] : undefined);
}
