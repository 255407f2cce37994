import { asModelError, ModelError } from '../../../base/model/problem.ts';
import type { Model, ModelNode } from '../../../base/model/types.ts';
import { isPlain } from './code.ts';
import { Lessons } from './lessons.ts';
import { Survey } from './survey.ts';
import { Writer } from './writer.ts';
import type { WriteOptions } from './writing.ts';

/** A node that the script does not have, and why. */
export interface LeftOut {
  node: string;
  reason: string;
  /** The node at fault: this one, or one that it needs. */
  cause: string;
}

/** A model's statements, node by node. */
export interface Draft {
  writer: Writer;
  leftOut: LeftOut[];
  parameters: Set<string>;
  figures: Set<string>;
}

const kindOf = ({ lowering }: Survey, node: ModelNode): string | undefined => {
  const { definition, outputs } = lowering.instanceOf(node, lowering.root);
  return definition ? outputs[0]?.kind : 'unknown';
};

/** Writes every node: meshes first, figures last, and otherwise as the model lists them. */
function draft(survey: Survey, options: WriteOptions, lessons: Lessons): Draft {
  const { model, root } = survey.lowering;
  const known = lessons.count;
  const writer = new Writer(survey, options, lessons);
  const ofKind = (test: (kind?: string) => boolean): ModelNode[] =>
    model.nodes.filter((node) => test(kindOf(survey, node)));
  const figures = options.figures === false ? [] : ofKind((kind) => kind === 'figure');
  const others = ofKind((kind) => kind !== undefined && kind !== 'figure');
  const leftOut: LeftOut[] = [];
  const parameters = new Set<string>();

  for (const node of survey.order([...ofKind((kind) => kind === 'mesh'), ...others, ...figures])) {
    const instance = writer.instanceOf(node, root);
    try {
      const written = writer.write(instance);
      if (written instanceof ModelError) throw written;
      const [first] = Object.keys(written);
      const code = writer.output(instance, first);
      const isParameter = isPlain(code) && instance.outputs.length === 1 && instance.definition?.family !== 'Measure';
      if (isParameter && survey.sourcesOf(node.name).every((source) => parameters.has(source)))
        parameters.add(node.name);
    } catch (error) {
      const { message, details } = asModelError(error);
      const cause = details.node ?? node.name;
      leftOut.push({ node: node.name, cause, reason: cause === node.name ? message : `it needs ${cause}` });
    }
  }
  if (lessons.count > known) return draft(survey, options, lessons);
  return { writer, leftOut, parameters, figures: new Set(figures.map(({ name }) => name)) };
}

const isUnfilled = ({ type, inputs, settings }: ModelNode): boolean =>
  type === 'placeholder' && inputs.value === undefined && (settings.kind ?? 'function') === 'function';

/** What would be written if the placeholders were filled in, so that the user can do so and uncomment their users. */
function whenFilled(model: Model, options: WriteOptions, lessons: Lessons): Writer | undefined {
  const unfilled = model.nodes.filter(isUnfilled);
  if (unfilled.length === 0) return undefined;
  // Any function will do to stand in, as its own line is not kept.
  const nodes = model.nodes.map((node) =>
    isUnfilled(node) ? { ...node, type: 'safeMaths', inputs: { value: 1 } } : node,
  );
  const { writer } = draft(new Survey({ ...model, nodes }, options.figures), options, lessons);
  for (const { name } of unfilled) writer.blocks.set(name, [`${name} = fn.Function.convert(...)`]);
  return writer;
}

export function draftOf(model: Model, options: WriteOptions): Draft & { filled?: Writer } {
  const lessons = new Lessons();
  const filled = whenFilled(model, options, lessons);
  return { ...draft(new Survey(model, options.figures), options, lessons), filled };
}
