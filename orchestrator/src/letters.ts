import type { ErrorCode } from "@stepwell/sdk/wire";
import type { Address } from "./addresses.ts";
import type { Apis, ArgumentOf } from "./apis.ts";

/** A call that one actor owes another. It is made until it is answered, so every receiver is idempotent. */
export interface Letter {
  to: Address;
  method: string;
  argument: unknown;
  /** Tells the sender, when the answer comes, what it was about. */
  about?: string;
}

/** What an actor answers. A refusal is data, so that it crosses any host unchanged. */
export type Answer<T = unknown> =
  { value: T; refusal?: undefined } | { refusal: { code: ErrorCode; message: string }; value?: undefined };

export function letter<K extends keyof Apis, M extends keyof Apis[K] & string>(
  to: Address<K>,
  method: M,
  argument: ArgumentOf<Apis[K][M]>,
  about?: string,
): Letter {
  return { to, method, argument, about };
}
