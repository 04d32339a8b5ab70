import { createdToken, createTokenBody } from "@stepwell/sdk/api";
import { overLimit } from "@stepwell/sdk/values";
import { Refusal } from "@stepwell/sdk/wire";
import type { Dependencies } from "../dependencies.ts";
import { type Route, route } from "../http/route.ts";
import { signAccessToken } from "./jwt.ts";

const DEFAULT_TTL_MS = 3_600_000;
const MAX_TTL_MS = 24 * 3_600_000;

/** Proxies commonly refuse a header over 8 KiB. */
const MAX_TOKEN_LENGTH = 8_000;

export function accessTokenRoutes({ vault, idempotent }: Dependencies): Route[] {
  return [
    route("POST", "/api/tokens", {
      summary: "Make a short-lived token for a browser, limited to some runs, workflows or labels",
      // This role has every ability, so no token can exceed its key.
      access: "trigger",
      body: createTokenBody,
      answer: createdToken,
      handle: (call) =>
        idempotent(call, async () => {
          const { ttl = DEFAULT_TTL_MS, ...grant } = call.body;
          if (ttl > MAX_TTL_MS) throw new Refusal("invalid_request", overLimit("The ttl", ttl, MAX_TTL_MS, "ms"));
          const { keyId, keyExpiresAt = Number.POSITIVE_INFINITY } = call.principal;
          const expiresAt = Math.min(Date.now() + ttl, keyExpiresAt);
          const token = await signAccessToken(vault, { keyId, expiresAt, grant });
          if (token.length > MAX_TOKEN_LENGTH) {
            const size = overLimit("The token", token.length, MAX_TOKEN_LENGTH, "characters");
            throw new Refusal("too_large", `${size} Give the runs a label, and limit the token to that.`);
          }
          return { token, expiresAt };
        }),
    }),
  ];
}
