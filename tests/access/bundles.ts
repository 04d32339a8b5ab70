import { sha256Hex, signatureHeaders } from "@stepwell/sdk/wire";
import { buildBundle, type TestTenant } from "../harness/index.ts";

export const fixture = new URL("./workflows.fixture.ts", import.meta.url);

/** The fixture's bundle with more code before it, which makes it another version. */
export async function variant(code: string): Promise<Buffer> {
  return Buffer.concat([Buffer.from(`${code};`), await buildBundle(fixture)]);
}

export async function deployVariant(tenant: TestTenant, name: string, query = ""): Promise<string> {
  const { status, body } = await tenant.upload(await variant(JSON.stringify(name)), query);
  if (status !== 200) throw new Error(`The variant ${name} was not deployed: ${JSON.stringify(body)}`);
  return body.version;
}

export function signed(secret: string, path: string, body: string | Uint8Array, now?: number) {
  return signatureHeaders(secret, { method: "POST", path, bodySha256: sha256Hex(body) }, now);
}
