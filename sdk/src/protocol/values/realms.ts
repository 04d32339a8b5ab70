// `instanceof` misses what another realm made, such as `node:vm` or a test runner's sandbox.

export function isDate(value: object): value is Date {
  return value instanceof Date || (isForeign(value) && accepts(Date.prototype.getTime, value));
}

export function isMap(value: object): value is Map<unknown, unknown> {
  return value instanceof Map || (isForeign(value) && accepts(Map.prototype.keys, value));
}

export function isSet(value: object): value is Set<unknown> {
  return value instanceof Set || (isForeign(value) && accepts(Set.prototype.keys, value));
}

export function isBytes(value: object): value is Uint8Array {
  if (value instanceof Uint8Array) return true;
  return ArrayBuffer.isView(value) && Reflect.get(value, Symbol.toStringTag) === "Uint8Array";
}

/** Whether `value` may come from another realm. Plain objects and arrays are ruled out first, as `accepts` is slow. */
function isForeign(value: object): boolean {
  return (
    !(value instanceof Object) && Object.prototype.toString.call(value) !== "[object Object]" && !Array.isArray(value)
  );
}

/** A built-in method throws on anything but its own kind, from whatever realm. */
function accepts(method: () => unknown, value: object): boolean {
  try {
    method.call(value);
    return true;
  } catch {
    return false;
  }
}
