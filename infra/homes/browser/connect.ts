import { StorageError } from "@stepwell/control-plane/database/opfs";
import { type AnyWorkflows, type Client, createClient } from "@stepwell/sdk/client";
import { DEFAULT_NAME, errorResponse, type StartMessage, type WorkerMessage } from "./messages.ts";
import { registerServiceWorker } from "./register-service-worker.ts";
import { Tunnel } from "./tunnel.ts";

/** How long to wait for a leader. This includes loading the worker, over any network. */
const LEADER_TIMEOUT_MS = 120_000;

export interface ConnectOptions {
  /** Starts the module worker that calls `serveWorkflows`. It may be called again. */
  worker(): Worker;
  /** Tabs that use one name share one database. */
  name?: string;
  /** The script that calls `serveOffline`. The API is then also served over HTTP, below that script's folder. */
  serviceWorker?: string | URL | false;
}

export type BrowserClient<Module = AnyWorkflows> = Client<Module> & {
  /**
   * The whole database, as a SQLite file.
   * @example const backupUrl = URL.createObjectURL(await browserClient.exportDatabase());
   */
  exportDatabase(): Promise<Blob>;
  /**
   * Replaces the database, for every tab. A file that is not a sound export is refused, and nothing changes.
   * @example await browserClient.importDatabase(file);
   */
  importDatabase(file: Blob): Promise<void>;
  /**
   * Disconnects this tab. If it was the leader, another tab takes over.
   * @example await browserClient.close();
   */
  close(): Promise<void>;
};

/**
 * Joins this origin's engine, and starts it if no other tab has. Rejects with a `StorageError` if it cannot keep runs.
 * @example
 * import type * as workflows from "./workflows.ts";
 *
 * const client = await connect<typeof workflows>({
 *   worker: () => new Worker(new URL("./worker.ts", import.meta.url), { type: "module" }),
 * });
 */
export async function connect<Module = AnyWorkflows>(options: ConnectOptions): Promise<BrowserClient<Module>> {
  if (!navigator.locks || !navigator.storage?.getDirectory) {
    const fix = "Serve the page over HTTPS or from localhost, and leave any private window.";
    throw new StorageError("unsupported", `This browser gives the page no private file system (OPFS). ${fix}`);
  }
  const { name = DEFAULT_NAME, serviceWorker } = options;
  const publicUrl = new URL("./", new URL(serviceWorker || "./", location.href)).href.slice(0, -1);
  const cachePage = serviceWorker ? await registerServiceWorker(serviceWorker) : undefined;
  const stopped = new AbortController();
  const served = superviseWorker(options.worker, { name, publicUrl, isNewest: true }, stopped);
  const tunnel = new Tunnel(name);

  async function send(path: string, init: RequestInit = {}): Promise<Response> {
    const signal = AbortSignal.any([stopped.signal, ...(init.signal ? [init.signal] : [])]);
    try {
      return await tunnel.fetch(path, new Request(publicUrl, init), signal);
    } catch (error) {
      if (!stopped.signal.aborted) throw error;
      // An error response and not a rejection, so that the client does not retry.
      return errorResponse(507, "storage", String(stopped.signal.reason.message));
    }
  }
  const client = createClient<Module>({
    url: publicUrl,
    key: null,
    fetch: (url, init) => send(url.slice(publicUrl.length), init),
  });
  async function close(): Promise<void> {
    stopped.abort(new Error("This client was closed. Connect again."));
    await tunnel.close();
  }
  try {
    // Before `served` resolves, a tab with older code may lead, and would start this page's runs on that code.
    await served;
    await client.request("GET", "/health");
  } catch (error) {
    const reason: unknown = stopped.signal.aborted ? stopped.signal.reason : error;
    await close();
    throw reason;
  }
  await cachePage?.();

  async function transfer(init: RequestInit): Promise<Blob> {
    const response = await send("/api/database", init);
    if (!response.ok) throw new Error((await response.json()).message);
    return response.blob();
  }
  return Object.assign(client, {
    close,
    exportDatabase: () => transfer({ method: "GET" }),
    importDatabase: async (file: Blob) => void (await transfer({ method: "PUT", body: file })),
  });
}

/**
 * Every tab has a worker that waits for the database, so that it can take over at once. Resolves when the leader has
 * that worker's code, or `stopped` is aborted.
 */
function superviseWorker(create: () => Worker, start: StartMessage, stopped: AbortController): Promise<unknown> {
  const served = new EventTarget();
  const silence = "No tab answers for the database. Close this site's other tabs, then reload.";
  const timeout = setTimeout(() => stopped.abort(new StorageError("busy", silence)), LEADER_TIMEOUT_MS);
  let worker: Worker | undefined;
  const stop = (): void => {
    worker?.terminate();
    worker = undefined;
  };
  const run = (isNewest: boolean): void => {
    worker = create();
    worker.postMessage({ ...start, isNewest } satisfies StartMessage);
    worker.onerror = ({ message }): void =>
      stopped.abort(new Error(`The engine's worker did not start: ${message ?? "its script could not be loaded"}.`));
    worker.onmessage = ({ data }: MessageEvent<WorkerMessage>): void => {
      if (data.type === "failed") {
        stopped.abort(data.code ? new StorageError(data.code, data.message) : new Error(data.message));
      } else if (data.type === "restart") {
        stop();
        run(false);
      } else {
        served.dispatchEvent(new Event("served"));
      }
    };
  };
  run(start.isNewest);
  const { signal } = stopped;
  signal.addEventListener("abort", stop);
  // A frozen page would keep the database and answer nobody.
  addEventListener("pagehide", stop, { signal });
  document.addEventListener("freeze", stop, { signal });
  addEventListener("pageshow", () => worker ?? run(false), { signal });
  document.addEventListener("resume", () => worker ?? run(false), { signal });
  return new Promise((resolve) => {
    served.addEventListener("served", resolve);
    signal.addEventListener("abort", resolve);
  }).finally(() => clearTimeout(timeout));
}
