import { afterAll, beforeAll, describe } from "vitest";
import { Chromium, chromiumPath, lacks } from "../harness/index.ts";
import { describeExample } from "./example.suite.ts";
import { describeHttp } from "./http.suite.ts";
import { describeStorage } from "./storage.suite.ts";

describe.skipIf(lacks("Chromium", chromiumPath))("the engine in a browser", () => {
  const chromium = new Chromium();
  beforeAll(() => chromium.start().then(() => {}));
  afterAll(() => chromium.close());

  describeHttp(() => chromium.context);
  describeStorage(() => chromium.context);
  describeExample(() => chromium.context);
});
