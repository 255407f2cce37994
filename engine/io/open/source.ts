// How a model keeps the script that it was read from.
import { ModelError } from '../../base/model/problem.ts';
import type { Source } from '../../base/model/types.ts';
import { decodeBase64, encodeBase64 } from '../../base/util/base64.ts';
import { hash } from '../../base/util/hash.ts';
import { counted } from '../../base/util/wording.ts';
import { capabilitiesOf } from '../../graph/nodes/catalogue.ts';
import { suffixOf } from '../formats/naming.ts';
import { decodeText, encodingOf } from '../formats/text.ts';
import type { Folder, Imported } from '../python/types.ts';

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

/** Tells one version of a file from another. */
export const fingerprintOf = (bytes: Uint8Array): string => hash([...encodeBase64(bytes)]);

/** What a full export lacks of the script that its model came from. */
export function leftOutOfExport({ name, skipped }: Source): string {
  const prose = suffixOf(name) === 'ipynb' ? 'text cells, outputs and most comments' : 'layout and most comments';
  const unread = skipped.length > 0 ? `, and ${counted(skipped.length, 'statement')} that Lithograph passed over` : '';
  return `It is written afresh, and leaves out the ${prose} of ${name}${unread}.`;
}

/** The files that a model has kept, for where the script's folder is not at hand. */
export function keptFolder({ files }: Source, folder?: Folder): Folder {
  const kept = (path: string): Uint8Array | undefined =>
    Object.hasOwn(files, path) ? new TextEncoder().encode(files[path]) : undefined;
  const holdsFiles = (path: string): boolean => Object.keys(files).some((each) => each.startsWith(`${path}/`));
  return Object.assign((path: string) => kept(path) ?? folder?.(path), {
    kindOf: (path: string) => (kept(path) ? 'file' : holdsFiles(path) ? 'folder' : folder?.kindOf?.(path)),
  });
}
