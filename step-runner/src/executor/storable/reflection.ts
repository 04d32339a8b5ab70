// Safe ways to look at an object that tenant code made.

/** Reads a property, which may be a getter that throws. */
export function readProperty(object: object, key: string): unknown {
  try {
    return Reflect.get(object, key);
  } catch {
    return undefined;
  }
}

/** An object's built-in type, such as `Date`, whichever realm made it. */
export function builtInTypeOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}
