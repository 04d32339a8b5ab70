import { fromBase64, toBase64 } from "@stepwell/sdk/values";
import { hmacHex } from "@stepwell/sdk/wire";

const FORMAT = "1";
const MIN_SECRET_LENGTH = 32;
const encoder = new TextEncoder();

/** Derives keys from the master secret, and encrypts stored secrets. */
export class Vault {
  readonly #masterSecret: string;
  #key: CryptoKey | undefined;

  constructor(masterSecret: string) {
    if (masterSecret.length < MIN_SECRET_LENGTH) {
      throw new Error(`The master secret has ${masterSecret.length} characters; it needs ${MIN_SECRET_LENGTH}.`);
    }
    this.#masterSecret = masterSecret;
  }

  /** A 256-bit key in hex, independent of the key for any other purpose. */
  secretFor(purpose: string): string {
    return hmacHex(this.#masterSecret, purpose);
  }

  /** Encrypts with AES-256-GCM. `context` is authenticated too, so the result cannot be decrypted in another row. */
  async seal(text: string, context: string): Promise<string> {
    const iv = crypto.getRandomValues(new Uint8Array(12));
    const sealed = await crypto.subtle.encrypt(cipher(iv, context), await this.#encryptionKey(), encoder.encode(text));
    return [FORMAT, toBase64(iv), toBase64(new Uint8Array(sealed))].join(".");
  }

  /** `keyHex` is for what a runner has sealed, with a key that `secretFor` gave. */
  async open(sealed: string, context: string, keyHex?: string): Promise<string> {
    const [format, iv = "", data = ""] = sealed.split(".");
    if (format !== FORMAT) throw new Error(`A stored secret has format ${format}, which needs a newer Stepwell.`);
    try {
      const key = await (keyHex === undefined ? this.#encryptionKey() : importKey(fromHex(keyHex)));
      const bytes = await crypto.subtle.decrypt(cipher(fromBase64(iv), context), key, fromBase64(data));
      return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
    } catch {
      throw new Error(
        `The stored ${context} cannot be decrypted. Is this the master secret the database was made with?`,
      );
    }
  }

  async #encryptionKey(): Promise<CryptoKey> {
    if (this.#key) return this.#key;
    const bytes = await crypto.subtle.digest("SHA-256", encoder.encode(this.secretFor("encryption")));
    this.#key = await importKey(bytes);
    return this.#key;
  }
}

function importKey(bytes: BufferSource): Promise<CryptoKey> {
  return crypto.subtle.importKey("raw", bytes, "AES-GCM", false, ["encrypt", "decrypt"]);
}

function fromHex(hex: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(hex.match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
}

function cipher(iv: Uint8Array<ArrayBuffer>, context: string): AesGcmParams {
  return { name: "AES-GCM", iv, additionalData: encoder.encode(context) };
}
