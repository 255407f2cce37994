import {
  BufferTarget,
  CanvasSource,
  getFirstEncodableVideoCodec,
  Mp4OutputFormat,
  Output,
  QUALITY_VERY_HIGH,
  WebMOutputFormat,
} from 'mediabunny';
import type { FrameWriter } from './frames.ts';

/** An MP4 if the browser can encode H.264, which journals and slides take, and otherwise a WebM. */
export async function videoWriter(canvas: HTMLCanvasElement, frameRate: number): Promise<FrameWriter> {
  const { width, height } = canvas;
  const codec = await getFirstEncodableVideoCodec(['avc', 'vp9', 'vp8'], { width, height });
  if (!codec)
    throw new Error(
      `this browser cannot encode a movie of ${width} × ${height} pixels: choose fewer, or save the frames`,
    );
  const format = codec === 'avc' ? new Mp4OutputFormat({ fastStart: 'in-memory' }) : new WebMOutputFormat();
  const output = new Output({ format, target: new BufferTarget() });
  const source = new CanvasSource(canvas, { codec, bitrate: QUALITY_VERY_HIGH });
  output.addVideoTrack(source, { frameRate });
  await output.start();
  return {
    add: (number) => source.add(number / frameRate, 1 / frameRate),
    async finish() {
      await output.finalize();
      return { suffix: format.fileExtension.slice(1), contents: output.target.buffer as ArrayBuffer };
    },
    cancel: () => output.cancel(),
  };
}
