import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Gives the processes of one vitest run a folder in which to share built bundles and Node's compiled code. */
export default function setUp() {
  // Each project calls this function.
  if (process.env.TEST_CACHE) return;
  const folder = mkdtempSync(join(tmpdir(), "stepwell-test-cache-"));
  process.env.TEST_CACHE = folder;
  process.env.NODE_COMPILE_CACHE = join(folder, "node");
  return () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
