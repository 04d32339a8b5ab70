#!/usr/bin/env node
import { Command } from "commander";

await new Command("stepwell").description("Durable workflows in TypeScript").parseAsync();
