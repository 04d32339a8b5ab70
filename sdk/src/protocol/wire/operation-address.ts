/** How a step is named from outside: `name`, or `name#2` for its second occurrence. A `#` in a name is doubled. */
export function addressOf(name: string, occurrence: number): string {
  const escaped = name.includes("#") ? name.replaceAll("#", "##") : name;
  return occurrence === 1 ? escaped : `${escaped}#${occurrence}`;
}

/**
 * What an item of `ctx.parallel` puts before its addresses: `#p1.0/` for item 0 of the first call. A name's own `#`
 * is doubled, so no name can imitate it.
 */
export function itemPrefix(call: number, index: number): string {
  return `#p${call}.${index}/`;
}

/** The name inside an address. */
export function nameOf(address: string): string {
  return address.replace(/^(#p\d+\.\d+\/)+/, "").replace(/#(#|\d+$)/g, (_, rest: string) => (rest === "#" ? "#" : ""));
}

export const operationKinds = ["step", "compensation", "sleep", "event", "signal", "token", "child"] as const;
export type OperationKind = (typeof operationKinds)[number];

/** An operation's identity in the journal: its kind and address. */
export function keyOf(kind: OperationKind, address: string): string {
  return `${kind}:${address}`;
}

export function addressIn(key: string): string {
  return key.slice(key.indexOf(":") + 1);
}
