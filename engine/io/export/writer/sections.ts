import { hasScaling, type Model } from '../../../base/model/types.ts';
import { DIMENSIONLESS, sameDimension } from '../../../base/units/dimension.ts';
import { append, groupedBy } from '../../../base/util/lists.ts';
import type { Lowered } from '../../../graph/lowering/instance.ts';
import { capabilitiesOf } from '../../../graph/nodes/catalogue.ts';
import { footerLines } from './footer.ts';
import type { Library } from './library.ts';
import { writeNodes, type LeftOut } from './passes.ts';
import { programOf } from './program.ts';
import type { Block } from './schedule.ts';
import type { SideArray } from './tables.ts';
import type { Target } from './target.ts';
import { comment, commentedOut, plainLines } from './text.ts';
import { wrapStatement } from './wrap.ts';
import type { Writer, WriterOptions } from './writer.ts';

interface Section {
  title?: string;
  blocks: Block[];
  /** Each block shows something, and so has a notebook's cell to itself. */
  shows?: boolean;
}

/** A way in which some nodes' lines may fail or differ, in a sentence or two. */
export interface Caution {
  nodes: string[];
  message: string;
}

export interface Composition {
  sections: Section[];
  arrays: SideArray[];
  leftOut: LeftOut[];
  cautions: Caution[];
}

const hasDimension = ({ value }: Lowered): boolean =>
  value?.kind === 'function' && !sameDimension(value.units ?? DIMENSIONLESS, DIMENSIONLESS);

const linesOf = (blocks: readonly Block[]): string[] => blocks.flatMap(({ lines }) => lines);

/** The coordinates and the groups of some passes, each once. */
function sharedBy(writers: readonly Writer[]): { coordinates: Block; groups: Block[] } {
  const groups = new Map<string, Block>();
  for (const { name, lines, users } of writers.flatMap(({ functions }) => [...functions.values()]))
    if (!groups.has(name)) groups.set(name, { lines, nodes: [...users] });
  const lines = [...new Set(writers.flatMap(({ script }) => script.coordinates))].toSorted();
  // The functions of built-in nodes go by name, whichever is used first.
  const isBuiltIn = ({ nodes }: Block): boolean => writers.some(({ called }) => called.has(nodes[0]));
  const builtIn = [...groups.values()].filter(isBuiltIn).toSorted((a, b) => (a.lines[0] < b.lines[0] ? -1 : 1));
  return {
    coordinates: { lines, nodes: [] },
    groups: [...builtIn, ...[...groups.values()].filter((one) => !isBuiltIn(one))],
  };
}

/** The library's definitions, each with the nodes that need it. Those that only figures need come second. */
function helpersOf(
  library: Library,
  used: ReadonlyMap<string, string>,
  others: readonly Block[],
  figures: readonly Block[],
): [Block[], Block[]] {
  const defined = [...library.definitions].filter(([word]) => used.has(word));
  const blocks = new Map(defined.map(([word, lines]): [string, Block] => [word, { lines, nodes: [] }]));
  for (const { lines, nodes } of [...others, ...figures])
    for (const word of library.neededBy(lines)) blocks.get(word)?.nodes.push(...nodes);
  const early = new Set(library.neededBy(linesOf(others)));
  const where = (isEarly: boolean): Block[] =>
    [...blocks].flatMap(([word, block]) => (early.has(word) === isEarly ? block : []));
  return [where(true), where(false)];
}

/** Why each node is left out, and then the code that only waits for placeholders, so that it is uncommented in one go. */
function leftOutBlocks(leftOut: readonly LeftOut[], codes: readonly string[][]): Block[] {
  const all = leftOut.map((one, i) => ({ ...one, lines: codes[i] }));
  const isWaiting = ({ node, cause, lines }: (typeof all)[number]): boolean => cause !== node && lines.length > 0;
  const explained = groupedBy(
    all.filter((one) => !isWaiting(one)),
    ({ reason }) => reason,
  ).map((alike): Block => {
    const nodes = alike.map(({ node }) => node);
    const why = nodes.length === 1 ? `${nodes[0]} is left out` : `Each of ${nodes.join(', ')} is left out`;
    return { lines: [...comment(`${why}: ${alike[0].reason}.`), ...alike.flatMap(({ lines }) => lines)], nodes };
  });
  const waiting = all.filter(isWaiting).map(({ node, lines }): Block => ({ lines, nodes: [node] }));
  const heading = comment('What follows needs those. Fill them in, and uncomment it.');
  return waiting.length > 0 ? [...explained, { lines: heading, nodes: [] }, ...waiting] : explained;
}

/** How a note starts that holds the "Left out" section of an export that has been read again. */
export const LEFT_OUT_NOTE = 'Left out of the script:\n\n';

