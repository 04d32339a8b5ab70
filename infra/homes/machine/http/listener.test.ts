import { createClient } from "@libsql/client";
import { createControlPlane, libsqlDriver, migrate, type SqlDriver } from "@stepwell/control-plane";
import { expect, onTestFinished, test, vi } from "vitest";
import { listen } from "./listener.ts";

test.each([
  [1, 503],
  [2, 503],
  [3, 200],
  [4, 200],
])("a list whose piece %i fails has the status %i, and never ends as if it were whole", async (failing, status) => {
  // The adapter prints a stream's error.
  const printed = vi.spyOn(console, "error").mockImplementation(() => {});
  const client = createClient({ url: ":memory:" });
  const driver = libsqlDriver(client);
  await migrate(driver);
  let pieces = 0;
  const execute: SqlDriver["execute"] = async (statement) => {
    if (statement.sql.includes("length(run)") && ++pieces === failing) throw new Error("connection refused");
    return driver.execute(statement);
  };
  const listener = await listen("127.0.0.1", 0);
  const controlPlane = createControlPlane({
    sql: { ...driver, execute },
    masterSecret: "m".repeat(32),
    operatorKeyHash: "",
    log() {},
  } as any);
  onTestFinished(async () => {
    await listener.close();
    client.close();
    printed.mockRestore();
  });
  listener.serve(controlPlane.fetch);
  const { key } = await controlPlane.provision("acme");
  await client.execute(`with recursive n(i) as (select 1 union all select i + 1 from n where i < 100)
    insert into runs select i, (select tenant || '/' || environment from environments), i, 1, i, 0, 'order', 'v1',
      'completed', i, 0, 0, null, null, 0, 0, 0, '[]', json_object('input', hex(zeroblob(8000))) from n`);

  const response = await fetch(`${listener.url}/api/runs?limit=100`, { headers: { authorization: `Bearer ${key}` } });
  expect(response.status).toBe(status);
  if (status === 200) await expect(response.text()).rejects.toThrow();
});
