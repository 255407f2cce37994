import type { NodeDefinition, NodeSocket } from '../declaration/definition.ts';
import { settingsOf, type Setting } from '../declaration/settings.ts';
import { toName } from '../model/names.ts';
import { isLiteral, isWire, type Call, type Json, type Model, type ModelNode } from '../model/types.ts';
import { definitionOf, socketsOf } from '../nodes/catalogue.ts';
import { frameNode, noteNode } from '../nodes/layout.ts';

export interface Size {
  width: number;
  height: number;
}

/** In pixels. The canvas's style sheet agrees, and a browser test holds it to that. */
const HEADER = 28;
const LINE = 22;
const TEXT_LINE = 16;
const PADDING = 6;
const CHARACTER = 6.4;
const CODE_CHARACTER = 6.7;
/** Room for the result at the foot of a node. */
const FOOT = 20;
/** A node with more empty optional sockets than this folds them away. */
const MOST_EMPTY = 3;

/** What the canvas shows of a node. */
export interface Face {
  definition?: NodeDefinition;
  /** Beside the name, unless the name says as much. */
  caption: string;
  width: number;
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

export function titleOf({ type, settings }: Call): string {
  if (type === 'group' && typeof settings?.group === 'string') return settings.group;
  return definitionOf(type)?.title ?? type;
}

/** What a new node is called, before any number. */
export const usualName = (call: Call): string => toName(titleOf(call).toLowerCase());

const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));

function widthOf(node: ModelNode, { caption, inputs, outputs, settings, isOneLine }: Omit<Face, 'width'>): number {
  const lines = [
    50 + 7 * node.name.length + 5.6 * caption.length,
    ...outputs.map(({ label }) => 40 + CHARACTER * label.length),
    ...inputs.map(({ name, label, default: usual }) => {
      const value = node.inputs[name] ?? usual;
      return (
        (isOneLine ? 64 : 44) + CHARACTER * (label.length + Math.max(6, isLiteral(value) ? String(value).length : 0))
      );
    }),
    ...settings.map(({ setting, value }) => {
      if (setting.kind === 'formula') return Math.max(170, 36 + CODE_CHARACTER * String(value).length);
      if (setting.kind === 'table') return 200;
      return 60 + CHARACTER * (setting.label.length + (typeof value === 'string' ? value.length : 6));
    }),
  ];
  // In steps, so that a node does not twitch as a number is typed.
  return clamp(20 * Math.ceil(lines.reduce((a, b) => Math.max(a, b)) / 20), 140, 280);
}

export function faceOf(node: ModelNode, model: Model): Face {
  const definition = definitionOf(node.type);
  const { inputs, outputs } = socketsOf(node, model);
  const values: Record<string, Json> = settingsOf(definition?.settings, node);
  const empty = inputs.filter(({ name, optional }) => optional && name !== 'otherwise' && !(name in node.inputs));
  // A row keeps a line to hold it by.
  const foldable = empty.filter((socket) => !socket.row || inputs.find(({ row }) => row === socket.row) !== socket);
  const declared = new Set(inputs.map(({ name }) => name));
  const face = {
    definition,
    caption: node.name.replace(/_\d+$/, '') === usualName(node) ? (definition?.symbol ?? '') : titleOf(node),
    inputs,
    folded: foldable.length > MOST_EMPTY ? foldable.map(({ name }) => name) : [],
    strays: Object.keys(node.inputs).filter(
      (name) => !declared.has(name) && (!definition || isWire(node.inputs[name])),
    ),
    outputs,
    isOneLine: node.type === 'constant',
    settings: Object.entries(definition?.settings ?? {})
      .filter(([, setting]) => setting.onNode)
      .map(([name, setting]) => ({ name, setting, value: values[name] })),
  };
  return { ...face, width: widthOf(node, face) };
}

const linesOfText = (text: string, characters: number): number =>
  text.split('\n').reduce((lines, line) => lines + Math.max(1, Math.ceil(line.length / characters)), 0);

function settingHeight({ setting, value }: Face['settings'][number], width: number): number {
  const count = Array.isArray(value) ? value.length : 0;
  switch (setting.kind) {
    case 'formula':
      return 8 + TEXT_LINE * Math.min(8, linesOfText(String(value), Math.floor((width - 30) / CODE_CHARACTER)));
    case 'paragraph':
      return LINE + 8 + TEXT_LINE * Math.min(8, linesOfText(String(value), Math.floor((width - 30) / CHARACTER)));
    case 'table':
    case 'texts':
      return LINE * (1 + clamp(count, 1, 6));
    default:
      return LINE;
  }
}

/** How large the canvas draws a node, for a layout made where nothing can be measured. */
export function estimateSize(node: ModelNode, model: Model): Size {
  if (node.type === 'frame') {
    const { width, height } = settingsOf(frameNode.settings, node);
    return { width: Number(width), height: Number(height) };
  }
  if (node.type === 'note') {
    const { text, width } = settingsOf(noteNode.settings, node);
    const lines = linesOfText(String(text), Math.floor((Number(width) - 24) / CHARACTER));
    return { width: Number(width), height: 22 + 18 * lines };
  }
  const { definition, width, inputs, folded, strays, outputs, settings, isOneLine } = faceOf(node, model);
  const hasTools = folded.length > 0 || definition?.rowInputs !== undefined;
  const lines = inputs.length - folded.length + strays.length + (outputs.length > 1 ? outputs.length : 0);
  const body = settings.reduce((sum, each) => sum + settingHeight(each, width), LINE * (lines + Number(hasTools)));
  return { width, height: HEADER + PADDING + (isOneLine ? LINE : body) + FOOT };
}
