import type { Model, ModelNode } from '../../base/model/types.ts';
import { clampTo } from '../../base/util/numbers.ts';
import type { Size } from '../../base/util/plane.ts';
import { settingsOf } from '../declaration/settings.ts';
import { definitionOf } from '../nodes/catalogue.ts';
import {
  CHARACTER,
  CODE_CHARACTER,
  cardLayoutOf,
  inputLinesOf,
  outputLinesOf,
  type CardLayout,
} from './card-layout.ts';

/** In pixels. The canvas's style sheet agrees, and a browser test holds it to that. */
const HEADER = 24;
const LINE = 20;
const TOOLS = 18;
const TEXT_LINE = 16;
const PADDING = 4;
/** Room for the result at the foot of a node. */
const FOOT = 20;

const linesOfText = (text: string, characters: number): number =>
  text.split('\n').reduce((lines, line) => lines + Math.max(1, Math.ceil(line.length / characters)), 0);

function settingHeight({ setting, value }: CardLayout['settings'][number], width: number): number {
  const count = Array.isArray(value) ? value.length : 0;
  switch (setting.kind) {
    case 'formula':
      return 8 + TEXT_LINE * Math.min(8, linesOfText(String(value), Math.floor((width - 25) / CODE_CHARACTER)));
    case 'paragraph':
      return LINE + 4 + TEXT_LINE * Math.min(8, linesOfText(String(value), Math.floor((width - 30) / CHARACTER)));
    case 'table':
    case 'texts':
      return LINE * (1 + clampTo(count, 1, 6));
    default:
      return LINE;
  }
}

/** Room for the results at the foot of a node. One that measures always shows them, a line each. */
function footHeight(node: ModelNode, { definition, outputs, isPill }: CardLayout): number {
  if (isPill || !(definition?.measures || outputs[0]?.kind === 'function')) return 0;
  const results = definition?.measures ? (node.rows ?? outputs).length : 1;
  return FOOT + TEXT_LINE * Math.max(0, results - 1);
}

/** How far down a node each of its sockets is, by name, and where its last line ends. */
export function socketOffsets(
  node: ModelNode,
  layout: CardLayout,
): Record<'inputs' | 'outputs', Map<string, number>> & { bottom: number } {
  const { definition, width, inputs, folded, strays, headerOutput, settings, isPill, columns } = layout;
  const levels = { inputs: new Map<string, number>(), outputs: new Map<string, number>() };
  let top = HEADER + PADDING / 2;
  function addLine(side: Map<string, number>, sockets: readonly { name: string }[], height = LINE): void {
    for (const { name } of sockets) side.set(name, top + height / 2);
    top += height;
  }
  const addInputs = (sockets: readonly { name: string }[]): void =>
    sockets.forEach((socket) => addLine(levels.inputs, [socket]));

  if (headerOutput) levels.outputs.set(headerOutput.name, HEADER / 2);
  if (isPill) levels.inputs.set(inputs[0].name, HEADER / 2);
  for (const socket of outputLinesOf(layout)) addLine(levels.outputs, [socket]);
  const lines = inputLinesOf(layout);
  for (const each of settings) {
    const beside = inputs.filter((socket) => socket.name === each.name && !lines.includes(socket));
    addLine(levels.inputs, beside, settingHeight(each, width));
  }
  const shown = lines.filter(({ name }) => !folded.includes(name));
  addInputs(shown.filter(({ row, afterRows }) => !row && !afterRows));
  if (columns) top += LINE;
  for (const row of node.rows ?? []) {
    const sockets = shown.filter((socket) => socket.row === row);
    if (columns) addLine(levels.inputs, sockets);
    else addInputs(sockets);
  }
  addInputs([...shown.filter(({ row, afterRows }) => !row && afterRows), ...strays.map((name) => ({ name }))]);
  if (folded.length > 0 || definition?.rowInputs) top += TOOLS;
  return { ...levels, bottom: top > HEADER + PADDING / 2 ? top + PADDING / 2 : HEADER };
}

/** How large the canvas draws a node, for a layout made where nothing can be measured. */
export function estimateSize(node: ModelNode, model: Model): Size {
  const definition = definitionOf(node.type);
  if (definition?.annotation) {
    const { width, height, text } = settingsOf(definition.settings, node);
    const lines = linesOfText(String(text), Math.floor((Number(width) - 24) / CHARACTER));
    return { width: Number(width), height: definition.annotation.encloses ? Number(height) : 22 + 18 * lines };
  }
  const layout = cardLayoutOf(node, model);
  return {
    width: layout.width,
    height: socketOffsets(node, layout).bottom + footHeight(node, layout),
  };
}
