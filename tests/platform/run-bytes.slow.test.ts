import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { engines, startProxiedFleet, startTestServer, type TestServer } from "../harness/index.ts";

const file = new URL("./workflows.fixture.ts", import.meta.url);

describe.each(engines)("on the %s engine", (engine) => {
  let server: TestServer;
  beforeAll(async () => {
    server = await startTestServer({ engine });
  });
  afterAll(() => server?.close());

  test("the bytes of a run grow linearly with its steps", async () => {
    const fleet = await startProxiedFleet(server);
    try {
      await fleet.tenant.deploy(file);
      const bytesPerStep = async (steps: number) => {
        const before = fleet.bytes();
        expect(await fleet.tenant.run("count", { steps })).toMatchObject({ output: steps });
        return (fleet.bytes() - before) / steps;
      };
      const [short, long] = [await bytesPerStep(200), await bytesPerStep(2000)];
      expect(short).toBeGreaterThan(50);
      expect(long).toBeLessThan(short * 1.1);
    } finally {
      await fleet.close();
    }
  });
});
