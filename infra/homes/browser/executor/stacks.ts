import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";

export const INLINE_MAP = "//# sourceMappingURL=data:application/json;base64,";

/** Rewrites positions in loaded bundles to those of their source files. A map is read when it is first needed. */
export class StackMapper {
  readonly #maps = new Map<string, () => TraceMap | undefined>();

  /** `read` gives the bundle that was imported from the blob `url`. */
  add(url: string, read: () => Uint8Array): void {
    let map: TraceMap | undefined;
    this.#maps.set(url, () => {
      map ??= mapIn(new TextDecoder().decode(read()));
      return map;
    });
  }

  readonly map = (text: string): string =>
    text.replace(/(blob:[^\s()]+):(\d+):(\d+)/g, (position, url: string, line: string, column: string) => {
      try {
        const map = this.#maps.get(url)?.();
        const at = map && originalPositionFor(map, { line: Number(line), column: Number(column) - 1 });
        return at?.source ? `${at.source}:${at.line}:${at.column + 1}` : position;
      } catch {
        // A damaged source map leaves the bundle's position in place.
        return position;
      }
    });
}

function mapIn(code: string): TraceMap | undefined {
  const start = code.lastIndexOf(INLINE_MAP);
  if (start < 0) return undefined;
  const bytes = Uint8Array.from(atob(code.slice(start + INLINE_MAP.length)), (byte) => byte.charCodeAt(0));
  return new TraceMap(new TextDecoder().decode(bytes));
}
