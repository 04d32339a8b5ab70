import { BrowserHome } from "./browser-home.ts";
import { allEngines, type EngineName, startTestServer, type TestServer } from "./server.ts";
import { chromiumPath, lacks } from "./tools.ts";

export type HomeName = EngineName | "browser";
export type Home = Pick<TestServer, "createTenant" | "start" | "kill" | "restart" | "killRunner" | "close">;

/** `vitest.config.ts` sets TEST_HOMES to share the homes between the two suites. Unset, it means every home. */
const isChosen = (name: HomeName) => process.env.TEST_HOMES?.split(",").includes(name) ?? true;

/**
 * The engines that a behaviour is tested on: sqlite in `npm test`, and workerd in `npm run test:slow`.
 * A test file must import this list, or `homes`, by name: that import is what adds the file to the slow suite.
 */
export const engines = allEngines.filter(isChosen);

/** `engines`, and the browser in `npm run test:slow`. */
export const homes: HomeName[] = [...engines];
if (isChosen("browser") && !lacks("Chromium", chromiumPath)) homes.push("browser");

export function startHome(name: HomeName): Promise<Home> {
  return name === "browser" ? BrowserHome.open() : startTestServer({ engine: name });
}
