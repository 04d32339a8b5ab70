// What every build of workflows for a browser must do, whether by `site/` or by the plugin in `vite/`.

/**
 * esbuild's `supported` option. A native `await` calls no `then`, so the worker's executor can propagate async context
 * only through code that was built without it.
 */
export const NO_NATIVE_AWAIT: Record<string, boolean> = {
  "async-await": false,
  "async-generator": false,
  "for-await": false,
};

/** Why a build refuses an import of one of Node's own modules. */
export function nodeOnlyMessage(name: string): string {
  return `"${name}" is part of Node, and a browser does not have it. Use a web API, or run this workflow on a server.`;
}
