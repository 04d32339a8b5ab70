import type { PublishedEvent } from "@stepwell/sdk/wire";
import { type Command, Option } from "commander";
import { type Cli, examples } from "../command.ts";
import { connect, path } from "../connection/api.ts";
import { type PayloadOptions, payloadOptions, readPayload } from "../input/json.ts";
import { describeEffects } from "../watching/describe.ts";

interface Options extends PayloadOptions {
  run?: string;
  id?: string;
}

export function define(command: Command, cli: Cli): void {
  payloadOptions(command.argument("<event>", "the event's type"))
    .option("--run <run>", "send it to this run alone")
    .addOption(new Option("--id <id>", "a repeated id does nothing").conflicts("run"))
    .action((eventType: string, options: Options) => send(cli, eventType, options));
  examples(command, `send order.approved --payload '{"orderId":"A-1"}'`, "send order.approved --run RUN");
}

async function send(cli: Cli, eventType: string, { run, id, ...options }: Options): Promise<void> {
  const payload = await readPayload(options);
  const api = connect(cli);
  if (run !== undefined) {
    const answer = await api.post(path`/api/runs/${run}/events`, { eventType, payload });
    return cli.terminal.result(answer, () => `Sent ${eventType} to run ${run}.`);
  }
  const event = await api.post<PublishedEvent>("/api/events", { eventType, payload, id });
  cli.terminal.result(event, () => `Sent ${eventType} as event ${event.id}. ${describeEffects(event)}`.trimEnd());
}
