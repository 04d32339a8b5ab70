import { errorFields } from "../values/encode.ts";

const MAX_DEPTH = 12;
const MAX_NODES = 20_000;

/**
 * A copy of `value` that the codec accepts, for logs and errors, where a description of something unstorable is more
 * use than a second failure. `mapStack` is applied to every error on the way.
 */
export function tame(value: unknown, mapStack?: (stack: string) => string): unknown {
  const ancestors: object[] = [];
  let nodes = 0;

  function visit(node: unknown): unknown {
    if (typeof node === "function") return `[Function ${node.name}]`;
    if (typeof node === "symbol") return node.toString();
    if (typeof node !== "object" || node === null || node instanceof Uint8Array || node instanceof URL) return node;
    if (node instanceof Date) return Number.isNaN(node.getTime()) ? "Invalid Date" : node;
    if (node instanceof RegExp) return String(node);
    if (ancestors.includes(node)) return "[Circular]";
    if (ancestors.length >= MAX_DEPTH || ++nodes > MAX_NODES) return "[Omitted]";
    ancestors.push(node);
    try {
      return copy(node);
    } catch {
      return "[Unreadable]";
    } finally {
      ancestors.pop();
    }
  }

  function copy(node: object): unknown {
    if (Array.isArray(node)) return node.map(visit);
    if (node instanceof Set) return new Set([...node].map(visit));
    if (node instanceof Map) return new Map([...node].map(([key, item]) => [visit(key), visit(item)]));
    if (!(node instanceof Error))
      return Object.fromEntries(Object.entries(node).map(([key, item]) => [key, visit(item)]));

    const error = Object.defineProperty(new Error(), "stack", { value: undefined, configurable: true });
    for (const [key, item] of errorFields(node)) {
      const field = key === "stack" && typeof item === "string" && mapStack ? mapStack(item) : visit(item);
      Object.defineProperty(error, key, { value: field, enumerable: key !== "stack", configurable: true });
    }
    const { code } = node as { code?: unknown };
    // A `code` may be a getter of the class, as a DOMException's is.
    if (typeof code === "string" && !Object.hasOwn(error, "code")) Object.assign(error, { code });
    return error;
  }

  return visit(value);
}
