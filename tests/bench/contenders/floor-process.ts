// The other processes of `floor.ts`: a supervisor that only relays, and a tenant that takes a step for each "ack".
import { spawn } from "node:child_process";

if (process.argv[2] === "supervisor") {
  const tenant = spawn(process.execPath, [import.meta.filename, "tenant"], { stdio: ["pipe", "pipe", "inherit"] });
  process.stdin.pipe(tenant.stdin);
  tenant.stdout.pipe(process.stdout);
} else {
  let [steps, taken, total] = [0, 0, 0];
  process.stdin.setEncoding("utf8").on("data", (message: string) => {
    if (message !== "ack") [steps, taken, total] = [Number(message), 0, 0];
    if (taken === steps) return void process.stdout.write(`=${total}`);
    total += ++taken;
    process.stdout.write(`step-${taken} gave ${taken}`);
  });
}
