// The script that the editor was started on: its readings as it changes on disk, and the one write that the server takes.
import { randomBytes, timingSafeEqual } from 'node:crypto';
import { unwatchFile, watchFile } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { basename, dirname, resolve } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { serialiseModelInPieces } from '../../base/model/file.ts';
import { LIMITS } from '../../base/model/limits.ts';
import { ModelError } from '../../base/model/problem.ts';
import { folderOnDisk, readBytes } from '../../io/open/disk.ts';
import { LARGEST_MODEL, openDocument } from '../../io/open/open.ts';
import { fingerprintOf } from '../../io/open/source.ts';
import type { Imported, ScriptEvent } from '../../io/python/types.ts';
import { rewrite } from './write-file.ts';

/** Files are polled, since a cluster's file systems tell of no changes, and editors save by replacing a file. */
const POLL_MS = 100;

export class ServedScript {
  /** It is in the address that is printed, and nowhere that can be fetched. */
  readonly secret = randomBytes(16).toString('hex');
  readonly #path: string;
  readonly #watched = new Set<string>();
  readonly #listeners = new Set<ServerResponse>();
  #reading?: Imported;
  #event: ScriptEvent = { revision: 0, skipped: [], warnings: [] };
  #isStale = false;
  /** Readings and writes take turns. */
  #turns: Promise<unknown> = Promise.resolve();

  constructor(path: string) {
    this.#path = path;
  }

  /** Reads the script, and from then on watches it and every file that it asked for, whether that was there or not. */
  async read(): Promise<Imported> {
    const disk = folderOnDisk(this.#path);
    const folder = (wanted: string): Uint8Array | undefined => {
      this.#watch(resolve(dirname(this.#path), wanted));
      return disk(wanted);
    };
    this.#watch(resolve(this.#path));
    this.#reading = await openDocument(this.#path, readBytes(this.#path, LARGEST_MODEL), Object.assign(folder, disk));
    this.#event = { revision: this.#event.revision, skipped: this.#reading.skipped, warnings: this.#reading.warnings };
    return this.#reading;
  }

  close(): void {
    for (const path of this.#watched) unwatchFile(path, this.#onChange);
    for (const listener of this.#listeners) listener.end();
  }

  #watch(path: string): void {
    if (!this.#watched.has(path)) watchFile(path, { interval: POLL_MS, persistent: false }, this.#onChange);
    this.#watched.add(path);
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#turns.then(work);
    this.#turns = result.catch(() => undefined);
    return result;
  }

  readonly #onChange = (now: { mtimeMs: number }, before: { mtimeMs: number }): void => {
    // A file that is missing is reported once as it starts to be watched.
    if (this.#isStale || (now.mtimeMs === 0 && before.mtimeMs === 0)) return;
    this.#isStale = true;
    void this.#inTurn(async () => {
      this.#isStale = false;
      const error = await this.read().then(
        () => undefined,
        (failure: Error) => failure.message,
      );
      this.#event = { ...this.#event, revision: this.#event.revision + 1, error };
      for (const listener of this.#listeners) this.#tell(listener);
    });
  };

  #tell(listener: ServerResponse): void {
    listener.write(`data: ${JSON.stringify(this.#event)}\n\n`);
  }

  #isSecret(given: string | null): boolean {
    const [a, b] = [given ?? '', this.secret].map((text) => Buffer.from(text));
    return a.length === b.length && timingSafeEqual(a, b);
  }

  async #write(request: IncomingMessage): Promise<[status: number, reason: string]> {
    const { origin, host, 'if-match': expected, 'content-length': length } = request.headers;
    if (origin !== `http://${host}`) return [403, 'Forbidden'];
    if (!(Number(length) <= LIMITS.fileBytes)) return [413, 'Too large'];
    const bytes = await buffer(request);
    return this.#inTurn(async () => {
      if (expected !== `"${fingerprintOf(readBytes(this.#path))}"`)
        return [412, `${basename(this.#path)} has changed on disk`];
      await rewrite(this.#path, bytes);
      return [200, 'Saved'];
    });
  }

  /** `GET` gives the latest reading's model, or with `events` tells of each new one. `PUT` replaces the file. */
  respond(request: IncomingMessage, query: URLSearchParams, response: ServerResponse): void {
    const begin = (status: number, type: string): ServerResponse =>
      response.writeHead(status, {
        'Content-Type': type,
        'Cache-Control': 'no-store',
        'X-Content-Type-Options': 'nosniff',
      });
    const answer = ([status, reason]: [number, string]): void => void begin(status, 'text/plain').end(reason);
    if (!this.#isSecret(query.get('key'))) return answer([403, 'Forbidden']);
    if (request.method === 'PUT')
      return void this.#write(request).then(answer, (error: Error) =>
        answer([error instanceof ModelError ? 409 : 500, error.message]),
      );
    if (request.method !== 'GET') return answer([405, 'Method not allowed']);
    if (!query.has('events')) {
      const pieces = serialiseModelInPieces((this.#reading as Imported).model);
      return void pipeline(Readable.from(pieces), begin(200, 'application/json'), () => {});
    }
    this.#listeners.add(begin(200, 'text/event-stream').on('close', () => this.#listeners.delete(response)));
    this.#tell(response);
  }
}
