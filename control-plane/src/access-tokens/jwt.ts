import { type TokenGrant, tokenGrant } from "@stepwell/sdk/api";
import { Refusal } from "@stepwell/sdk/wire";
import { errors, jwtVerify, SignJWT } from "jose";
import * as z from "zod";
import type { Vault } from "../secrets/vault.ts";

const ALGORITHM = "HS256";

/** The audience also carries the version of the claims' format. */
const AUDIENCE = "stepwell/1";

/** `sub` is the key that made the token. The key, not the token, says which environment it is for. */
const claims = z.object({ sub: z.string(), expiresAt: z.number(), grant: tokenGrant });

export interface AccessTokenClaims {
  keyId: string;
  expiresAt: number;
  grant: TokenGrant;
}

export function signAccessToken(vault: Vault, { keyId, expiresAt, grant }: AccessTokenClaims): Promise<string> {
  return new SignJWT({ grant, expiresAt })
    .setProtectedHeader({ alg: ALGORITHM, typ: "JWT" })
    .setSubject(keyId)
    .setAudience(AUDIENCE)
    .setIssuedAt()
    .setExpirationTime(Math.ceil(expiresAt / 1_000))
    .sign(signingKey(vault));
}

export async function verifyAccessToken(vault: Vault, token: string): Promise<AccessTokenClaims> {
  try {
    const { payload } = await jwtVerify(token, signingKey(vault), { algorithms: [ALGORITHM], audience: AUDIENCE });
    const { sub, expiresAt, grant } = claims.parse(payload);
    // `exp` is in whole seconds.
    if (expiresAt > Date.now()) return { keyId: sub, expiresAt, grant };
  } catch (error) {
    if (!(error instanceof errors.JWTExpired)) {
      throw new Refusal("unauthorized", "The token was not made by this server, or has been changed.");
    }
  }
  throw new Refusal("unauthorized", "The token has expired. Make a new one with POST /api/tokens.");
}

function signingKey(vault: Vault): Uint8Array {
  return new TextEncoder().encode(vault.secretFor("tokens"));
}
