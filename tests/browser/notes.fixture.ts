const folder = async () => (await navigator.storage.getDirectory()).getDirectoryHandle("notes", { create: true });

/** How often `name` has been noted, by any tab of the origin. */
export async function timesOf(name: string): Promise<number> {
  let times = 0;
  for await (const file of (await folder()).keys()) if (file.startsWith(`${name}@`)) times++;
  return times;
}

/** A ledger that needs no network: a record, outside the engine, of what steps really did. */
export async function note(name: string): Promise<number> {
  await (await folder()).getFileHandle(`${name}@${crypto.randomUUID()}`, { create: true });
  return timesOf(name);
}
