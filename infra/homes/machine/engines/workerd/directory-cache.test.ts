import { expect, onTestFinished, test, vi } from "vitest";
import { DirectoryCache } from "./directory-cache.ts";

test("a tenant's change drops its own entries, once, and no other's", async () => {
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
  const loaded: string[] = [];
  const cache = new DirectoryCache({ assignment: async ({ tenant }) => loaded.push(tenant) } as any);
  for (const change of [0, 1, 1]) {
    cache.invalidate("a", change);
    for (const tenant of ["a", "b"]) await cache.assignment({ tenant, environment: "production" }, "v1");
  }
  expect(loaded).toEqual(["a", "b", "a"]);
});
