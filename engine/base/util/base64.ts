/** The longest string that every JavaScript engine can hold, with room to spare. */
export const LONGEST_TEXT = 500_000_000;

const ALPHABET = new TextEncoder().encode('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/');
const PADDING = '='.charCodeAt(0);

/** Base64 in pieces that may be joined. `pieceBytes` must be a multiple of three. */
export function* encodeBase64(bytes: Uint8Array, pieceBytes = 3 << 18): Generator<string> {
  const decoder = new TextDecoder();
  for (let start = 0; start < bytes.length; start += pieceBytes) {
    const piece = bytes.subarray(start, start + pieceBytes);
    const text = new Uint8Array(4 * Math.ceil(piece.length / 3));
    for (let i = 0, j = 0; i < piece.length; i += 3) {
      const bits = (piece[i] << 16) | (piece[i + 1] << 8) | piece[i + 2];
      text[j++] = ALPHABET[bits >> 18];
      text[j++] = ALPHABET[(bits >> 12) & 63];
      text[j++] = ALPHABET[(bits >> 6) & 63];
      text[j++] = ALPHABET[bits & 63];
    }
    yield decoder.decode(text.fill(PADDING, Math.ceil((4 * piece.length) / 3)));
  }
}

/** Nothing, if the text is not base64. */
export function decodeBase64(text: string): Uint8Array | undefined {
  let binary: string;
  try {
    binary = atob(text);
  } catch {
    return undefined;
  }
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}
