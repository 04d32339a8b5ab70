import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { dirname, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { cli } from "./cli.ts";

const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** `stepwell build --target browser`. */
export async function buildSite(file: string | URL, out: string): Promise<{ version: string; workflows: string[] }> {
  const path = file instanceof URL ? fileURLToPath(file) : file;
  const args = ["build", "--target", "browser", "--file", path, "--out", out, "--json"];
  const built = await cli(args, { cwd: dirname(path) });
  if (built.code !== 0) throw new Error(`${path} did not build:\n${built.stdout}${built.stderr}`);
  return built.json();
}

export type StaticServer = Awaited<ReturnType<typeof serveFolder>>;

/** A plain static server: it sends no header but the content type. `otherwise` gets what names no file. */
export async function serveFolder(
  folder: string,
  otherwise = (_request: IncomingMessage, response: ServerResponse): unknown => response.writeHead(404).end(),
) {
  const server = createServer({ keepAliveTimeout: 0 }, async (request, response) => {
    const path = new URL(request.url!, "http://localhost").pathname.replace(/\/$/, "/index.html");
    const bytes = await readFile(join(folder, path)).catch(() => undefined);
    if (bytes) response.setHeader("content-type", TYPES[extname(path)] ?? "application/octet-stream").end(bytes);
    else otherwise(request, response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  };
}
