/** For workflow fixtures: writes `name` in a ledger, and returns when the ledger lets it, with how often it has come. */
export async function report(ledgerUrl: string, name: string, signal?: AbortSignal): Promise<number> {
  const response = await fetch(ledgerUrl, { method: "POST", body: name, signal });
  return Number(await response.text());
}
