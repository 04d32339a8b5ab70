/** What stands in for a secret. It is shorter than any secret, so that no text grows past its limit. */
export const MASK = "***";

const SECRET_WORDS =
  /^(auth|authorization|cookies?|credentials?|jwt|key|pass|passphrase|passwd|password|pfx|pin|pwd|salt|secret|session|sig|signature|token)$|.(apikey|password|secret|token)$|^apikey$/;

/** Values under these names are often no secret, such as a stored object's key, so they are not masked in other text. */
const AMBIGUOUS_NAME = /^(cookies?|key|pin|salt|session)$|page_?token|sync_?token/i;

/** Shorter values are too likely to stand in a text by chance. */
const MIN_LENGTH = 8;

/** Whether a header, parameter, option or variable of this name holds a credential. Its last word decides. */
export function namesCredential(name: string): boolean {
  const words = name.split(/[^A-Za-z]+|(?<=[a-z])(?=[A-Z])/).filter(Boolean);
  return SECRET_WORDS.test(words.at(-1)?.toLowerCase() ?? "") && !/idempotency/i.test(name);
}

/** The credentials of the requests behind an error. A message or a response may repeat them. */
export class Credentials {
  readonly #values = new Set<string>();

  get size(): number {
    return this.#values.size;
  }

  /** Notes the value of a header, parameter or option, and the token after its `Bearer`, if it is surely a credential. */
  add(name: string, value: unknown): void {
    if (Array.isArray(value)) for (const item of value) this.add(name, item);
    if (typeof value !== "string" || AMBIGUOUS_NAME.test(name)) return;
    for (const part of [value, value.replace(/^\w+ +/, "")]) if (part.length >= MIN_LENGTH) this.#values.add(part);
  }

  /** A URL or path with its password and its credential parameters masked. */
  maskUrl(url: string): string {
    const hide = (before: string, name: string, value: string): string => {
      this.add(name, value);
      return before + MASK;
    };
    return url
      .replace(/^([a-z][\w+.-]*:\/\/[^/?#:@]*:)([^/?#@]+)(?=@)/i, (_, before: string, value: string) =>
        hide(before, "password", value),
      )
      .replace(/([?&]([^?=&#]+)=)([^&#]+)/g, (whole, before: string, name: string, value: string) =>
        namesCredential(name) ? hide(before, name, value) : whole,
      );
  }

  mask(text: string): string {
    let masked = text;
    for (const value of this.#values) masked = masked.replaceAll(value, MASK);
    return masked;
  }
}
