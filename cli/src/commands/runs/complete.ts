import type { Command } from "commander";
import { type Cli, examples } from "../../cli.ts";
import { connect, path } from "../../connection/api.ts";
import { type PayloadOptions, payloadOptions, readPayload } from "../../input/payload.ts";

export function define(command: Command, cli: Cli): void {
  command.description("Complete a token that a run waits for").argument("<run>").argument("<token>", "its id");
  payloadOptions(command).action(async (runId: string, tokenId: string, options: PayloadOptions) => {
    const payload = await readPayload(options);
    const answer = await connect(cli).post(path`/api/runs/${runId}/tokens/${tokenId}`, { payload });
    cli.terminal.result(answer, () => `Completed the token of run ${runId}.`);
  });
  examples(command, `runs complete RUN TOKEN --payload '{"approved":true}'`);
}
