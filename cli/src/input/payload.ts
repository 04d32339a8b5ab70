import type { Json } from "@stepwell/sdk/values";
import type { Command } from "commander";
import { readJsonOption } from "./json.ts";

export interface PayloadOptions {
  payload?: string;
  payloadFile?: string;
}

export function payloadOptions(command: Command): Command {
  return command
    .option("--payload <json>", "what the workflow receives")
    .option("--payload-file <file>", "a JSON file with the payload, or - for standard input");
}

export function readPayload({ payload, payloadFile }: PayloadOptions): Promise<Json | undefined> {
  return readJsonOption("payload", payload, payloadFile);
}
