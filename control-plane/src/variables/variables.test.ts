import { expect, test, vi } from "vitest";
import { startControlPlane } from "../control-plane.fixture.ts";

test("500 variables are set, and replaced, in a few statements of one transaction", async () => {
  const { options, tenant, call } = await startControlPlane();
  const { key } = await tenant();
  const names = Array.from({ length: 500 }, (_, n) => `V${1000 + n}`);
  const valued = (prefix: string) => Object.fromEntries(names.map((name) => [name, prefix + name]));
  await call(key, "POST /api/variables", { variables: valued("old") });
  const batch = vi.spyOn(options.sql, "batch");
  const { body } = await call(key, "POST /api/variables", { variables: valued("new"), plain: names });
  expect(body.variables.map(({ value }) => value)).toEqual(Object.values(valued("new")));
  expect(batch).toHaveBeenCalledOnce();
  expect(batch.mock.calls[0]![0].length).toBeLessThan(50);
});
