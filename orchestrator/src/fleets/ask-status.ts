import {
  digestOf,
  EMPTY_SHA256,
  type RunnerStatus,
  readBody,
  replySignature,
  runnerPaths,
  runnerStatus,
  secretsEqual,
  signatureHeaders,
} from "@stepwell/sdk/wire";
import { describeStatus, type RunnerAddress } from "./transport.ts";

/** Sends a signed `GET /status`, and gives its answer only if that is signed, within bounds and of the right shape. */
export async function askStatus({ secret, transport }: RunnerAddress, timeoutMs: number): Promise<RunnerStatus> {
  const path = runnerPaths.status;
  const headers = signatureHeaders(secret, { method: "GET", path, bodySha256: EMPTY_SHA256 });
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), timeoutMs);
  try {
    const response = await transport.fetch({ path, headers, signal: abort.signal });
    if (response.status !== 200) throw new Error(describeStatus(response.status));
    const answer = await readBody(response, "Its answer");
    const signature = response.headers.get("stepwell-signature") ?? "";
    if (!secretsEqual(replySignature(secret, path, headers, await digestOf(answer)), signature)) {
      throw new Error("Its answer is not signed with the fleet's secret.");
    }
    return parse(answer);
  } catch (error) {
    if (abort.signal.aborted) throw new Error(`It did not answer within ${Math.round(timeoutMs / 1000)} s.`);
    abort.abort();
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

function parse(json: Uint8Array): RunnerStatus {
  try {
    return runnerStatus.parse(JSON.parse(new TextDecoder().decode(json)));
  } catch {
    throw new Error("Its answer breaks the protocol.");
  }
}
