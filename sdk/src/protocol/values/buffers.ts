/**
 * Where there is no `Buffer`, the arrays that were decoded in place of one. A Worker decodes a value and packs it
 * again, and the runner that gets it must still be given a `Buffer`.
 */
const standIns = new WeakSet<Uint8Array>();

/** Whether `bytes` is a `Buffer`, or was decoded from one. */
export function isBuffer(bytes: Uint8Array): boolean {
  return standIns.has(bytes) || globalThis.Buffer?.isBuffer(bytes) === true;
}

/** A `Buffer` over the same memory, so never a part of Node's shared pool. Without `Buffer`, `bytes` itself. */
export function toBuffer(bytes: Uint8Array): Uint8Array {
  if (globalThis.Buffer) return globalThis.Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  standIns.add(bytes);
  return bytes;
}
