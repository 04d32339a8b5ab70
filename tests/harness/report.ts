let reports = 0;

/** A browser opens at most six connections to a host, so held reports are spread over 16 loopback names. */
const spread = (url: string) =>
  "DedicatedWorkerGlobalScope" in globalThis ? url.replace("127.0.0.1", `n${reports++ % 16}.localhost`) : url;

/** For workflow fixtures: writes `name` in a ledger, waits while the ledger holds that name, and gives its count. */
export async function report(ledgerUrl: string, name: string, signal?: AbortSignal): Promise<number> {
  const response = await fetch(spread(ledgerUrl), { method: "POST", body: name, signal });
  return Number(await response.text());
}
