/** One of each kind of value that JSON cannot hold. */
export const rich = () => ({
  date: new Date(86_400_000),
  map: new Map([["big", 2n ** 70n]]),
  set: new Set([Number.NaN, "x"]),
  missing: undefined,
  bytes: new Uint8Array([0, 255, 7]),
  url: new URL("https://example.com/a?b"),
});
