import type { Client } from "@stepwell/sdk/client";

export async function firstChunk(client: Client, runId: string, stream: string): Promise<any> {
  for await (const { chunks } of client.runs.stream(runId, stream)) return chunks[0];
}
