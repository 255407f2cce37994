import { asModelError, ModelError } from '../../model/problem.ts';
import type { Model, ModelNode } from '../../model/types.ts';
import { isPlain } from './code.ts';
import { scalingLines } from './literal.ts';
import { Imports } from './names.ts';
import { Survey } from './survey.ts';
import type { SideArray } from './tables.ts';
import { comment, commentedOut } from './text.ts';
import { wrapStatement } from './wrap.ts';
import { Writer } from './writer.ts';

/** Lines that belong together, and the nodes that they are of. */
export interface Block {
  lines: string[];
  nodes: string[];
}

export interface Section {
  title?: string;
  blocks: Block[];
}

/** A node that the script does not have, and why. */
export interface LeftOut {
  node: string;
  reason: string;
}

export interface Composition {
  sections: Section[];
  arrays: SideArray[];
  leftOut: LeftOut[];
}

const kindOf = ({ lowering }: Survey, node: ModelNode): string | undefined => {
  const { definition, outputs } = lowering.instanceOf(node, lowering.root);
  return definition ? outputs[0]?.kind : 'unknown';
};

interface Draft {
  writer: Writer;
  leftOut: LeftOut[];
  parameters: Set<string>;
  figures: Set<string>;
}

/** Writes every node: meshes first, figures last, and otherwise as the model lists them. */
function draft(survey: Survey, withFigures: boolean, stem: string, lessons = new Set<string>()): Draft {
  const { model, root } = survey.lowering;
  const known = lessons.size;
  const writer = new Writer(survey, stem, lessons);
  const ofKind = (test: (kind?: string) => boolean): ModelNode[] =>
    model.nodes.filter((node) => test(kindOf(survey, node)));
  const figures = withFigures ? ofKind((kind) => kind === 'figure') : [];
  const others = ofKind((kind) => kind !== undefined && kind !== 'figure');
  const leftOut: LeftOut[] = [];
  const parameters = new Set<string>();

  for (const node of survey.order([...ofKind((kind) => kind === 'mesh'), ...others, ...figures])) {
    const instance = writer.instanceOf(node, root);
    const { family, title, python } = instance.definition ?? {};
    if (family === 'Figure' && !python) {
      const remark = `${node.name} is a ${title?.toLowerCase()}, which underworld.visualisation does not draw.`;
      writer.blocks.set(node.name, comment(remark));
      continue;
    }
    try {
      const written = writer.write(instance);
      if (written instanceof ModelError) throw written;
      const [first] = Object.keys(written);
      const code = writer.output(instance, first);
      const isParameter = isPlain(code) && instance.outputs.length === 1 && family !== 'Measure';
      if (isParameter && survey.sourcesOf(node.name).every((source) => parameters.has(source)))
        parameters.add(node.name);
    } catch (error) {
      const { message, details } = asModelError(error);
      const isOwn = (details.node ?? node.name) === node.name;
      leftOut.push({ node: node.name, reason: isOwn ? message : `it needs ${details.node}` });
    }
  }
  if (lessons.size > known) return draft(survey, withFigures, stem, lessons);
  return { writer, leftOut, parameters, figures: new Set(figures.map(({ name }) => name)) };
}

const isUnfilled = ({ type, inputs, settings }: ModelNode): boolean =>
  type === 'placeholder' && inputs.value === undefined && (settings.kind ?? 'function') === 'function';

/** What would be written of the nodes that wait for a placeholder, so that the user can fill it in and uncomment them. */
function awaitingPlaceholders(model: Model, withFigures: boolean, stem: string): Map<string, string[]> {
  const unfilled = model.nodes.filter(isUnfilled);
  if (unfilled.length === 0) return new Map();
  // Any function will do to stand in, as its own line is not kept.
  const nodes = model.nodes.map((node) =>
    isUnfilled(node) ? { ...node, type: 'safeMaths', inputs: { value: 1 } } : node,
  );
  const { blocks } = draft(new Survey({ ...model, nodes }), withFigures, stem).writer;
  for (const { name } of unfilled) blocks.set(name, [`${name} = fn.Function.convert(...)`]);
  return blocks;
}

/** A model's script in sections, with no title. */
export function compose(model: Model, withFigures: boolean, stem: string): Composition {
  const { writer, leftOut, parameters, figures } = draft(new Survey(model), withFigures, stem);
  const { names, coordinates } = writer.script;
  const written = [...writer.blocks].map(([node, lines]): Block => ({ lines, nodes: [node] }));
  const rest = written.filter(({ nodes }) => !parameters.has(nodes[0]));
  const firstFigure = rest.findLastIndex(({ nodes }) => !figures.has(nodes[0])) + 1;
  const definitions = writer.definitions.all.map(({ lines, users }): Block => ({ lines, nodes: [...users] }));
  const imports = new Imports(
    [...coordinates, ...[...definitions, ...written].flatMap(({ lines }) => lines)],
    names,
    Object.keys(model.scaling).length > 0,
  );

  const awaiting = awaitingPlaceholders(model, withFigures, stem);
  const finished = (lines: readonly string[]): string[] =>
    lines.flatMap((line) => wrapStatement(imports.resolve(line)));
  const apologies = leftOut.map(({ node, reason }) => {
    const code = finished(awaiting.get(node) ?? []).map(commentedOut);
    return { lines: [...comment(`${node} is left out: ${reason}.`), ...code], nodes: [node] };
  });
  const notes = model.nodes
    .filter(({ type }) => type === 'note')
    .map(({ name, settings }) => ({ lines: comment(String(settings.text ?? '')), nodes: [name] }));
  const scaling = imports.has('u') ? scalingLines(names.inventGlobal('scaling'), model) : [];

  const sections: Section[] = [
    { blocks: [{ lines: imports.lines, nodes: [] }], isFinished: true },
    { blocks: notes },
    { title: 'Scaling', blocks: [{ lines: scaling, nodes: [] }] },
    { blocks: definitions },
    { title: 'Parameters', blocks: written.filter(({ nodes }) => parameters.has(nodes[0])) },
    { title: 'Model', blocks: [{ lines: coordinates, nodes: [] }, ...rest.slice(0, firstFigure)] },
    { title: 'Figures', blocks: rest.slice(firstFigure) },
    { title: 'Left out', blocks: apologies },
  ].map(({ title, blocks, isFinished }) => ({
    title,
    blocks: blocks
      .filter(({ lines }) => lines.length > 0)
      .map((block) => (isFinished ? block : { ...block, lines: finished(block.lines) })),
  }));
  return { sections: sections.filter(({ blocks }) => blocks.length > 0), arrays: writer.tables.files, leftOut };
}
