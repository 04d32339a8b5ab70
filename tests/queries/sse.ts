import type { Api } from "../harness/index.ts";

export interface Received {
  id: string | undefined;
  data: any;
}

/** Opens a feed with plain `fetch`, so that no client's recovery can hide a fault of the server. */
export async function subscribe(api: Api, path: string, lastEventId?: string) {
  const cut = new AbortController();
  const headers = { authorization: `Bearer ${api.key}`, ...(lastEventId && { "last-event-id": lastEventId }) };
  const response = await fetch(api.url + path, { headers, signal: cut.signal });
  if (response.status !== 200) throw new Error(`${path} answered ${response.status}: ${await response.text()}`);
  const frames = framesOf(response);
  /** Up to and including the first frame that passes `isLast`, or else to the end of the stream. */
  async function take(isLast: (data: any) => unknown = () => false): Promise<Received[]> {
    const taken: Received[] = [];
    for (let next = await frames.next(); !next.done; next = await frames.next()) {
      taken.push(next.value);
      if (isLast(next.value.data)) break;
    }
    return taken;
  }
  return { headers: response.headers, take, cut: () => cut.abort() };
}

async function* framesOf(response: Response): AsyncGenerator<Received> {
  let text = "";
  for await (const piece of response.body!.pipeThrough(new TextDecoderStream())) {
    const blocks = (text + piece).split("\n\n");
    text = blocks.pop()!;
    for (const block of blocks) {
      const data = /^data: (.*)$/m.exec(block)?.[1];
      if (data) yield { id: /^id: (.*)$/m.exec(block)?.[1], data: JSON.parse(data) };
    }
  }
}
