/** The length of `text` in UTF-8, without encoding it. */
export function byteLength(text: string): number {
  if (globalThis.Buffer) return globalThis.Buffer.byteLength(text);
  if (!/[\u0080-\uffff]/.test(text)) return text.length;
  let bytes = text.length;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    // Each half of a surrogate pair stands for two of the pair's four bytes.
    if (unit >= 0x80) bytes += unit < 0x800 || (unit >= 0xd800 && unit <= 0xdfff) ? 1 : 2;
  }
  return bytes;
}

/** Cuts `text` into pieces of at most `length` UTF-16 units, never inside a character. */
export function splitText(text: string, length: number): string[] {
  const pieces: string[] = [];
  for (let start = 0; start < text.length; ) {
    let end = Math.min(start + length, text.length);
    const last = text.charCodeAt(end - 1);
    if (end < text.length && end - start > 1 && last >= 0xd800 && last <= 0xdbff) end--;
    pieces.push(text.slice(start, end));
    start = end;
  }
  return pieces;
}

export function toBase64(bytes: Uint8Array): string {
  // `Buffer` is many times faster, where the runtime has it.
  if (globalThis.Buffer) return globalThis.Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("base64");
  let binary = "";
  for (let i = 0; i < bytes.length; i += 0x2000)
    binary += Reflect.apply(String.fromCharCode, null, bytes.subarray(i, i + 0x2000));
  return btoa(binary);
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/**
 * In a runtime with no `Buffer`, the arrays that were decoded from a `Buffer`. A Worker decodes a value and packs it
 * again, and the runner that receives the value must still get a `Buffer`.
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
