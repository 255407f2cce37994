// The signs of life that `supervisor.ts` watches for in a worker.
postMessage('beat');
setInterval(() => postMessage('beat'), 500);

// The lock is never released, so whoever gets it next knows that the worker is gone.
navigator.locks?.request(self.name, () => new Promise(() => postMessage('locked'))).catch(() => undefined);
