import { relative, resolve } from "node:path";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import type { Bundle } from "./bundler.ts";

/** The frames of `stack` that are in the bundle, as files and lines of the project. */
export function sourceFrames(stack: string, bundle: Bundle): string[] {
  const map = new TraceMap(bundle.map);
  return [...stack.matchAll(/^\s+at .*bundle\.mjs:(\d+):(\d+)\)?$/gm)].flatMap(([, line, column]) => {
    const at = originalPositionFor(map, { line: Number(line), column: Number(column) - 1 });
    if (at.source === null) return [];
    const file = at.source.startsWith("node_modules/") ? at.source : relative(".", resolve(bundle.root, at.source));
    return [`${file}:${at.line}:${at.column + 1}`];
  });
}
