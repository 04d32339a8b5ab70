import type { IncomingMessage, ServerResponse } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import type { Page } from "playwright-core";
import { Chromium } from "./chromium.ts";
import { temporaryFolder } from "./cli.ts";
import { buildSite, type StaticServer, serveFolder } from "./site.ts";
import { TestTenant } from "./tenant.ts";

/**
 * The engine in Chromium, made to look like a server. A tenant is a folder that `stepwell build --target browser` wrote,
 * open in a tab. A test's request is made again by that tab's `fetch`, which the service worker answers.
 */
export class BrowserHome {
  readonly #folder = temporaryFolder();
  readonly #chromium = new Chromium();
  readonly #tabs = new Map<string, Page>();
  readonly #streams = new Map<number, ServerResponse>();
  #server!: StaticServer;
  #tenants = 0;
  #requests = 0;

  static async open(): Promise<BrowserHome> {
    const home = new BrowserHome();
    home.#server = await serveFolder(home.#folder, (request, response) =>
      home.#relay(request, response).catch(() => response.destroy()),
    );
    await home.start();
    return home;
  }

  async createTenant(name = `tenant-${++this.#tenants}`): Promise<TestTenant> {
    const credentials = { tenant: "local", environment: "production", key: "none", signingSecret: "none" };
    const deploy = async (file: string | URL) => {
      const built = await buildSite(file, join(this.#folder, name));
      await this.#tabs.get(name)?.close();
      await this.#visit(name);
      return built;
    };
    return Object.assign(new TestTenant(`${this.#server.url}/${name}`, credentials), { deploy });
  }

  async start(): Promise<void> {
    const context = await this.#chromium.start();
    await context.exposeFunction("relayed", (id: number, piece: string) => {
      this.#streams.get(id)?.write(piece);
      return this.#streams.has(id);
    });
    for (const name of this.#tabs.keys()) await this.#visit(name);
  }

  kill(): Promise<void> {
    return this.#chromium.kill();
  }

  async restart(): Promise<void> {
    await this.kill();
    await this.start();
  }

  /** Steps run in a tab's worker, which a reload ends. */
  async killRunner(): Promise<void> {
    for (const [name, tab] of this.#tabs) await this.#visit(name, tab);
  }

  async close(): Promise<void> {
    await this.#chromium.close();
    this.#server.close();
  }

  async #visit(name: string, open?: Page): Promise<void> {
    const tab = open ?? (await this.#chromium.context.newPage());
    if (process.env.SERVER_LOGS) tab.on("console", (message) => console.error(message.text().slice(0, 500)));
    await tab.goto(`${this.#server.url}/${name}/`);
    await tab.evaluate('import("./stepwell.js").then(({ connect }) => connect()).then(() => {})');
    this.#tabs.set(name, tab);
  }

  async #relay(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    const tab = this.#tabs.get(request.url!.split("/")[1]!);
    // A request from the browser itself is one that the service worker did not answer.
    if (!tab || request.headers["user-agent"]?.includes("Chrome")) return response.writeHead(404).end();
    const id = ++this.#requests;
    this.#streams.set(id, response);
    response.on("close", () => this.#streams.delete(id));
    const { authorization: _, ...headers } = request.headers as Record<string, string>;
    const init = { method: request.method, headers, body: (await text(request)) || undefined };

    const answer = await tab.evaluate(
      async ({ url, init, id }) => {
        const answer = await fetch(url, init);
        const head = { status: answer.status, type: answer.headers.get("content-type") ?? "text/plain" };
        if (!head.type.includes("event-stream")) return { ...head, body: await answer.text() };
        Reflect.set(window, `stream${id}`, answer.body);
        return { ...head, body: undefined };
      },
      { url: request.url!, init, id },
    );
    response.writeHead(answer.status, { "content-type": answer.type });
    if (answer.body !== undefined) return response.end(answer.body);
    response.flushHeaders();
    await tab.evaluate(async (id) => {
      for await (const piece of Reflect.get(window, `stream${id}`).pipeThrough(new TextDecoderStream())) {
        if (!(await Reflect.get(window, "relayed")(id, piece))) break;
      }
    }, id);
    return response.end();
  }
}
