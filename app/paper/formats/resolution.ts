// A canvas writes a PNG that says nothing of its size in print. The `pHYs` chunk says that.
const SIGNATURE_LENGTH = 8;

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

export function withResolution(png: Uint8Array<ArrayBuffer>, dotsAnInch: number): Blob {
  const chunk = new Uint8Array(21);
  const view = new DataView(chunk.buffer);
  view.setUint32(0, 9);
  chunk.set(new TextEncoder().encode('pHYs'), 4);
  for (const offset of [8, 12]) view.setUint32(offset, Math.round(dotsAnInch / 0.0254));
  // The unit is the metre.
  chunk[16] = 1;
  view.setUint32(17, crc32(chunk.subarray(4, 17)));

  const parts = [png.subarray(0, SIGNATURE_LENGTH)];
  for (let start = SIGNATURE_LENGTH; start < png.length;) {
    const end = start + 12 + new DataView(png.buffer, png.byteOffset).getUint32(start);
    const type = new TextDecoder().decode(png.subarray(start + 4, start + 8));
    if (type !== 'pHYs') parts.push(png.subarray(start, end));
    if (type === 'IHDR') parts.push(chunk);
    start = end;
  }
  return new Blob(parts);
}
