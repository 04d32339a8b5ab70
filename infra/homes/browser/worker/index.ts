import { openDatabase, StorageError } from "@stepwell/control-plane/database/opfs";
import { type Notice, noticeChannel, type Start, type WorkerNews } from "../messages.ts";
import { type Code, fetchedCode, importedCode } from "./code.ts";
import { FORMAT, loadSqlite } from "./database.ts";
import { lead } from "./leader.ts";
import { startPlatform } from "./platform.ts";

/**
 * Call it at the top of a module worker, with the exports of the entry file. Given the URL of a bundle instead, it
 * stores each version, so that a run ends on the code it began with.
 */
export function serveWorkflows(workflows: object | URL): void {
  addEventListener(
    "message",
    ({ data }: MessageEvent<Start>) => {
      // From here on an uncaught error is a workflow's, and no reason for the page to give the engine up.
      addEventListener("error", (event) => {
        event.preventDefault();
        console.error(event.error);
      });
      serve(workflows, data).catch((error: unknown) => {
        const message = error instanceof Error ? error.message : String(error);
        tell({ type: "failed", message, code: error instanceof StorageError ? error.code : undefined });
      });
    },
    { once: true },
  );
}

async function serve(workflows: object | URL, { name, publicUrl, isNewest }: Start): Promise<void> {
  const loading: Promise<Code> = workflows instanceof URL ? fetchedCode(workflows) : importedCode(workflows);
  const [code, sqlite] = await Promise.all([loading, loadSqlite()]);
  const restart = (): void => tell({ type: "restart" });
  const notices = noticeChannel(name);
  // Restarting puts this worker behind the newer one in the queue for the database.
  notices.addEventListener("message", ({ data }: MessageEvent<Notice>) => {
    if (data.type === "newest" && data.version !== code.version) restart();
    if (data.type === "leader" && (data.version === code.version || !isNewest)) tell({ type: "served" });
  });
  notices.postMessage({ type: "who" } satisfies Notice);
  const opening = openDatabase(sqlite, { name, format: FORMAT });
  if (isNewest) notices.postMessage({ type: "newest", version: code.version } satisfies Notice);
  await lead(notices, code.version, await startPlatform({ sqlite, owned: await opening, code, publicUrl, restart }));
  tell({ type: "served" });
}

function tell(news: WorkerNews): void {
  postMessage(news);
}
