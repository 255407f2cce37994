import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { dirname, join, sep } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { serialiseModelInPieces } from '../../base/model/file.ts';
import { ModelError } from '../../base/model/problem.ts';
import { openFolder } from '../../io/checkpoints/disk.ts';
import { isScriptName, suffixOf } from '../../io/formats/naming.ts';
import type { Imported } from '../../io/python/types.ts';
import { openModel } from './inputs.ts';
import type { CliOptions } from './options.ts';
import { RESULTS, resultsRoute, type ResultsRoute } from './serve-results.ts';
import { ServedScript } from './serve-script.ts';
import { print, say, STATUS, type Terminal } from './terminal.ts';

const LOOPBACK = '127.0.0.1';

/** The browser keeps recent models by port, so the same one is tried each time. */
const USUAL_PORT = 4727;

const REPORT = 'import-report.json';

const SCRIPT = '/script?';

const MEDIA_TYPES: Record<string, string> = {
  html: 'text/html; charset=utf-8',
  js: 'text/javascript; charset=utf-8',
  css: 'text/css; charset=utf-8',
  json: 'application/json',
  wasm: 'application/wasm',
  svg: 'image/svg+xml',
  png: 'image/png',
  webp: 'image/webp',
  ttf: 'font/ttf',
  woff: 'font/woff',
  woff2: 'font/woff2',
};

/** Everything that can be fetched, by its path. Requests are looked up here, and never reach the disk as paths. */
type Routes = Map<string, () => Iterable<string | Uint8Array>>;

function routesOf(appFolder: string, imported: Imported | undefined): Routes {
  const routes: Routes = new Map();
  for (const name of readdirSync(appFolder, { recursive: true, encoding: 'utf8' })) {
    const path = join(appFolder, name);
    if (!statSync(path).isFile()) continue;
    routes.set(`/${name.replaceAll(sep, '/')}`, function* () {
      yield readFileSync(path);
    });
  }
  if (imported) {
    const { model, skipped, warnings } = imported;
    routes.set('/model.json', () => serialiseModelInPieces(model));
    if (skipped.length + warnings.length > 0) routes.set(`/${REPORT}`, () => [JSON.stringify({ skipped, warnings })]);
  }
  return routes;
}

function respond(
  routes: Routes,
  results: ResultsRoute | undefined,
  script: ServedScript | undefined,
  request: IncomingMessage,
  response: ServerResponse,
): void {
  const { method, url = '/', headers } = request;
  const refuse = (status: number, reason: string): void =>
    void response.writeHead(status, { 'Content-Type': 'text/plain' }).end(`${reason}\n`);
  // A site whose name was made to point at this machine must not read the model. A tunnel may change the port.
  if (!/^(?:127\.0\.0\.1|localhost|\[::1\])(?::\d+)?$/i.test(headers.host ?? '')) return refuse(403, 'Forbidden');
  if (script && url.startsWith(SCRIPT))
    return script.respond(request, new URLSearchParams(url.slice(SCRIPT.length)), response);
  if (method !== 'GET' && method !== 'HEAD') return refuse(405, 'Method not allowed');
  const path = url.replace(/\?.*/s, '').replace(/^\/$/, '/index.html');
  const begin = (type: string): ServerResponse =>
    response.writeHead(200, {
      'Content-Type': type,
      'Cache-Control': path.startsWith('/assets/') ? 'max-age=31536000, immutable' : 'no-store',
      'X-Content-Type-Options': 'nosniff',
      'Cross-Origin-Resource-Policy': 'same-origin',
      ...(path === '/model.json' && routes.has(`/${REPORT}`) && { 'Import-Report': REPORT }),
    });
  if (results && path === `/${RESULTS}`) {
    if (!['same-origin', 'none', undefined].includes(headers['sec-fetch-site'])) return refuse(403, 'Forbidden');
    if (results(new URLSearchParams(url.slice(path.length)), begin)) return;
  }
  const contents = routes.get(path);
  if (!contents) return refuse(404, 'Not found');
  begin(MEDIA_TYPES[suffixOf(path)] ?? 'application/octet-stream');
  // A page that closes mid-way is no failure.
  pipeline(Readable.from(method === 'GET' ? contents() : []), response, () => {});
}

/** Serves the built app in `appFolder` and one model, with any folder of its `results`, on the loopback address. */
export async function startServer(
  appFolder: string,
  imported: Imported | undefined,
  port?: number,
  results?: string,
  script?: ServedScript,
): Promise<{ server: Server; url: string }> {
  if (!existsSync(join(appFolder, 'index.html'))) throw new ModelError('the editor is not built: run npm run build');
  const routes = routesOf(appFolder, imported);
  const route = results === undefined ? undefined : resultsRoute(results);
  const server = createServer((request, response) => respond(routes, route, script, request, response));
  server.on('close', () => script?.close());
  const listen = (wanted: number): Promise<unknown> => once(server.listen(wanted, LOOPBACK), 'listening');
  await listen(port ?? USUAL_PORT).catch((error: NodeJS.ErrnoException) => {
    if (port === undefined) return listen(0);
    throw new ModelError(`port ${port} is ${error.code === 'EADDRINUSE' ? 'in use' : 'not allowed'}: choose another`);
  });
  const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/${imported ? '?model=model.json' : ''}${route ? `&results=${RESULTS}` : ''}${script ? `&key=${script.secret}` : ''}`;
  return { server, url };
}

function startBrowser(url: string): void {
  const openers: Partial<Record<string, string[]>> = {
    darwin: ['open'],
    win32: ['rundll32', 'url.dll,FileProtocolHandler'],
  };
  const [command, ...args] = openers[process.platform] ?? ['xdg-open'];
  // Where there is no browser, the printed address is enough.
  spawn(command, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}

async function folderAlone(path: string): Promise<Imported> {
  const { modelOfFolder } = await import('../../io/checkpoints/model.ts');
  return { model: modelOfFolder(await openFolder(path, { staysInside: true })), skipped: [], warnings: [] };
}

export async function serve([path]: string[], options: CliOptions, terminal: Terminal): Promise<number> {
  const port = options.port === undefined ? undefined : Number(options.port);
  if (port !== undefined && !(Number.isInteger(port) && port >= 0 && port < 65536)) {
    throw new ModelError(`--port takes a number from 0 to 65535, and not ${options.port}`);
  }
  if (options.set && !path) throw new ModelError('--set needs a MODEL');
  const isFolder = path !== undefined && existsSync(path) && statSync(path).isDirectory();
  if (isFolder && (options.results ?? options.set))
    throw new ModelError(`--${options.results ? 'results' : 'set'} needs a MODEL, and ${path} is a folder`);
  const results = isFolder ? path : options.results;
  const script = path && !isFolder && isScriptName(path) ? new ServedScript(path) : undefined;
  const opened =
    path && !isFolder ? await openModel(path, options, terminal, script && (() => script.read())) : undefined;
  const imported = opened ?? (results === undefined ? undefined : await folderAlone(results));
  const root = dirname(createRequire(import.meta.url).resolve('lithograph/package.json'));
  const { url } = await startServer(join(root, 'dist'), imported, port, results, script);
  await print(terminal, [`${url}\n`]);
  say(terminal, 'Lithograph is running at that address. Ctrl+C stops it.');
  if (script) say(terminal, `The page follows ${path} as you save it. Whoever has the address can write to that file.`);
  if (terminal.out.isTTY && !options['no-open']) startBrowser(url);
  return STATUS.fine;
}
