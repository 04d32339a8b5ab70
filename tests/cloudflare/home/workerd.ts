import { readFileSync } from "node:fs";
import { join } from "node:path";
import { convertV4MiniflareOptions, Miniflare } from "miniflare";
import { repository } from "../../harness/cli.ts";

export const config = JSON.parse(
  readFileSync(join(repository, "infra/wrangler.jsonc"), "utf8").replace(/^\s*\/\/.*/gm, ""),
);

/** A Worker's options, from its modules (the entry first) and the classes that it binds. */
export function workerOf(name: string, modules: Record<string, string>, objects: Record<string, string>) {
  return {
    name,
    compatibilityDate: config.compatibility_date,
    modulesRoot: "/",
    modules: Object.entries(modules).map(([path, contents]) => ({ type: "ESModule", path: `/${path}`, contents })),
    durableObjects: Object.fromEntries(
      Object.entries(objects).map(([binding, className]) => [binding, { className, useSQLite: true }]),
    ),
  };
}

/** Serves the first Worker on loopback. Nothing is fetched from Cloudflare or sent to it. */
export async function startWorkerd(workers: object[], data: string, port: number, log: (line: string) => void) {
  const options: any = {
    workers,
    port,
    host: "127.0.0.1",
    cf: false,
    telemetry: { enabled: false },
    logRequests: false,
    unsafeTriggerHandlers: true,
    resourcePersistencePath: join(data, "state"),
    resourceTmpPath: join(data, "tmp"),
    handleStructuredLogs: ({ message }: { message: string }) => log(message),
  };
  const miniflare = new Miniflare(convertV4MiniflareOptions(options));
  await miniflare.ready.catch(async (error) => {
    await miniflare.dispose().catch(() => {});
    throw error.code === "ERR_ADDRESS_IN_USE" ? new Error(`Port ${port} is in use`) : error;
  });
  return miniflare;
}
