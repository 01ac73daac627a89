import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

/** Serves a folder on loopback under `base`, where `blank` is an empty page. */
export async function serve(folder, base = '/') {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://localhost');
    const path = pathname.slice(base.length).replace(/(^|\/)$/, '$1index.html');
    const blank = '<!doctype html><link rel="icon" href="data:,">';
    const body = !pathname.startsWith(base)
      ? undefined
      : path === 'blank'
        ? blank
        : await readFile(join(folder, path)).catch(() => undefined);
    response
      .writeHead(body ? 200 : 404, { 'content-type': TYPES[extname(path) || '.html'] ?? 'application/octet-stream' })
      .end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}${base}`,
    close: () => (server.closeAllConnections(), server.close()),
  };
}
