// One renderer serves every figure, since browsers allow few contexts. It keeps nothing on the GPU from one layer to
// the next, so there is nothing to leak, and nothing to rebuild when its context is lost.
import { OrthographicCamera, WebGLRenderer } from 'three';
import { QUICK_DOTS } from '../../../engine/web/inspect.ts';
import type { GlLayer } from '../paint/layout.ts';
import { dotsObject, linesObject, rasterObject, uniforms } from './objects.ts';
import { useWebGl } from './status.ts';

/** A context that the browser has not given back by then is replaced. */
const RESTORE_MS = 2000;
/** The canvas changes size only in steps of this, which is slow. */
const SIZE_STEP = 64;
/** Waiting for more than this would hold up the page. */
const QUICK = { pixels: 700_000, vertices: 4000 };

const camera = new OrthographicCamera();

const recovered = (): void =>
  useWebGl.setState(({ restorations }) => ({ status: 'ready', restorations: restorations + 1 }));

/** Starts a renderer, unless there is no WebGL. `onAbandoned` hears that its context was lost for good. */
function start(onAbandoned: () => void): WebGLRenderer | undefined {
  const canvas = document.createElement('canvas');
  // Asked for here, because three.js would log its absence as an error.
  const context = canvas.getContext('webgl2', { antialias: false, preserveDrawingBuffer: true });
  if (!context || context.isContextLost()) return void useWebGl.setState({ status: 'missing' });
  const renderer = new WebGLRenderer({ canvas, context, alpha: true });
  const listening = new AbortController();
  let waiting: number | undefined;

  function abandon(): void {
    listening.abort();
    renderer.dispose();
    onAbandoned();
  }

  function onChange({ type }: Event): void {
    clearTimeout(waiting);
    if (type === 'webglcontextrestored') return recovered();
    useWebGl.setState({ status: 'lost' });
    waiting = window.setTimeout(abandon, RESTORE_MS);
  }

  for (const type of ['webglcontextlost', 'webglcontextrestored']) canvas.addEventListener(type, onChange, listening);
  return Object.assign(renderer, { autoClear: false, sortObjects: false });
}

async function finished(gl: WebGL2RenderingContext): Promise<void> {
  const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
  gl.flush();
  while (fence && gl.clientWaitSync(fence, 0, 0) === gl.TIMEOUT_EXPIRED)
    await new Promise((resolve) => setTimeout(resolve, 1));
  gl.deleteSync(fence);
}

/** WebGL's lines are one pixel wide, so a thicker one is drawn several times, this many pixels aside. */
function nudgesFor(thickness: number): number[][] {
  const steps = Array.from({ length: thickness - 1 }, (_, i) => (i % 2 ? -1 : 1) * ((i >> 1) + 1));
  return [
    [0, 0],
    ...steps.flatMap((step) => [
      [step, 0],
      [0, step],
    ]),
  ];
}

/** Draws a layer's marks, and gives the number of their vertices. */
function draw(renderer: WebGLRenderer, { marks, transform: m, plot, isSolid }: GlLayer, isDraft: boolean): number {
  const [x, y] = [2 / plot.width, -2 / plot.height];
  // oxfmt-ignore
  uniforms.transform.value.set(
    m[0] * x, m[1] * x, m[2] * x, (m[3] - plot.x) * x - 1,
    m[4] * y, m[5] * y, m[6] * y, (m[7] - plot.y) * y + 1,
    -m[8], -m[9], -m[10], -m[11],
    0, 0, 0, 1,
  );
  uniforms.faintest.value = isSolid ? 0.5 : 0;
  let vertices = 0;
  for (const mark of marks) {
    const { object, texture } =
      mark.kind === 'raster'
        ? rasterObject(mark)
        : {
            texture: undefined,
            object: mark.kind === 'lines' ? linesObject(mark) : dotsObject(mark, isDraft ? QUICK_DOTS : Infinity),
          };
    uniforms.opacity.value = mark.kind === 'lines' ? (mark.role === 'mesh' ? 0.6 : 1) : mark.opacity;
    Object.assign(object.material, {
      depthTest: isSolid,
      depthWrite: mark.kind === 'lines' || mark.opacity === 1,
    });
    object.frustumCulled = false;
    const thickness = mark.kind === 'lines' ? Math.round(uniforms.ratio.value * (mark.role === 'mesh' ? 0.6 : 0.9)) : 1;
    for (const [right, down] of nudgesFor(thickness)) {
      uniforms.nudge.value.set((right * x) / uniforms.ratio.value, (down * y) / uniforms.ratio.value);
      object.material.uniformsNeedUpdate = true;
      renderer.render(object, camera);
    }
    vertices += object.geometry.attributes.position.count;
    object.geometry.dispose();
    texture?.dispose();
  }
  uniforms.image.value = null;
  return vertices;
}

type Options = { ratio: number; isDraft?: boolean };
type Paint = (paintGlLayer: (context: CanvasRenderingContext2D) => void) => void;

async function renderWith(renderer: WebGLRenderer, glLayer: GlLayer, options: Options, paint: Paint): Promise<boolean> {
  const gl = renderer.getContext() as WebGL2RenderingContext;
  if (gl.isContextLost()) return false;
  const { ratio, isDraft = false } = options;
  const { plot, isSolid } = glLayer;
  // Multisampling would slow every flat figure, so solid ones are drawn large and shrunk instead.
  const wanted = isSolid && !isDraft ? Math.max(ratio, 2) : ratio;
  const density = Math.min(
    wanted,
    (renderer.capabilities.maxTextureSize - SIZE_STEP) / Math.max(plot.width, plot.height),
  );
  const [width, height] = [Math.round(plot.width * density), Math.round(plot.height * density)];
  const canvas = renderer.domElement;
  const [columns, rows] = [width, height].map((side) => Math.ceil(side / SIZE_STEP) * SIZE_STEP);
  const isRoomy =
    canvas.width >= columns &&
    canvas.height >= rows &&
    canvas.width * canvas.height <= Math.max(2 * columns * rows, 2 ** 18);
  if (!isRoomy) renderer.setSize(columns, rows, false);
  renderer.setViewport(0, 0, width, height);
  renderer.setClearColor(0, 0);
  renderer.clear();
  uniforms.ratio.value = density;
  const vertices = draw(renderer, glLayer, isDraft);
  if (vertices > QUICK.vertices || width * height > QUICK.pixels) await finished(gl);
  if (gl.isContextLost()) return false;
  paint((context) =>
    context.drawImage(canvas, 0, canvas.height - height, width, height, plot.x, plot.y, plot.width, plot.height),
  );
  return true;
}

/** A message comes round at once, and lets the page breathe between one layer and the next. */
const nextTask = (): Promise<unknown> =>
  new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });

export class SharedRenderer {
  #renderer?: WebGLRenderer;
  #queue: Promise<unknown> = Promise.resolve();

  /** Renders a layer and calls `paint` while it is there to be copied. Without WebGL it gives false instead. */
  render(glLayer: GlLayer, options: Options, paint: Paint): Promise<boolean> {
    const rendered = this.#queue.then(() => {
      const renderer = useWebGl.getState().status === 'ready' ? (this.#renderer ?? this.#start()) : undefined;
      return renderer ? renderWith(renderer, glLayer, options, paint) : false;
    });
    this.#queue = rendered.then(nextTask, nextTask);
    return rendered;
  }

  #start(): WebGLRenderer | undefined {
    return (this.#renderer = start(() => this.#start() && recovered()));
  }
}
