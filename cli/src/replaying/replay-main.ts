import { AsyncLocalStorage } from "node:async_hooks";
import { pathToFileURL } from "node:url";
import type { JournalEntry, OpenCommand } from "@stepwell/sdk/wire";
import { type Caller, createLauncher, portableHost } from "@stepwell/step-runner/executor";

/** What the parent sends, once. Every report goes back to it. */
export interface ReplayRequest {
  bundlePath: string;
  open: OpenCommand;
  entries: JournalEntry[];
}

process.on("disconnect", () => process.exit());
process.once("message", ({ bundlePath, open, entries }: ReplayRequest) => {
  const load = (): Promise<object> => import(pathToFileURL(bundlePath).href);
  const launch = createLauncher(load, portableHost(new AsyncLocalStorage<Caller>()));
  launch(open, (report) => process.send?.(report)).feed(entries);
});
