import { spawn } from "node:child_process";
import type { Writable } from "node:stream";

/** Each line lists the process groups that are alive. The input ends when the supervisor does, however it does. */
const SCRIPT = `
trap '' INT TERM HUP
while read -r line; do groups=$line; done
for group in $groups; do kill -s KILL -- "-$group"; done
rm -rf -- "$1"
`;

/**
 * Kills the tenant processes and removes the runner's folder if the supervisor is killed. An idle process would
 * notice by itself; one that spins would not. A shell costs far less than a watching thread in each process.
 */
export class Reaper {
  readonly #groups = new Set<number>();
  readonly #input: Writable;

  constructor(runnerFolder: string) {
    const shell = spawn("/bin/sh", ["-c", SCRIPT, "stepwell-reaper", runnerFolder], {
      stdio: ["pipe", "ignore", "ignore"],
      detached: true,
      env: { PATH: process.env.PATH },
    });
    // An image with no shell is a container, whose processes end together anyway.
    shell.on("error", () => {}).unref();
    this.#input = shell.stdin.on("error", () => {});
  }

  watch(group: number): void {
    this.#groups.add(group);
    this.#update();
  }

  release(group: number): void {
    this.#groups.delete(group);
    this.#update();
  }

  close(): void {
    this.#input.end();
  }

  #update(): void {
    if (this.#input.writable) this.#input.write(`${[...this.#groups].join(" ")}\n`);
  }
}
