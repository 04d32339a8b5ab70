import type { DurableObjectNamespace } from "@cloudflare/workers-types";
import { messageOf } from "@stepwell/sdk/wire";
import type { Caller } from "../../actors/actor.ts";
import { addressOf } from "../keys.ts";

/** A call travels as a request body, which unlike an RPC argument may pass 32 MiB. */
export interface CallRequest {
  address: string;
  method: string;
  argument?: unknown;
}

type CallResult = { result?: unknown } | { error: string };

/** The body that answers a call: the result of `work`, or the message of its error. */
export async function encodeResult(work: () => unknown): Promise<string> {
  try {
    return JSON.stringify({ result: await work() });
  } catch (cause) {
    return JSON.stringify({ error: messageOf(cause) });
  }
}

export function decodeResult(json: string): unknown {
  const answer: CallResult = JSON.parse(json);
  if ("error" in answer) throw new Error(answer.error);
  return answer.result;
}

const RETRY_DELAYS_MS = [50, 200, 800];

/** Calls actors from a Worker or from another actor. A call that Cloudflare marks as retryable is sent again. */
export function createCaller(namespace: DurableObjectNamespace): Caller {
  async function send(address: string, body: string, retries = 0): Promise<string> {
    try {
      // A stub that has thrown may stay broken, so each try makes its own.
      const stub = namespace.get(namespace.idFromName(address));
      const response = await stub.fetch("http://actor/", { method: "POST", body });
      return await response.text();
    } catch (cause) {
      const delayMs = RETRY_DELAYS_MS[retries];
      if (delayMs === undefined || !isRetryable(cause)) throw cause;
      await new Promise((resolve) => setTimeout(resolve, delayMs * (0.5 + Math.random())));
      return send(address, body, retries + 1);
    }
  }

  return async ({ kind, name, method, argument }) => {
    const request: CallRequest = { address: addressOf(kind, name), method, argument };
    return decodeResult(await send(request.address, JSON.stringify(request)));
  };
}

function isRetryable(cause: unknown): boolean {
  if (!(cause instanceof Error) || ("overloaded" in cause && cause.overloaded === true)) return false;
  return "retryable" in cause && cause.retryable === true;
}
