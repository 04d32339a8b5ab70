let reports = 0;

/** A browser opens six connections to a host, and a test may hold more reports than that. Each name here is loopback. */
const spread = (url: string) =>
  "DedicatedWorkerGlobalScope" in globalThis ? url.replace("127.0.0.1", `n${reports++ % 16}.localhost`) : url;

/** For workflow fixtures: writes `name` in a ledger, and returns when the ledger lets it, with how often it has come. */
export async function report(ledgerUrl: string, name: string, signal?: AbortSignal): Promise<number> {
  const response = await fetch(spread(ledgerUrl), { method: "POST", body: name, signal });
  return Number(await response.text());
}
