// How a model keeps the script that it was read from.
import { ModelError } from '../../base/model/problem.ts';
import type { Source } from '../../base/model/types.ts';
import { decodeBase64, encodeBase64 } from '../../base/util/base64.ts';
import { capabilitiesOf } from '../../graph/nodes/catalogue.ts';
import { suffixOf } from '../formats/naming.ts';
import { decodeText, encodingOf } from '../formats/text.ts';
import type { Imported } from '../python/types.ts';

type Contents = Pick<Source, 'text' | 'isBase64'>;

function contentsOf(bytes: Uint8Array | string): Contents {
  if (typeof bytes === 'string') return { text: bytes };
  if (encodingOf(bytes) === 'utf-8') {
    const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
    // A file may have UTF-8's mark, and yet bytes that are not UTF-8.
    if (!text.includes('\uFFFD')) return { text };
  }
  return { text: [...encodeBase64(bytes)].join(''), isBase64: true };
}

/** The file, byte for byte. */
export function bytesOfSource({ text, isBase64 }: Contents): Uint8Array<ArrayBuffer> {
  const bytes = isBase64 ? decodeBase64(text) : new TextEncoder().encode(text);
  if (!bytes) throw new ModelError('the copy of its script that this model holds is damaged');
  return bytes as Uint8Array<ArrayBuffer>;
}

export const sourceOf = (name: string, bytes: Uint8Array | string, files: Source['files'], read: Imported): Source => ({
  name,
  ...contentsOf(bytes),
  files,
  skipped: read.skipped.map(({ line, cell, code, reason }) => ({ line, ...(cell && { cell }), code, reason })),
  scaling: { ...read.model.scaling },
  nodes: read.model.nodes
    .filter((node) => !capabilitiesOf(node).annotation)
    .map((node) => structuredClone({ ...node, position: { x: 0, y: 0 } })),
});

/** For a link, which a notebook's pictures would not fit in. */
export function withoutOutputs(source: Source): Source {
  if (suffixOf(source.name) !== 'ipynb') return source;
  const notebook = JSON.parse(decodeText(bytesOfSource(source))) as { cells?: ({ outputs?: unknown[] } | null)[] };
  const filled = notebook.cells?.filter((cell) => cell?.outputs?.length) ?? [];
  for (const cell of filled) Object.assign(cell as object, { outputs: [] });
  return filled.length > 0
    ? { ...source, text: `${JSON.stringify(notebook, null, 1)}\n`, isBase64: undefined }
    : source;
}
