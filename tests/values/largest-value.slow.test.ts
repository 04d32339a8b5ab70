import { randomBytes } from "node:crypto";
import { createClient } from "@stepwell/sdk/client";
import { limits } from "@stepwell/sdk/values";
import { describe, expect, onTestFinished, test } from "vitest";
import { engines, startTestServer } from "../harness/index.ts";
import { firstChunk } from "./first-chunk.ts";

describe.each(engines)("values on %s", (engine) => {
  test("16 MiB of bytes pass wherever a value does", async () => {
    const server = await startTestServer({ engine });
    onTestFinished(() => server.close());
    const tenant = await server.createTenant();
    await tenant.deploy(new URL("./values.fixture.ts", import.meta.url));
    const client = createClient({ url: tenant.url, key: tenant.key });

    const bytes = randomBytes(limits.valueBytes);
    const run = await client.trigger("carries", bytes);
    await client.runs.signal(run.id, "go", bytes);
    expect(bytes.equals((await run.result()) as Buffer)).toBe(true);
    expect(bytes.equals(await firstChunk(client, run.id, "out"))).toBe(true);
  });
});
