import { createReadStream, realpathSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { basename, join, sep } from 'node:path';
import { pipeline } from 'node:stream';
import { filesUnder } from '../../io/checkpoints/disk.ts';

export const RESULTS = 'results.json';

/** Answers a request for the folder's listing or, with `path`, `start` and `end`, for a part of a file. False if there is none. */
export type ResultsRoute = (query: URLSearchParams, begin: (type: string) => ServerResponse) => boolean;

/** It gives only the checkpoints that it has listed, and none that a link leads out of the folder to. */
export function resultsRoute(folder: string): ResultsRoute {
  const list = (): ReturnType<typeof filesUnder> => filesUnder(folder, { staysInside: true });
  let files = list();
  const root = realpathSync(folder);
  return (query, begin) => {
    const path = query.get('path');
    const [start, end] = ['start', 'end'].map((name) => Number(query.get(name)));
    try {
      if (path === null) {
        files = list();
        begin('application/json').end(JSON.stringify({ name: basename(root), files }));
        return true;
      }
      if (
        !files.some((file) => file.path === path) ||
        ![start, end - start].every((n) => Number.isSafeInteger(n) && n >= 0)
      )
        return false;
      const real = realpathSync(join(root, path));
      if (!real.startsWith(root + sep)) return false;
      const response = begin('application/octet-stream');
      if (end === start) response.end();
      else pipeline(createReadStream(real, { start, end: end - 1, highWaterMark: 2 ** 20 }), response, () => {});
      return true;
    } catch {
      // It has been removed since.
      return false;
    }
  };
}
