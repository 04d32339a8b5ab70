import { BrowserHome } from "./browser-home.ts";
import { engines, startTestServer, type TestServer } from "./server.ts";
import { chromiumPath, lacks } from "./tools.ts";

/** Where the engine's behaviour suite runs: a server on each engine, and a browser. */
export const homes = [...engines, ...(lacks("Chromium", chromiumPath) ? [] : (["browser"] as const))];
export type HomeName = (typeof homes)[number];

export type Home = Pick<TestServer, "createTenant" | "start" | "kill" | "restart" | "killRunner" | "close">;

export function startHome(name: HomeName): Promise<Home> {
  return name === "browser" ? BrowserHome.open() : startTestServer({ engine: name });
}
