import { expect, test } from "vitest";
import { Vault } from "./vault.ts";

const vault = new Vault("a".repeat(32));

test.each(["", "plain", "\ufeffstarts with a byte order mark", "two\r\nlines 🔑"])(
  "%j comes back as it was",
  async (text) => {
    expect(await vault.open(await vault.seal(text, "here"), "here")).toBe(text);
  },
);

test("a secret opens neither in another place nor under another master secret", async () => {
  const sealed = await vault.seal("text", "here");
  await expect(vault.open(sealed, "there")).rejects.toThrow("cannot be decrypted");
  await expect(new Vault("b".repeat(32)).open(sealed, "here")).rejects.toThrow("master secret");
});

test("a newer format and a short master secret are refused", async () => {
  await expect(vault.open("2.AA.AA", "here")).rejects.toThrow("needs a newer Stepwell");
  expect(() => new Vault("short")).toThrow("has 5 characters; it needs 32");
});
