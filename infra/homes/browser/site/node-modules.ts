/** Why a build refuses an import of one of Node's own modules. */
export function nodeOnly(name: string): string {
  return `"${name}" is part of Node, and a browser does not have it. Use a web API, or run this workflow on a server.`;
}
