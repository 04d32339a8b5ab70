// SQLite drivers cut text at a NUL and turn half a surrogate pair into U+FFFD, which would make two keys one.
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters to escape
const UNSAFE = /[\0\x01\p{Surrogate}]/gu;
// biome-ignore lint/suspicious/noControlCharactersInRegex: U+0001 opens an escape
const ESCAPED = /\x01([0-9a-f]{4})/g;

/** Makes any string safe to store as a key. Well-formed keys keep their order. */
export function escapeKey(key: string): string {
  return key.replace(UNSAFE, (unit) => `\x01${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function unescapeKey(stored: string): string {
  return stored.replace(ESCAPED, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}

/** One string for an actor's kind and name. */
export function addressOf(kind: string, name: string): string {
  return `${kind}:${escapeKey(name)}`;
}

export function parseAddress(address: string): { kind: string; name: string } {
  const colon = address.indexOf(":");
  return { kind: address.slice(0, colon), name: unescapeKey(address.slice(colon + 1)) };
}
