import type { EngineName } from "@stepwell/infra/machine";
import { type Command, Option } from "commander";
import { integer } from "../input/parsers.ts";

/** The data folder of `serve`, and so of `backup` and `restore`. */
export function dataOption(): Option {
  return new Option("--data <folder>", "where everything is stored").default("stepwell-data").env("STEPWELL_DATA");
}

export interface ServerOptions {
  port: number;
  data: string;
  engine?: EngineName;
  publicUrl?: string;
}

export function serverOptions(command: Command, defaultEngine: EngineName): Command {
  const engine = `where runs live (default: the data folder's, or ${defaultEngine} for a new one)`;
  return command
    .option("-p, --port <port>", "0 picks a free one", integer(0, 65_535), 8787)
    .addOption(new Option("--engine <engine>", engine).choices(["sqlite", "workerd"]))
    .option("--public-url <url>", "how others reach the server, for the links it makes");
}
