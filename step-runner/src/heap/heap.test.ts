import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, test } from "vitest";

/** Runs `script` in a process that has made 100 MB of garbage, and in which V8 frees none on its own accord. */
async function afterBurst(script: string, flags: string[] = []) {
  const program = `
    import { setImmediate as turn, setTimeout as sleep } from "node:timers/promises";
    import { shrinkHeapWhenQuiet } from ${JSON.stringify(new URL("./index.ts", import.meta.url).href)};
    const heapMb = () => process.memoryUsage().heapTotal / 2 ** 20;
    shrinkHeapWhenQuiet(50);
    globalThis.held = Array.from({ length: 100_000 }, () => new Array(128).fill(0));
    const peakMb = heapMb();
    globalThis.held = undefined;
    ${script}
    console.log(JSON.stringify({ freedMb: peakMb - heapMb(), gc: typeof gc }));`;
  const node = ["--no-memory-reducer", "--no-incremental-marking", "--initial-old-space-size=512", ...flags];
  const { stdout } = await promisify(execFile)(process.execPath, [...node, "--input-type=module", "-e", program]);
  return JSON.parse(stdout);
}

test.each([
  ["with no wall", []],
  ["behind the permission wall", ["--permission", "--allow-fs-read=*"]],
])("a process that goes quiet gives its garbage back, %s", async (_, flags) => {
  const { freedMb, gc } = await afterBurst("for (let i = 0; i < 50 && heapMb() > 50; i++) await sleep(200);", flags);
  expect(freedMb).toBeGreaterThan(80);
  expect(gc).toBe("undefined");
});

test("a busy process is not paused for it", async () => {
  const { freedMb } = await afterBurst("for (const end = Date.now() + 500; Date.now() < end; ) await turn();");
  expect(freedMb).toBeLessThan(50);
});
