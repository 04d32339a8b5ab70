import { openDatabase, StorageError } from "@stepwell/control-plane/database/opfs";
import { messageOf } from "@stepwell/sdk/wire";
import { type Broadcast, broadcastChannel, type StartMessage, type WorkerMessage } from "../messages.ts";
import { FORMAT, loadSqlite } from "./database.ts";
import { lead } from "./leader.ts";
import { startPlatform } from "./platform.ts";
import { fetchedCode, importedCode, type WorkflowCode } from "./workflow-code.ts";

/**
 * Call it at the top of a module worker, with the exports of the entry file. Given the URL of a bundle instead, it
 * stores each version, so that a run ends on the code it began with.
 * @example
 * import * as workflows from "./workflows.ts";
 *
 * serveWorkflows(workflows);
 */
export function serveWorkflows(workflows: object | URL): void {
  addEventListener(
    "message",
    ({ data }: MessageEvent<StartMessage>) => {
      // From here on an uncaught error comes from a workflow, and must not make the page stop the engine.
      addEventListener("error", (event) => {
        event.preventDefault();
        console.error(event.error);
      });
      serve(workflows, data).catch((error: unknown) => {
        const message = messageOf(error);
        postToPage({ type: "failed", message, code: error instanceof StorageError ? error.code : undefined });
      });
    },
    { once: true },
  );
}

async function serve(workflows: object | URL, { name, publicUrl, isNewest }: StartMessage): Promise<void> {
  const loading: Promise<WorkflowCode> = workflows instanceof URL ? fetchedCode(workflows) : importedCode(workflows);
  const [code, sqlite] = await Promise.all([loading, loadSqlite()]);
  const restart = (): void => postToPage({ type: "restart" });
  const broadcasts = broadcastChannel(name);
  // Restarting puts this worker behind the newer one in the queue for the database.
  broadcasts.addEventListener("message", ({ data }: MessageEvent<Broadcast>) => {
    if (data.type === "newest" && data.version !== code.version) restart();
    if (data.type === "leader" && (data.version === code.version || !isNewest)) postToPage({ type: "served" });
  });
  broadcasts.postMessage({ type: "who" } satisfies Broadcast);
  const opening = openDatabase(sqlite, { name, format: FORMAT });
  if (isNewest) broadcasts.postMessage({ type: "newest", version: code.version } satisfies Broadcast);
  await lead(broadcasts, code.version, await startPlatform({ sqlite, owned: await opening, code, publicUrl, restart }));
  postToPage({ type: "served" });
}

function postToPage(message: WorkerMessage): void {
  postMessage(message);
}
