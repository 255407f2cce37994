import { asModelError, ModelError } from '../../../base/model/problem.ts';
import type { Model, ModelNode } from '../../../base/model/types.ts';
import { capabilitiesOf } from '../../../graph/nodes/catalogue.ts';
import { Analysis } from './analysis.ts';
import { isPlain } from './code.ts';
import { Hints } from './hints.ts';
import type { Target } from './target.ts';
import { Writer, type WriterOptions } from './writer.ts';

/** A node that the script does not have, and why. */
export interface LeftOut {
  node: string;
  reason: string;
  /** The node at fault: this one, or one that it needs. */
  cause: string;
}

/** A model's statements, node by node. */
export interface Pass {
  writer: Writer;
  leftOut: LeftOut[];
  parameters: Set<string>;
  figures: Set<string>;
}

const kindOf = ({ lowering }: Analysis, node: ModelNode): string | undefined => {
  const { definition, outputs } = lowering.instanceOf(node, lowering.root);
  return definition ? outputs[0]?.kind : 'unknown';
};

/** Writes every node: meshes first, figures last, and otherwise as the model lists them. */
function writePass(analysis: Analysis, target: Target, options: WriterOptions, hints: Hints): Pass {
  const { model, root } = analysis.lowering;
  const known = hints.count;
  const writer = new Writer(analysis, target, options, hints);
  const ofKind = (test: (kind?: string) => boolean): ModelNode[] =>
    model.nodes.filter((node) => test(kindOf(analysis, node)));
  const figures = options.figures === false ? [] : ofKind((kind) => kind === 'figure');
  const others = ofKind((kind) => kind !== undefined && kind !== 'figure');
  const leftOut: LeftOut[] = [];
  const parameters = new Set<string>();

  for (const node of analysis.order([...ofKind((kind) => kind === 'mesh'), ...others, ...figures])) {
    const instance = writer.instanceOf(node, root);
    try {
      const written = writer.write(instance);
      if (written instanceof ModelError) throw written;
      const [first] = Object.keys(written);
      const code = writer.output(instance, first);
      const isFixed = !instance.definition?.measures && !writer.upkeep.repeated.has(node.name);
      const isParameter = isPlain(code) && instance.outputs.length === 1 && isFixed;
      if (isParameter && analysis.sourcesOf(node.name).every((source) => parameters.has(source)))
        parameters.add(node.name);
    } catch (error) {
      const { message, details } = asModelError(error);
      const cause = details.node ?? node.name;
      leftOut.push({ node: node.name, cause, reason: cause === node.name ? message : `it needs ${cause}` });
    }
  }
  if (hints.count > known) return writePass(analysis, target, options, hints);
  return { writer, leftOut, parameters, figures: new Set(figures.map(({ name }) => name)) };
}

const isUnfilled = (node: ModelNode): boolean =>
  capabilitiesOf(node).isMissing?.(node) === true && (node.settings.kind ?? 'function') === 'function';

/** What would be written if the placeholders were filled in, so that the user can do so and uncomment their users. */
function whenFilled(model: Model, target: Target, options: WriterOptions, hints: Hints): Writer | undefined {
  const unfilled = model.nodes.filter(isUnfilled);
  if (unfilled.length === 0) return undefined;
  // Any function will do to stand in, as its own line is not kept.
  const nodes = model.nodes.map((node) =>
    isUnfilled(node) ? { ...node, type: 'safeMaths', inputs: { value: 1 } } : node,
  );
  const { writer } = writePass(new Analysis({ ...model, nodes }, options, target.hasOneInput), target, options, hints);
  for (const { name } of unfilled) writer.blocks.set(name, [`${name} = ${target.blank}`]);
  return writer;
}

export function writeNodes(model: Model, target: Target, options: WriterOptions): Pass & { filled?: Writer } {
  const hints = new Hints();
  const filled = whenFilled(model, target, options, hints);
  return { ...writePass(new Analysis(model, options, target.hasOneInput), target, options, hints), filled };
}
