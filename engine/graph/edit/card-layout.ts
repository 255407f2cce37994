import { toName } from '../../base/model/names.ts';
import {
  isCall,
  isLiteral,
  isWire,
  type Call,
  type Json,
  type Model,
  type ModelNode,
  type Wire,
} from '../../base/model/types.ts';
import { clampTo } from '../../base/util/numbers.ts';
import type { NodeDefinition, NodeSocket } from '../declaration/definition.ts';
import { settingsOf, type Setting } from '../declaration/settings.ts';
import { socketsOf } from '../lowering/sockets.ts';
import { capabilitiesOf, definitionOf } from '../nodes/catalogue.ts';

/** In pixels. The canvas's style sheet agrees, and a browser test holds it to that. */
export const CHARACTER = 6.4;
export const CODE_CHARACTER = 6.7;
/** Room for what an empty socket means, such as "coordinate". */
const PLACEHOLDER = 54;
/** A node with more empty optional sockets than this folds them away. */
const MOST_EMPTY = 3;
/** In characters. */
const LONGEST_BESIDE_LABEL = 20;

/** What the canvas shows of a node. */
export interface CardLayout {
  definition?: NodeDefinition;
  /** Beside the name, unless the name says as much. */
  caption: string;
  width: number;
  /** Fields line up after the longest label. */
  labelWidth: number;
  inputs: NodeSocket[];
  /** Names of the inputs that show only on request. */
  folded: string[];
  /** Inputs that it holds, but has no socket for. */
  strays: string[];
  /** A single output stands on the header, and several have a line each. */
  outputs: NodeSocket[];
  settings: { name: string; setting: Setting; value: Json }[];
  /** Its one setting stands in place of the label of its one socket, as a Constant's type does. */
  isOneLine: boolean;
}

export const titleOf = (call: Call): string =>
  capabilitiesOf(call).subgraph?.(call) || (definitionOf(call.type)?.title ?? call.type);

/** What a new node is called, before any number. */
export const defaultName = (call: Call): string => toName(titleOf(call).toLowerCase());

/** Whether a setting takes the whole width of a node, below its label. */
export const isWide = ({ kind }: Setting): boolean => ['formula', 'paragraph', 'table', 'texts'].includes(kind);

/** A long choice, such as a flow law, says what it is, and needs its label's room. */
export const isLongChoice = ({ setting, value }: CardLayout['settings'][number]): boolean =>
  setting.kind === 'choice' && String(value).length > LONGEST_BESIDE_LABEL;

const longest = (texts: readonly string[]): number => texts.reduce((most, { length }) => Math.max(most, length), 0);

/** What a wired socket shows in place of a number. */
export const sourceLabel = ({ from, output }: Wire): string => (output === undefined ? from : `${from}.${output}`);

function widthsOf(
  node: ModelNode,
  layout: Omit<CardLayout, 'width' | 'labelWidth'>,
): Pick<CardLayout, 'width' | 'labelWidth'> {
  const { caption, inputs, outputs, settings, isOneLine } = layout;
  const narrow = settings.filter(({ setting }) => !isWide(setting));
  const labels = [...inputs, ...narrow.map(({ setting }) => setting)].map(({ label }) => label);
  const labelWidth = Math.min(130, Math.ceil(4 + 5.6 * longest(labels)));
  const numbers = inputs.map(({ name, default: usual }) => node.inputs[name] ?? usual).filter(isLiteral);
  const sources = inputs.flatMap(({ name, label }) => {
    const input = node.inputs[name];
    return isWire(input) && input.from !== label ? [sourceLabel(input)] : [];
  });
  const beforeField = (isOneLine ? 60 : labelWidth) + (layout.definition?.branches ? 66 : 34);
  const lines = [
    layout.definition?.measures ? 200 : 0,
    (node.note ? 66 : 50) + 7 * node.name.length + 5.4 * caption.length,
    50 + CHARACTER * longest(outputs.map(({ label }) => label)),
    Math.min(280, beforeField + CHARACTER * Math.max(6, longest(numbers.map(String)))),
    beforeField + 5.8 * longest(sources),
    inputs.some(({ name, default: usual }) => isCall(node.inputs[name] ?? usual)) ? beforeField + PLACEHOLDER : 0,
    ...narrow.map((each) => {
      const length = typeof each.value === 'string' ? each.value.length : 0;
      return 46 + (isLongChoice(each) ? 5.2 * length : labelWidth + 5.6 * Math.min(length, LONGEST_BESIDE_LABEL));
    }),
    ...settings
      .filter(({ setting }) => isWide(setting))
      .map(({ setting, value }) =>
        setting.kind === 'formula' ? clampTo(30 + CODE_CHARACTER * String(value).length, 160, 280) : 200,
      ),
  ];
  // In steps, so that a node does not twitch as a number is typed.
  return { width: clampTo(20 * Math.ceil(Math.max(...lines) / 20), 140, 320), labelWidth };
}

/** A Constant or a Formula is plain to see. */
const captionOf = (node: ModelNode): string =>
  capabilitiesOf(node).literal || capabilitiesOf(node).formula ? '' : titleOf(node);

export function cardLayoutOf(node: ModelNode, model: Model): CardLayout {
  const definition = definitionOf(node.type);
  const { inputs: all, outputs } = socketsOf(node, model);
  const inputs = all.filter(({ name, offNode }) => !offNode || name in node.inputs);
  const values: Record<string, Json> = settingsOf(definition?.settings, node);
  const empty = inputs.filter(({ name, optional }) => optional && name !== 'otherwise' && !(name in node.inputs));
  // The node keeps its first line, which is what it is there for, and each row keeps one to hold it by.
  const foldable = empty.filter((socket) => socket !== inputs.find(({ row }) => !socket.row || row === socket.row));
  const declared = new Set(inputs.map(({ name }) => name));
  const layout = {
    definition,
    caption: node.name.replace(/_\d+$/, '') === defaultName(node) ? (definition?.symbol ?? '') : captionOf(node),
    inputs,
    folded: foldable.length > MOST_EMPTY ? foldable.map(({ name }) => name) : [],
    strays: Object.keys(node.inputs).filter(
      (name) => !declared.has(name) && (!definition || isWire(node.inputs[name])),
    ),
    outputs,
    isOneLine: definition?.literal !== undefined,
    settings: Object.entries(definition?.settings ?? {})
      .filter(([, setting]) => setting.onNode)
      .map(([name, setting]) => ({ name, setting, value: values[name] })),
  };
  return { ...layout, ...widthsOf(node, layout) };
}
