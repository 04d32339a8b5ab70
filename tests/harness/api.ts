export interface ApiOptions {
  /** Sent as JSON, unless it is a string or bytes. */
  body?: unknown;
  headers?: Record<string, string>;
}

export interface ApiAnswer {
  status: number;
  headers: Headers;
  /** Parsed, if it is JSON. */
  body: any;
}

/** Plain HTTP with one credential. Nothing is retried. */
export class Api {
  readonly url: string;
  readonly key: string | undefined;

  constructor(url: string, key?: string) {
    this.url = url;
    this.key = key;
  }

  /** Gives any answer, whatever its status. */
  async request(method: string, path: string, { body, headers }: ApiOptions = {}): Promise<ApiAnswer> {
    const raw = body === undefined || typeof body === "string" || body instanceof Uint8Array;
    const response = await fetch(this.url + path, {
      method,
      body: raw ? (body as BodyInit) : JSON.stringify(body),
      redirect: "manual",
      headers: {
        ...(this.key && { authorization: `Bearer ${this.key}` }),
        ...(body !== undefined && !(body instanceof Uint8Array) && { "content-type": "application/json" }),
        ...headers,
      },
    });
    const text = await response.text();
    const isJson = response.headers.get("content-type")?.includes("json");
    return { status: response.status, headers: response.headers, body: isJson && text ? JSON.parse(text) : text };
  }

  /** Gives the body of a 200, and throws for anything else. */
  async call(method: string, path: string, body?: unknown): Promise<any> {
    const answer = await this.request(method, path, { body });
    if (answer.status === 200) return answer.body;
    throw new Error(`${method} ${path} answered ${answer.status}: ${JSON.stringify(answer.body)}`);
  }

  get(path: string): Promise<any> {
    return this.call("GET", path);
  }

  post(path: string, body: unknown = {}): Promise<any> {
    return this.call("POST", path, body);
  }
}
