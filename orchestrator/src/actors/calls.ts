import { Refusal } from "@stepwell/sdk/wire";
import type { Address } from "../contracts/actor-addresses.ts";
import type { ActorApis, Answer, ArgumentOf, ResultOf } from "../contracts/actor-calls.ts";
import type { Caller } from "./actor.ts";

/**
 * Implements `Actor.receive` over the methods of `api`. The method starts synchronously, and a `Refusal` becomes an
 * answer.
 */
export async function serveCall(api: object, method: string, argument: unknown): Promise<Answer> {
  try {
    const handler: unknown = Object.hasOwn(api, method) ? Reflect.get(api, method) : undefined;
    if (typeof handler !== "function") throw new Error(`This actor has no method "${method}".`);
    return { value: await handler(argument) };
  } catch (error) {
    if (error instanceof Refusal) return { refusal: { code: error.code, message: error.message } };
    throw error;
  }
}

/** Makes an untyped call. The receiver is our own code, so its answer is not validated. */
export function sendCall<T>(call: Caller, to: Address, method: string, argument: unknown): Promise<Answer<T>> {
  return call({ kind: to.kind, name: to.name, method, argument }) as Promise<Answer<T>>;
}

/** Calls an actor, and rejects only with a `Refusal`. */
export async function callActor<K extends keyof ActorApis, M extends keyof ActorApis[K] & string>(
  call: Caller,
  to: Address<K>,
  method: M,
  argument: ArgumentOf<ActorApis[K][M]>,
): Promise<ResultOf<ActorApis[K][M]>> {
  let answer: Answer<ResultOf<ActorApis[K][M]>>;
  try {
    answer = await sendCall(call, to, method, argument);
  } catch (cause) {
    const message =
      "The engine could not store or answer this just now. Try again, with an idempotency key if it starts something.";
    throw Object.assign(new Refusal("unavailable", message), { cause });
  }
  if (answer.refusal) throw new Refusal(answer.refusal.code, answer.refusal.message);
  return answer.value;
}
