import {
  dataKeysIn,
  decodeBase64,
  encodeBase64,
  formatCount,
  ModelError,
  parseModel,
  serialiseModel,
  type Model,
} from '../../engine/web/model.ts';

/** Firefox opens no address over 1 MiB. */
const MOST_CHARACTERS = 1_000_000;
const MOST_INFLATED_BYTES = 32_000_000;
/** Deflate shrinks by a thousand at most, so no piece of this size inflates to much. */
const PIECE_BYTES = 1024;

const TOO_LARGE = 'this model is too large for a link; save it as a file, and send that';

const toBase64Url = (bytes: Uint8Array): string =>
  [...encodeBase64(bytes)].join('').replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');

const fromBase64Url = (text: string): Uint8Array =>
  decodeBase64(text.replaceAll('-', '+').replaceAll('_', '/')) ?? new Uint8Array();

/** A model's file, deflated, in characters that are safe in an address. */
export async function packModel(model: Model): Promise<string> {
  const dataBytes = dataKeysIn([model.nodes, model.groups], model.data).reduce(
    (sum, key) => sum + model.data[key].values.byteLength,
    0,
  );
  if (dataBytes > MOST_INFLATED_BYTES) throw new ModelError(TOO_LARGE);
  const file = new Blob([JSON.stringify(JSON.parse(serialiseModel(model)))]);
  if (file.size > MOST_INFLATED_BYTES) throw new ModelError(TOO_LARGE);
  const deflated = await new Response(file.stream().pipeThrough(new CompressionStream('deflate'))).arrayBuffer();
  if ((deflated.byteLength * 4) / 3 > MOST_CHARACTERS) throw new ModelError(TOO_LARGE);
  return toBase64Url(new Uint8Array(deflated));
}

/** Likewise with the model's script, if it has one and that fits. A notebook's outputs are left out. */
export async function packWithScript({ source, ...model }: Model): Promise<string | undefined> {
  if (!source) return undefined;
  const { withoutOutputs } = await import('../../engine/web/script.ts');
  return packModel({ ...model, source: withoutOutputs(source) }).catch(() => undefined);
}

async function inflate(bytes: Uint8Array): Promise<string> {
  let offset = 0;
  const pieces = new ReadableStream<BufferSource>({
    pull: (stream) =>
      offset < bytes.length ? stream.enqueue(bytes.slice(offset, (offset += PIECE_BYTES))) : stream.close(),
  });
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(piece, stream) {
      size += piece.length;
      if (size > MOST_INFLATED_BYTES)
        throw new ModelError(
          `this link inflates to more than the limit of ${formatCount(MOST_INFLATED_BYTES / 1e6)} MB`,
        );
      stream.enqueue(piece);
    },
  });
  const reader = pieces.pipeThrough(new DecompressionStream('deflate')).pipeThrough(limit).getReader();
  const decoder = new TextDecoder();
  let text = '';
  for (let read = await reader.read(); !read.done; read = await reader.read())
    text += decoder.decode(read.value, { stream: true });
  return text;
}

/** Reads what `packModel` wrote. Deflate's checksum tells when a link was cut short or altered. */
export async function unpackModel(packed: string): Promise<Model> {
  let text: string;
  try {
    // Mail programs wrap long links, and take in the punctuation that follows them.
    text = await inflate(fromBase64Url(decodeURIComponent(packed).replace(/[^\w-]/g, '')));
  } catch (error) {
    if (error instanceof ModelError) throw error;
    throw new ModelError('this link is damaged, most likely cut short on its way; ask for it again, or for the file');
  }
  return parseModel(text);
}
