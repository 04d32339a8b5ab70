import { workflow } from "@stepwell/sdk";

if (process.env.CONFIG === "down")
  throw new TypeError("fetch failed", { cause: new Error("The config service is down") });

const down = (name: string) =>
  Object.assign(new Error(`${name} is down`, { cause: `no route to ${name}` }), { status: 503 });

export const mirrors = workflow({
  id: "mirrors",
  retry: { maxAttempts: 1 },
  run: (_, ctx) => ctx.step("fetch", () => Promise.any(["eu", "us"].map((name) => Promise.reject(down(name))))),
});
