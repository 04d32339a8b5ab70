import { BUFFER, BYTES, marksBuffer, typeNameOf } from "./annotations.ts";
import { byteLength } from "./bytes.ts";
import { revive } from "./decode.ts";
import { limits } from "./limits.ts";

/** The longest that a value within the limit can be once it is packed. Base64 adds a third, and `Buffer` marks the rest. */
export const MAX_PACKED_LENGTH = 1.5 * limits.valueBytes;

const BUFFER_MARK_LENGTH = JSON.stringify(BUFFER).length - JSON.stringify(BYTES).length;
const BARE_META_LENGTH = `\n${JSON.stringify({ values: [BYTES], v: 1 })}`.length;

/**
 * The size of a packed value if it is over `limits.valueBytes`. A value counts as its JSON and `meta` in UTF-8, but
 * bytes count as their own length and not as base64. A value that is only bytes counts as nothing more.
 */
export function oversize(packed: string): number | undefined {
  if (packed.length * 3 <= limits.valueBytes) return undefined;
  let size = byteLength(packed);
  if (size > limits.valueBytes) size -= encodingOverhead(packed);
  return size > limits.valueBytes ? size : undefined;
}

function encodingOverhead(packed: string): number {
  const cut = packed.indexOf("\n");
  if (cut < 0 || !packed.includes('"Uint8Array"', cut)) return 0;
  try {
    const json: unknown = JSON.parse(packed.slice(0, cut));
    let overhead = typeof json === "string" ? BARE_META_LENGTH : 0;
    revive(json, JSON.parse(packed.slice(cut + 1)).values, (type, content) => {
      if (typeNameOf(type) !== "Uint8Array" || typeof content !== "string") return content;
      const padding = content.endsWith("==") ? 2 : content.endsWith("=") ? 1 : 0;
      overhead += '""'.length + Math.floor(content.length / 4) + padding;
      if (marksBuffer(type)) overhead += BUFFER_MARK_LENGTH;
      // So that a second annotation of the same place finds nothing to count.
      return null;
    });
    return overhead;
  } catch {
    // The value came from an untrusted runner and is malformed, so its bytes get no discount.
    return 0;
  }
}
