import { createHooks } from "@stepwell/sdk/react";
import { type BrowserClient, connect } from "stepwell/browser";
import type * as workflows from "../workflows.ts";

export type Engine = BrowserClient<typeof workflows>;

export function connectEngine(): Promise<Engine> {
  return connect<typeof workflows>({
    worker: () => new Worker(new URL("../worker.ts", import.meta.url), { type: "module" }),
    serviceWorker: import.meta.env.PROD && "./stepwell-sw.js",
  });
}

/** Typed from the workflow, none of whose code reaches the page. */
export const counts = createHooks<typeof workflows>().workflow("count-primes");
