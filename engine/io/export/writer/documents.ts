import type { Model } from '../../../base/model/types.ts';
import { append } from '../../../base/util/lists.ts';
import { npyBytes } from '../../formats/npy.ts';
import type { LeftOut } from './passes.ts';
import type { Block } from './schedule.ts';
import { compose, type Caution, type Composition } from './sections.ts';
import type { Target } from './target.ts';
import { docstring, plainLines } from './text.ts';
import type { WriterOptions } from './writer.ts';

export interface Written {
  text: string;
  /** Arrays too large for the text, to be saved beside it. */
  files: { name: string; readonly bytes: Uint8Array }[];
  /** The nodes that are broken, or that the target has nothing for. The text lists them in comments. */
  leftOut: LeftOut[];
  /** Where the target may fail, or give other numbers. The text lists these too. */
  cautions: Caution[];
}

export interface Script extends Written {
  /** Each node's runs of lines, from first to last and counting from 1. */
  lines: Record<string, [first: number, last: number][]>;
}

function written(text: string, { arrays, leftOut, cautions }: Composition): Written {
  const files = arrays.map(({ name, columns, values }) => ({
    name,
    get bytes() {
      return npyBytes(columns, values);
    },
  }));
  return { text: `${text}\n`, files, leftOut, cautions };
}

const isDefinition = ({ lines }: Block): boolean => lines[0].startsWith('def ');

/** Adds blocks to some lines. Single lines stay together, and anything longer stands apart. */
function addBlocks(lines: string[], blocks: readonly Block[], onAdded?: (block: Block) => void): void {
  blocks.forEach((block, i) => {
    const pair = i > 0 && !block.gap ? [blocks[i - 1], block] : [];
    if (i > 0 && block.gap === 'blank') lines.push('');
    if (pair.some(isDefinition)) lines.push('');
    if (pair.some((one) => one.lines.length > 1 || one.lines[0].startsWith('#'))) lines.push('');
    for (const line of block.lines) lines.push(line);
    onAdded?.(block);
  });
}

/** A model as a Python script. */
export function scriptOf(model: Model, target: Target, options: WriterOptions): Script {
  const composition = compose(model, target, options);
  const text = docstring(model.title, model.description);
  const lines = new Map<string, [number, number][]>();
  let isAfterDefinition = false;
  for (const { title, blocks } of composition.sections) {
    text.push(...(isAfterDefinition ? ['', ''] : ['']), ...(title ? [`# --- ${title} ---`, ''] : []));
    if (isDefinition(blocks[0])) text.push('');
    addBlocks(text, blocks, (block) => {
      const run: [number, number] = [text.length - block.lines.length + 1, text.length];
      for (const node of block.nodes) append(lines, node, run);
    });
    isAfterDefinition = isDefinition(blocks[blocks.length - 1]);
  }
  return { ...written(text.join('\n'), composition), lines: Object.fromEntries(lines) };
}

const source = (lines: readonly string[]): string[] =>
  lines.map((line, i) => (i < lines.length - 1 ? `${line}\n` : line));

/** Markdown lets HTML, links and TeX through, so whatever could start one is escaped. */
const markdownText = (text: string): string[] =>
  plainLines(text).map((line) => line.replace(/[&<>\\`*_[\]$#!|~]/g, (mark) => `&#${mark.charCodeAt(0)};`));

/** A model as a Jupyter notebook: a cell for each section of its script, and one for each figure. */
export function notebookOf(model: Model, target: Target, options: WriterOptions): Written {
  const composition = compose(model, target, options);
  const markdown = (lines: string[]): object => ({ cell_type: 'markdown', metadata: {}, source: source(lines) });
  const code = (blocks: readonly Block[]): object => {
    const lines: string[] = [];
    addBlocks(lines, blocks);
    return { cell_type: 'code', execution_count: null, metadata: {}, outputs: [], source: source(lines) };
  };
  const description = model.description.trim() ? ['', ...markdownText(model.description)] : [];
  const cells = [
    markdown([`# ${markdownText(model.title).join(' ')}`, ...description]),
    ...composition.sections.flatMap(({ title, blocks, shows }) => [
      ...(title ? [markdown([`## ${title}`])] : []),
      ...(shows ? blocks.map((block) => code([block])) : [code(blocks)]),
    ]),
  ];
  const kernelspec = { display_name: 'Python 3', language: 'python', name: 'python3' };
  const notebook = {
    cells,
    metadata: { kernelspec, language_info: { name: 'python' } },
    nbformat: 4,
    nbformat_minor: 4,
  };
  return written(JSON.stringify(notebook, null, 1), composition);
}
