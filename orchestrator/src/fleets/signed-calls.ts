import {
  digestOf,
  EMPTY_SHA256,
  type RunnerStatus,
  readBody,
  replySignature,
  runnerPaths,
  runnerStatus,
  SILENCE_MS,
  type StepProgress,
  type StepRequest,
  secretsEqual,
  signatureHeaders,
  stepProgress,
} from "@stepwell/sdk/wire";
import type * as z from "zod";
import { describeStatus, type RunnerAddress } from "./transport.ts";

const LINE_FEED = 10;

export function askStatus(runner: RunnerAddress, timeoutMs: number): Promise<RunnerStatus> {
  return call(runner, { path: runnerPaths.status, timeoutMs }, runnerStatus);
}

export function postStep(runner: RunnerAddress, request: StepRequest): Promise<StepProgress> {
  const body = new TextEncoder().encode(JSON.stringify(request));
  const timeoutMs = (request.follow?.waitMs ?? 0) + SILENCE_MS;
  return call(runner, { path: runnerPaths.step, body, timeoutMs }, stepProgress);
}

/** Sends a signed request, and gives its answer only if that is signed, within bounds and of the right shape. */
async function call<T>(
  { secret, transport }: RunnerAddress,
  { path, body, timeoutMs }: { path: string; body?: Uint8Array<ArrayBuffer>; timeoutMs: number },
  schema: z.ZodType<T>,
): Promise<T> {
  const method = body ? "POST" : "GET";
  const headers = signatureHeaders(secret, { method, path, bodySha256: body ? await digestOf(body) : EMPTY_SHA256 });
  const abort = new AbortController();
  const timer = setTimeout(() => abort.abort(), timeoutMs);
  try {
    const response = await transport.fetch({ method, path, headers, body, signal: abort.signal });
    if (response.status !== 200) throw new Error(describeStatus(response.status));
    const answer = await readBody(response, "Its answer");
    const { json, signature } = splitSigned(answer, response.headers.get("stepwell-signature"));
    if (!secretsEqual(replySignature(secret, path, headers, await digestOf(json)), signature)) {
      throw new Error("Its answer is not signed with the fleet's secret.");
    }
    return parse(json, schema);
  } catch (error) {
    if (abort.signal.aborted) throw new Error(`It did not answer within ${Math.round(timeoutMs / 1000)} s.`);
    abort.abort();
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

/**
 * Splits an answer from its signature. A long poll signs on its last line, as its headers left before the answer was
 * known.
 */
function splitSigned(
  answer: Uint8Array<ArrayBuffer>,
  header: string | null,
): { json: Uint8Array<ArrayBuffer>; signature: string } {
  if (header !== null) return { json: answer, signature: header };
  const cut = answer.lastIndexOf(LINE_FEED);
  return { json: answer.subarray(0, cut), signature: new TextDecoder().decode(answer.subarray(cut + 1, cut + 129)) };
}

function parse<T>(json: Uint8Array, schema: z.ZodType<T>): T {
  try {
    return schema.parse(JSON.parse(new TextDecoder().decode(json)));
  } catch {
    throw new Error("Its answer breaks the protocol.");
  }
}
