import { expect, test } from "vitest";
import { CpuWatch } from "./cpu-watch.ts";
import { SharedProcesses } from "./shared-processes.ts";

function setUp(cores: number) {
  const all: Array<ReturnType<typeof member>> = [];
  const member = () => ({
    ...{ takesWork: true, load: 0, toShed: 0, cpu: { isBusy: false }, watchdog: { isBlocked: false } },
    shed(count: number) {
      this.toShed = count;
    },
    closeWhenEmpty() {
      this.takesWork = false;
    },
  });
  const start = () => all[all.push(member()) - 1]!;
  const shared = new SharedProcesses<ReturnType<typeof member>>({} as never, cores);
  shared.add(start());
  return { all, shared, balance: (now: number) => shared.balance(now, start) };
}

test("work spreads only while every process is CPU-bound, up to the cores, and gathers again", () => {
  const { all, shared, balance } = setUp(3);
  all[0]!.load = 8;
  balance(0);
  expect(all).toHaveLength(1);
  all[0]!.cpu.isBusy = true;
  for (const now of [500, 1_000]) balance(now);
  expect(all.map(({ toShed }) => toShed)).toEqual([4, 0]);
  expect(shared.pick()).toBe(all[1]);
  for (const now of [1_500, 2_000]) {
    for (const { cpu } of all) cpu.isBusy = true;
    balance(now);
  }
  expect(all).toHaveLength(3);
  for (const { cpu } of all) cpu.isBusy = false;
  balance(6_000);
  expect(all.map(({ takesWork }) => takesWork)).toEqual([true, false, false]);
  expect(shared.pick()).toBe(all[0]);
});

test.for([
  ["computes", 490, 0, 2, true],
  ["computes on a crowded machine", 100, 390, 2, true],
  ["mostly waits for I/O", 200, 0, 2, false],
  ["is busy with quick steps", 490, 0, 5_000, false],
] as const)("a process that %s", ([, ranMs, waitedMs, frames, isBusy]) => {
  const cpu = new CpuWatch();
  for (const check of [0, 1, 2]) {
    expect(cpu.isBusy).toBe(false);
    for (let frame = 0; frame < frames; frame++) cpu.heard();
    cpu.check(check * 500, { ranMs: check * ranMs, waitedMs: check * waitedMs });
  }
  expect(cpu.isBusy).toBe(isBusy);
});
