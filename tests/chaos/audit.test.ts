import { expect, test } from "vitest";
import { audit } from "./audit.ts";

test("the audit sees a repeated step, a changed result, a lost step and an overfull slot", () => {
  const receipt = (step: string, mark = step) => ({ step, mark });
  const entry = (tag: string, step: string, startedAt: number, after: any[] = [], mark = step) => ({
    ...{ tag, step, mark, startedAt, after },
    idempotencyKey: step,
  });
  const run = (id: string): any => ({
    ...{ id, workflowId: "limited", status: "completed", input: { key: "k" }, completedAt: 9 },
    output: [receipt("enter"), receipt("leave")],
  });
  const sound = (tag: string) => [entry(tag, "enter", 1), entry(tag, "leave", 5, [receipt("enter")])];
  const faults = (...ledger: any[]) => audit([run("r")], ledger).join("\n");

  expect(faults(...sound("r"), entry("r", "enter", 0, [], "cut short"))).toBe("");
  expect(faults(...sound("r"), entry("r", "enter", 6, [], "again"))).toMatch(/enter ran again after it was recorded/);
  expect(faults(...sound("r"), entry("r", "leave", 6, [receipt("enter", "other")]))).toMatch(/two results/);
  expect(faults(sound("r")[0])).toMatch(/it executed \[enter\]/);
  const three = ["x", "y", "z"];
  expect(audit(three.map(run), three.flatMap(sound))).toEqual(["3 runs held the key k at once"]);
});
