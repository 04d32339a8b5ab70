import { readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { pathToFileURL } from "node:url";

const INLINE_MAP = "//# sourceMappingURL=data:application/json;base64,";

/**
 * Gives a function that rewrites the bundle's positions in a text to those of its source files, and drops the
 * executor's own frames. The map is read when the first such position turns up.
 */
export function stackMapper(bundlePath: string): (text: string) => string {
  const bundleUrl = pathToFileURL(bundlePath).href;
  const position = new RegExp(`${escapeRegExp(bundleUrl)}:(\\d+):(\\d+)`, "g");
  // A step starts once its `start` report is written, so the stream's callback lies beneath the executor's frames.
  const ownFrame = new RegExp(
    `\\n +at [^\\n]*(?:${escapeRegExp(import.meta.url)}|node:async_hooks|node:internal/async_|afterWrite(?:Tick)? \\(node:)[^\\n{]*`,
    "g",
  );
  let map: SourceMap | null | undefined;
  return (text) => {
    if (!text.includes("file://")) return text;
    return text.replace(ownFrame, "").replace(position, (_, line: string, column: string) => {
      if (map === undefined) map = readMap(bundlePath);
      const entry = map?.findEntry(Number(line) - 1, Number(column) - 1);
      // The nearest entry may be on an earlier line, in another file, if this one is the bundler's own.
      return entry && "originalSource" in entry && entry.generatedLine === Number(line) - 1
        ? `${entry.originalSource}:${entry.originalLine + 1}:${entry.originalColumn + 1}`
        : `bundle.mjs:${line}:${column}`;
    });
  };
}

function readMap(bundlePath: string): SourceMap | null {
  try {
    const bundle = readFileSync(bundlePath);
    const start = bundle.lastIndexOf(INLINE_MAP);
    if (start < 0) return null;
    const json = Buffer.from(bundle.toString("latin1", start + INLINE_MAP.length), "base64").toString();
    return new SourceMap({ ...JSON.parse(json), sourcesContent: [] });
  } catch {
    // The stack keeps the bundle's positions.
    return null;
  }
}

function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}
