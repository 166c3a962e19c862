// Serves built files as they are, on the loopback address, for `npm start` and the browser tests.

/**
 * @param {string} folder
 * @param {object} [options]
 * @param {number} [options.port] If it is taken, the next free one is used.
 * @param {() => Promise<void>} [options.beforePage] Runs first whenever a page is asked for.
 */
export async function serve(folder, { port = 0, beforePage } = {}) {
  /** @type {import("vite").Connect.NextHandleFunction} */
  const rebuild = (request, response, next) => {
    if (!beforePage || !/^[^?]*(\/|\.html)(\?|$)/.test(request.url ?? "")) return next();
    beforePage().then(next, (error) => {
      response.writeHead(500, { "Content-Type": "text/plain; charset=utf-8" }).end(String(error));
    });
  };
  const { preview } = await import("vite");
  const { httpServer, close } = await preview({
    configFile: false,
    appType: "mpa",
    logLevel: "warn",
    build: { outDir: folder },
    // A plain static host sends no CORS header, and the embed script must work without one.
    preview: { host: "127.0.0.1", port, cors: false, allowedHosts: true },
    plugins: [
      { name: "rebuild", configurePreviewServer: (server) => void server.middlewares.use(rebuild) },
    ],
  });
  const address = /** @type {import("node:net").AddressInfo} */ (httpServer.address());
  return { url: `http://localhost:${address.port}/`, close };
}
