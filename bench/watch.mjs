/** Runs in the page before its own scripts, and notes the times of what the benchmarks measure in `window.watched`. */
export function watch() {
  const watched = { inputs: [], paintings: [], longTasks: [], sent: [], frames: [] };
  window.watched = watched;

  addEventListener('input', ({ timeStamp }) => watched.inputs.push(timeStamp), true);

  new PerformanceObserver((list) => {
    for (const { startTime, duration } of list.getEntries()) watched.longTasks.push({ time: startTime, duration });
  }).observe({ type: 'longtask' });

  function checksumOf(context) {
    const { width, height } = context.canvas;
    const pixels = new Int32Array(context.getImageData(0, 0, width, height).data.buffer);
    let sum = 0;
    for (let i = 0; i < pixels.length; i += 3) sum = (Math.imul(sum, 31) + pixels[i]) | 0;
    return sum;
  }

  // A painting counts when the frame that shows it has been rendered, which is when a task posted from it runs.
  const { drawImage } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.drawImage = function (...args) {
    drawImage.apply(this, args);
    if (!this.canvas.closest?.('figure')) return;
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => watched.paintings.push({ time: performance.now(), checksum: checksumOf(this) });
    requestAnimationFrame(() => port2.postMessage(null));
  };

  window.Worker = class extends Worker {
    postMessage(message, ...rest) {
      watched.sent.push({ time: performance.now(), type: message.type, version: message.version });
      super.postMessage(message, ...rest);
    }
  };

  /** Moves a slider. `solved` then gives the time until a frame in which nothing awaits the solver or the worker. */
  watched.drag = (input, value) => {
    const start = performance.now();
    const before = watched.paintings.length;
    Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(input, value);
    input.dispatchEvent(new Event('input', { bubbles: true }));
    const isWaiting = () =>
      watched.paintings.length === before ||
      document.querySelector('figure[aria-busy=true]') ||
      !document.querySelector('[aria-label="Solver"]').textContent.startsWith('Solved');
    watched.solved = new Promise((resolve) => {
      const look = () => (isWaiting() ? requestAnimationFrame(look) : resolve(performance.now() - start));
      requestAnimationFrame(look);
    });
  };

  watched.countFrames = () => requestAnimationFrame((time) => watched.frames.push(time) && watched.countFrames());
}

/** Runs in the worker, and lets `firstAnswer` tell the time at which it first answered about a version of the model. */
export function watchWorker() {
  const times = new Map();
  const post = self.postMessage.bind(self);
  self.postMessage = (message, ...rest) => {
    if (message.type === 'answer' && !times.has(message.version))
      times.set(message.version, performance.timeOrigin + performance.now());
    post(message, ...rest);
  };
  self.firstAnswer = async (version) => {
    while (!times.has(version)) await new Promise((resolve) => setTimeout(resolve, 20));
    return times.get(version);
  };
}
