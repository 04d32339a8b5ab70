import type { CallerStore } from "../host.ts";
import { checkFunction, checkPositiveInteger } from "../options/throw-on-invalid.ts";
import type { Branch } from "../replay/branch.ts";
import type { ContextBackend } from "./backend.ts";
import { branchForOperation } from "./callers.ts";

export function parallel(
  backend: ContextBackend,
  items: Iterable<unknown>,
  fn: (item: unknown, index: number) => unknown,
  options: { concurrency?: number } = {},
): Promise<unknown> {
  checkFunction(fn, "The second argument of ctx.parallel()");
  const concurrency = checkPositiveInteger(options.concurrency ?? Number.POSITIVE_INFINITY, "concurrency");
  return runParallel(backend.callers, branchForOperation(backend, "parallel"), [...items], fn, concurrency);
}

/** Runs each item in a branch of its own, `concurrency` at a time. After an error no further item starts. */
async function runParallel<Item, Output>(
  callers: CallerStore,
  parent: Branch,
  items: Item[],
  fn: (item: Item, index: number) => Output | Promise<Output>,
  concurrency: number,
): Promise<Output[]> {
  const branchOf = parent.beginParallel();
  const outputs: Output[] = [];
  const remaining = items.entries();
  let latest = parent.now;
  let failed = false;

  async function worker(): Promise<void> {
    for (const [index, item] of remaining) {
      if (failed) return;
      const branch = branchOf(index, latest);
      try {
        outputs[index] = await callers.run(branch, () => fn(item, index));
      } catch (error) {
        failed = true;
        throw error;
      } finally {
        latest = Math.max(latest, branch.now);
      }
    }
  }

  try {
    await Promise.all(Array.from({ length: Math.min(concurrency, items.length) }, worker));
    return outputs;
  } finally {
    parent.now = Math.max(parent.now, latest);
    callers.assume?.(parent);
  }
}
