import type { Model, ModelNode } from '../../base/model/types.ts';
import { clampTo } from '../../base/util/numbers.ts';
import type { Size } from '../../base/util/plane.ts';
import { settingsOf } from '../declaration/settings.ts';
import { definitionOf } from '../nodes/catalogue.ts';
import { CHARACTER, CODE_CHARACTER, cardLayoutOf, type CardLayout } from './card-layout.ts';

/** In pixels. The canvas's style sheet agrees, and a browser test holds it to that. */
const HEADER = 28;
const LINE = 22;
const TEXT_LINE = 16;
const PADDING = 6;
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
      return LINE + 8 + TEXT_LINE * Math.min(8, linesOfText(String(value), Math.floor((width - 30) / CHARACTER)));
    case 'table':
    case 'texts':
      return LINE * (1 + clampTo(count, 1, 6));
    default:
      return LINE;
  }
}

/** Room for the results at the foot of a node. One that measures always shows them, a line each. */
function footHeight(node: ModelNode, { definition, outputs }: CardLayout): number {
  const results = definition?.measures ? (node.rows ?? outputs).length : 1;
  return FOOT + TEXT_LINE * Math.max(0, results - 1);
}

/** How far down a node each of its sockets is, by name, and where its last line ends. */
export function socketOffsets(
  node: ModelNode,
  layout: CardLayout,
): Record<'inputs' | 'outputs', Map<string, number>> & { bottom: number } {
  const { definition, width, inputs, folded, strays, outputs, settings, isOneLine } = layout;
  const levels = { inputs: new Map<string, number>(), outputs: new Map<string, number>() };
  let top = HEADER + PADDING / 2;
  function addLines(side: Map<string, number>, sockets: readonly { name: string }[]): void {
    for (const { name } of sockets) side.set(name, (top += LINE) - LINE / 2);
  }

  if (outputs.length === 1) levels.outputs.set(outputs[0].name, HEADER / 2);
  else addLines(levels.outputs, outputs);
  if (!isOneLine) for (const each of settings) top += settingHeight(each, width);
  const shown = inputs.filter(({ name }) => !folded.includes(name));
  addLines(
    levels.inputs,
    shown.filter(({ row, afterRows }) => !row && !afterRows),
  );
  for (const row of node.rows ?? []) {
    if (definition?.rowSettings) top += LINE;
    addLines(
      levels.inputs,
      shown.filter((socket) => socket.row === row),
    );
  }
  addLines(levels.inputs, [
    ...shown.filter(({ row, afterRows }) => !row && afterRows),
    ...strays.map((name) => ({ name })),
  ]);
  const hasTools = folded.length > 0 || definition?.rowInputs !== undefined;
  return { ...levels, bottom: top + (hasTools ? LINE : 0) + PADDING / 2 };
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
    height: socketOffsets(node, layout).bottom + (layout.isOneLine ? 0 : footHeight(node, layout)),
  };
}
