type Hashable = string | number | boolean | undefined | Float64Array | readonly Hashable[];

const scratch = new Float64Array(1);
const scratchWords = new Uint32Array(scratch.buffer);

/** A 96-bit content hash for cache keys. Web Crypto's is asynchronous, and lowering is not. */
export function hash(...contents: readonly Hashable[]): string {
  let a = 0x243f6a88;
  let b = 0x13198a2e;
  let c = 0x299f31d0;

  function mix(word: number): void {
    a = Math.imul(a ^ word, 0x85ebca6b);
    a ^= a >>> 15;
    b = Math.imul(b + a, 0xc2b2ae35);
    b ^= b >>> 13;
    c = Math.imul((c ^ b) + word, 0x27d4eb2f);
    c ^= c >>> 16;
    a = (a + c) | 0;
  }

  function add(content: Hashable): void {
    if (typeof content === 'number') {
      scratch[0] = content;
      mix(scratchWords[0]);
      mix(scratchWords[1]);
    } else if (typeof content !== 'object') {
      const text = String(content);
      for (let i = 0; i < text.length; i++) mix(text.charCodeAt(i));
      mix(~text.length);
    } else if (content instanceof Float64Array) {
      const words = new Uint32Array(content.buffer, content.byteOffset, 2 * content.length);
      for (let i = 0; i < words.length; i++) mix(words[i]);
      mix(words.length);
    } else {
      content.forEach(add);
      mix(content.length);
    }
  }

  add(contents);
  return [a, b, c].map((word) => (word >>> 0).toString(36).padStart(7, '0')).join('');
}
