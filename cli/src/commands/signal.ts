import type { Command } from "commander";
import { type Cli, examples } from "../command.ts";
import { connect, path } from "../connection/api.ts";
import { type PayloadOptions, payloadOptions, readPayload } from "../input/json.ts";

export function define(command: Command, cli: Cli): void {
  command.argument("<run>").argument("<name>", "the signal's name");
  payloadOptions(command).action(async (runId: string, name: string, options: PayloadOptions) => {
    const payload = await readPayload(options);
    const answer = await connect(cli).post(path`/api/runs/${runId}/signals`, { name, payload });
    cli.terminal.result(answer, () => `Sent the signal ${name} to run ${runId}.`);
  });
  examples(command, `signal RUN approval --payload '{"approved":true}'`);
}
