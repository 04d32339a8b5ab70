import { createCipheriv, createDecipheriv, randomBytes } from "node:crypto";
import { SEALED_ERROR, type SealedError } from "@stepwell/sdk/wire";

// The control plane's vault opens this format too: AES-256-GCM, as `1.<iv>.<data and tag>` in base64.

const ALGORITHM = "aes-256-gcm";
const TAG_BYTES = 16;

export function seal(error: SealedError, keyHex: string): string {
  const iv = randomBytes(12);
  const cipher = createCipheriv(ALGORITHM, Buffer.from(keyHex, "hex"), iv).setAAD(Buffer.from(SEALED_ERROR));
  const data = Buffer.concat([cipher.update(JSON.stringify(error)), cipher.final(), cipher.getAuthTag()]);
  return ["1", iv.toString("base64"), data.toString("base64")].join(".");
}

/** `undefined` if it was damaged, or sealed under another key. */
export function unseal(sealed: string, keyHex: string): SealedError | undefined {
  const [, iv = "", base64 = ""] = sealed.split(".");
  const data = Buffer.from(base64, "base64");
  try {
    const decipher = createDecipheriv(ALGORITHM, Buffer.from(keyHex, "hex"), Buffer.from(iv, "base64"));
    decipher.setAAD(Buffer.from(SEALED_ERROR)).setAuthTag(data.subarray(-TAG_BYTES));
    return JSON.parse(Buffer.concat([decipher.update(data.subarray(0, -TAG_BYTES)), decipher.final()]).toString());
  } catch {
    return undefined;
  }
}
