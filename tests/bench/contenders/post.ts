import { Agent, request } from "node:http";

const agent = new Agent({ keepAlive: true, timeout: 3000 });

/** The one HTTP client of every contender. It is lighter than `fetch`, and the client shares their cores. */
export function post(url: string, body: unknown, headers: Record<string, string> = {}): Promise<any> {
  return new Promise((resolve, reject) => {
    const options = { agent, method: "POST", headers: { "content-type": "application/json", ...headers } };
    request(url, options, (response) => {
      let text = "";
      response.setEncoding("utf8").on("error", reject);
      response.on("data", (chunk) => (text += chunk));
      response.on("end", () => {
        if (response.statusCode! < 300) resolve(text ? JSON.parse(text) : undefined);
        else reject(new Error(`${url} answered ${response.statusCode}: ${text}`));
      });
    })
      .on("error", reject)
      .end(JSON.stringify(body));
  });
}
