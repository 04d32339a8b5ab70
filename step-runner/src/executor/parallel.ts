import type { Branch } from "./branch.ts";
import type { PlaceStore } from "./executor-host.ts";

/** `ctx.parallel`: each item in a branch of its own, `concurrency` at a time. After an error no further item starts. */
export async function runParallel<Item, Output>(
  places: PlaceStore,
  parent: Branch,
  items: Item[],
  fn: (item: Item, index: number) => Output | Promise<Output>,
  concurrency: number,
): Promise<Output[]> {
  const branchOf = parent.fanOut();
  const outputs: Output[] = [];
  const pending = items.entries();
  let latest = parent.now;
  let failed = false;

  async function lane(): Promise<void> {
    for (const [index, item] of pending) {
      if (failed) return;
      const branch = branchOf(index, latest);
      try {
        outputs[index] = await places.run(branch, () => fn(item, index));
      } catch (error) {
        failed = true;
        throw error;
      } finally {
        latest = Math.max(latest, branch.now);
      }
    }
  }

  try {
    await Promise.all(Array.from({ length: Math.min(concurrency, items.length) }, lane));
    return outputs;
  } finally {
    parent.now = Math.max(parent.now, latest);
    places.assume?.(parent);
  }
}
