export function decline(why: string): never {
  throw new Error(`Declined: ${why}`, { cause: new Error(why) });
}