/** Such a note has code in it, so its lines are not wrapped. */
const earlierOmissions = ({ text, nodes }: { text: string; nodes: string[] }): Block[] =>
  text
    .slice(LEFT_OUT_NOTE.length)
    .split(/\n{2,}/)
    .filter((paragraph) => paragraph.trim())
    .map((paragraph) => ({ lines: plainLines(paragraph).map(commentedOut), nodes }));

function cautionsOf(
  { analysis, target, options, blocks, cautions, refusals }: Writer,
  ofOrder: readonly [string, string][],
): Caution[] {
  const byMessage = new Map<string, string[]>();
  for (const { node, message, point } of options.problems ?? [])
    if (point && blocks.has(node)) append(byMessage, `The script stops where it evaluates this: ${message}.`, node);
  for (const [node, message] of [...target.cautions(analysis), ...cautions, ...ofOrder])
    if (blocks.has(node)) append(byMessage, message, node);
  for (const [node, message] of refusals) append(byMessage, message, node);
  for (const { instance } of analysis.written) {
    const spelling = target.spellings[instance.call.type];
    if (typeof spelling === 'object' && !blocks.has(instance.owner))
      append(byMessage, spelling.unsupported, instance.owner);
  }
  return [...byMessage].map(([message, nodes]) => ({ nodes: [...new Set(nodes)], message }));
}

/** A model's script in sections, with no title. */
export function compose(model: Model, target: Target, options: WriterOptions): Composition {
  const { library } = target;
  const pass = writeNodes(model, target, options);
  const { writer, filled, leftOut } = pass;
  const own = programOf(pass);
  const footer = target.isReadBack ? footerLines(writer) : [];
  const { coordinates, groups } = sharedBy(filled ? [writer, filled] : [writer]);
  const awaiting = leftOut.map(({ node }): Block => ({ lines: filled?.blocks.get(node) ?? [], nodes: [node] }));
  const others = [coordinates, ...groups, ...own.parameters, ...own.model, ...own.run, ...own.results];
  const invent = (wanted: string): string => writer.script.names.inventGlobal(wanted);
  const all = linesOf([...others, ...own.figures, ...awaiting]);
  const isScaled =
    hasScaling(model) || writer.analysis.written.some(hasDimension) || library.neededBy(all).includes('u');
  const scaling = isScaled ? target.scaling(invent('scaling'), model) : [];
  const aliases = library.aliases([...all, ...scaling], invent);
  const early = [...others, ...awaiting.filter(({ nodes }) => !pass.figures.has(nodes[0]))];
  const [helpers, figureHelpers] = helpersOf(library, aliases, early, own.figures);

  const finished = (lines: readonly string[]): string[] =>
    lines.flatMap((line) => wrapStatement(library.resolve(line, aliases)));
  const omissions = leftOutBlocks(
    leftOut,
    awaiting.map(({ lines }) => finished(lines).map(commentedOut)),
  );
  const texts = model.nodes
    .filter((node) => capabilitiesOf(node).annotation?.encloses === false)
    .map(({ name, settings }) => ({ text: String(settings.text ?? ''), nodes: [name] }));
  const earlier = texts.filter(({ text }) => text.startsWith(LEFT_OUT_NOTE));
  const notes = texts
    .filter((one) => !earlier.includes(one))
    .map(({ text, nodes }) => ({ lines: comment(text), nodes }));
  const cautions = cautionsOf(writer, own.cautions);

  const body: Section[] = [
    { blocks: notes },
    {
      title: 'Cautions',
      blocks: cautions.map(({ nodes, message }) => ({ lines: comment(`${nodes.join(', ')}: ${message}`), nodes })),
    },
    { title: 'Scaling', blocks: [{ lines: scaling, nodes: [] }] },
    { title: 'Functions', blocks: [...helpers, ...groups] },
    { title: 'Parameters', blocks: own.parameters },
    { title: 'Model', blocks: [coordinates, ...own.model] },
    { title: writer.loop ? 'Run' : 'Solve', blocks: own.run },
    { title: 'Results', blocks: own.results },
    { title: 'Figures', blocks: figureHelpers },
    { title: figureHelpers.length > 0 ? undefined : 'Figures', blocks: own.figures, shows: true },
    { title: 'Left out', blocks: [...earlier.flatMap(earlierOmissions), ...omissions] },
    { title: 'For Lithograph', blocks: [{ lines: footer, nodes: [] }] },
  ].map((section) => ({
    ...section,
    blocks: section.blocks.map((block) => ({ ...block, lines: finished(block.lines) })),
  }));
  const sections = [{ blocks: [{ lines: library.imports(aliases), nodes: [] }] }, ...body]
    .map((section) => ({ ...section, blocks: section.blocks.filter(({ lines }) => lines.length > 0) }))
    .filter(({ blocks }) => blocks.length > 0);
  return { sections, arrays: writer.tables.files, leftOut, cautions };
}
