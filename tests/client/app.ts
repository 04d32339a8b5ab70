import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { serve } from "@hono/node-server";
import { createClient } from "@stepwell/sdk/client";
import { build } from "esbuild";
import type { Browser } from "playwright-core";
import { afterAll } from "vitest";
import { startTestServer } from "../harness/index.ts";

export const workflowsFile = new URL("./workflows.fixture.ts", import.meta.url);

/** A server with the workflows deployed, and a client that holds its key. It closes after the file's tests. */
export async function startPlatform() {
  const server = await startTestServer();
  afterAll(() => server.close());
  const tenant = await server.createTenant();
  await tenant.deploy(workflowsFile);
  return { server, tenant, platform: createClient({ url: tenant.url, key: tenant.key }) };
}

export type App = Awaited<ReturnType<typeof startApp>>;

/** A tenant's own server: `handle` below /app, and a page that can mount any hook. */
export async function startApp(handle: (request: Request) => Promise<Response>) {
  const script = await bundle(new URL("./page.fixture.ts", import.meta.url));
  const fetch = (request: Request) => {
    const { pathname } = new URL(request.url);
    if (pathname.startsWith("/app")) return handle(request);
    if (pathname === "/page.js") return new Response(script, { headers: { "content-type": "text/javascript" } });
    return new Response('<!doctype html><script type="module" src="/page.js"></script>', {
      headers: { "content-type": "text/html" },
    });
  };
  const server = serve({ fetch, hostname: "127.0.0.1", port: 0, overrideGlobalObjects: false }) as Server;
  await once(server, "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  };
}

async function bundle(entry: URL) {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(entry)],
    conditions: ["@stepwell/source"],
    format: "esm",
    bundle: true,
    write: false,
  });
  return outputFiles[0]!.text;
}

export function userOf(request: Request) {
  return /(?:^|; )user=([^;]+)/.exec(request.headers.get("cookie") ?? "")?.[1];
}

export const perUser = {
  authenticate: userOf,
  scopeRuns: (user: string, filter: any) => ({ ...filter, labels: { ...filter.labels, user } }),
};

/** Opens the page as `user`. See page.fixture.ts for what it offers. */
export async function openPage(browser: Browser, app: App, user: string) {
  const context = await browser.newContext();
  await context.addCookies([{ name: "user", value: user, url: app.url }]);
  const page = await context.newPage();
  const errors: string[] = [];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on(
    "console",
    (line) => line.type() === "error" && !line.text().includes("Failed to load") && errors.push(line.text()),
  );
  await page.goto(app.url);
  const ask = (method: string, ...args: unknown[]): Promise<any> =>
    page.evaluate(([method, args]) => (globalThis as any).stage[method](...args), [method, args] as const);
  return {
    page,
    /** What the page threw, and what React complained of. */
    errors,
    ask,
    async mount(hook: string, ...args: unknown[]) {
      const id = await ask("mount", hook, ...args);
      return {
        state: () => ask("state", id),
        calls: () => ask("calls", id),
        call: (method: string, ...args: unknown[]) => ask("call", id, method, ...args),
        update: (...args: unknown[]) => ask("update", id, ...args),
        unmount: () => ask("unmount", id),
      };
    },
    [Symbol.asyncDispose]: () => context.close(),
  };
}

/** Lets one event of a feed through, and then ends it in the middle of the next. */
export function cutAfterOneEvent(response: Response): Response {
  if (!response.headers.get("content-type")?.startsWith("text/event-stream")) return response;
  let text = "";
  const cutter = new TransformStream<string, string>({
    transform(piece, stream) {
      text += piece;
      const end = /^data:.*\n\n/m.exec(text);
      if (!end) return;
      stream.enqueue(`${text.slice(0, end.index + end[0].length)}id: 999999\ndata: {"type":`);
      stream.terminate();
    },
  });
  const body = response.body!.pipeThrough(new TextDecoderStream()).pipeThrough(cutter);
  return new Response(body.pipeThrough(new TextEncoderStream()), { headers: response.headers });
}

export async function collect<T>(items: AsyncIterable<T>): Promise<T[]> {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}
