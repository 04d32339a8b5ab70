import { expect, onTestFinished, test } from "vitest";
import { startTestServer } from "../harness/index.ts";

test("40,000 lines of 4 KB, logged in one turn, are all kept in order", async () => {
  const server = await startTestServer();
  onTestFinished(() => server.close());
  const tenant = await server.createTenant();
  await tenant.deploy(new URL("./credit.fixture.ts", import.meta.url));
  const { id } = await tenant.trigger("logs", 40_000);
  expect((await tenant.ended(id, 240_000)).status).toBe("completed");

  const numbers: number[] = [];
  for (let query: string | null = ""; query !== null; ) {
    const { logs, nextCursor } = await tenant.get(`/api/runs/${id}/logs?limit=1000${query}`);
    numbers.push(...logs.map(({ message }: { message: string }) => Number.parseInt(message, 10)));
    query = nextCursor && `&cursor=${nextCursor}`;
  }
  expect(numbers).toEqual([...Array(40_000).keys()]);
}, 300_000);
