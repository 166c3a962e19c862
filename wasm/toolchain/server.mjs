// A static file server on the loopback address, for `npm start` and the browser tests.
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";

/** @type {Record<string, string>} */
const contentTypes = {
  ".css": "text/css; charset=utf-8",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json",
  ".map": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
};

/**
 * The file that a request names, or nothing if its URL is malformed or leads out of the folder.
 * @param {string} folder
 * @param {string} url
 */
function fileFor(folder, url) {
  try {
    const name = decodeURIComponent(new URL(url, "http://localhost").pathname);
    const file = path.join(folder, name.endsWith("/") ? `${name}index.html` : name);
    return file.startsWith(folder + path.sep) ? file : undefined;
  } catch {
    return undefined;
  }
}

/**
 * @param {http.ServerResponse} response
 * @param {number} status
 * @param {string} extension
 * @param {string | Uint8Array} body
 */
function send(response, status, extension, body) {
  response.writeHead(status, {
    "Content-Type": contentTypes[extension] ?? "application/octet-stream",
    "Cache-Control": "no-store",
  });
  response.end(body);
}

/**
 * Listens on the port, or on any free one if it is taken.
 * @param {http.Server} server
 * @param {number} port
 */
async function listen(server, port) {
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
  } catch (error) {
    if (/** @type {NodeJS.ErrnoException} */ (error).code !== "EADDRINUSE") throw error;
    await once(server.listen(0, "127.0.0.1"), "listening");
  }
  return /** @type {import("node:net").AddressInfo} */ (server.address()).port;
}

/**
 * @param {string} folder
 * @param {object} [options]
 * @param {number} [options.port]
 * @param {() => Promise<void>} [options.beforePage] Runs first whenever a page is asked for.
 */
export async function serve(folder, { port = 0, beforePage } = {}) {
  const server = http.createServer(async (request, response) => {
    const file = fileFor(folder, request.url ?? "/");
    if (!file) return send(response, 400, ".txt", "Bad request");
    try {
      if (file.endsWith(".html")) await beforePage?.();
    } catch (error) {
      return send(response, 500, ".txt", String(error));
    }
    const body = await fs.promises.readFile(file).catch(() => undefined);
    if (body) send(response, 200, path.extname(file), body);
    else send(response, 404, ".txt", "Not found");
  });
  const url = `http://localhost:${await listen(server, port)}/`;
  const close = () => server.close().closeAllConnections();
  return { url, close };
}
