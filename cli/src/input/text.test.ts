import { expect, test } from "vitest";
import { parseDotenv } from "./dotenv.ts";
import { parseJson } from "./json.ts";
import { pointInTime } from "./parsers.ts";
import { decodeText } from "./text.ts";

const text = '{\n  "name": "Zoë 日本 😀"\n}\n';
const utf16 = (source: string) => Buffer.from(source, "utf16le");

test.each(
  Object.entries({
    "UTF-8": Buffer.from(text),
    "a byte-order mark": Buffer.from(`\ufeff${text}`),
    CRLF: Buffer.from(text.replaceAll("\n", "\r\n")),
    "UTF-16LE, as PowerShell saves it": utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`),
    "UTF-16LE with no mark": utf16(text),
    "UTF-16BE": utf16(`\ufeff${text}`).swap16(),
    "UTF-16BE with no mark": utf16(text).swap16(),
  }),
)("a file in %s gives the same text", (_, bytes) => {
  expect(decodeText(bytes, "input.json")).toBe(text);
});

test("a legacy code page is refused with its line, and not guessed", () => {
  expect(() => decodeText(Buffer.from("A=1\nB=Zoë", "latin1"), ".env")).toThrow(
    ".env is not UTF-8 text at line 2. Save it as UTF-8.",
  );
});

test.each([
  ['{\n  "a": 1,\n}', "line 3, column 1"],
  ['{\n  "a": 1\n  "b": 2\n}', "line 3, column 3: expected a comma"],
  ["{'a': 1}", "line 1, column 2: names and text need double quotes"],
  ['{"a": "C:\\Users"}', "a backslash must be doubled"],
  ["// note\n{}", "line 1, column 1: JSON has no comments"],
  ["```json\n{}\n```", "line 1, column 1: remove the Markdown fence"],
  ["{“a”: 1}", "line 1, column 2: use straight double quotes"],
  ['{"a": NaN}', "line 1, column 7: JSON has no NaN"],
  ['{"a": None}', "write true, false or null"],
  ['{"a": [1', "line 1, column 9"],
  ['{"id": 9007199254740993}', "line 1, column 8 that JavaScript would read as 9007199254740992"],
  ['{\n "a": [1, 1e999]}', "at a[1], line 2, column 11 that JavaScript would read as Infinity"],
  [" \n", "is empty"],
])("the JSON %j is refused with its place", (source, message) => {
  expect(() => parseJson(source, "input.json")).toThrow(message);
});

test("long numbers that survive are taken", () => {
  expect(parseJson('[9007199254740991, 0.12345678901234567, "9007199254740993"]', "")).toHaveLength(3);
  expect(parseJson(JSON.stringify([2 ** 60, 1e21]), "")).toEqual([2 ** 60, 1e21]);
});

test("a .env file may have export, quotes, comments and values of several lines", () => {
  const source = [
    "# a comment",
    "",
    "export PLAIN=one two # and a comment",
    "  SPACED = padded  ",
    "EMPTY=",
    "COMMENTED= # nothing",
    'DOUBLE="a # b\\nc"',
    "SINGLE='a\\nb $HOME'",
    'PEM="-----BEGIN-----',
    "abc=",
    '-----END-----"',
    "URL=postgres://u:p@h/db?a=b",
    "__proto__=text",
  ].join("\n");
  expect(Object.entries(parseDotenv(source, ".env"))).toEqual([
    ["PLAIN", "one two"],
    ["SPACED", "padded"],
    ["EMPTY", ""],
    ["COMMENTED", ""],
    ["DOUBLE", "a # b\nc"],
    ["SINGLE", "a\\nb $HOME"],
    ["PEM", "-----BEGIN-----\nabc=\n-----END-----"],
    ["URL", "postgres://u:p@h/db?a=b"],
    ["__proto__", "text"],
  ]);
});

test.each([
  ["A=1\nsk_live_secret\n", ".env, line 2: expected NAME=VALUE"],
  ['A=1\n\nB="sk_live_secret\nC=3', ".env, line 3: the value of B opens a quote"],
  ["A=1\nB=sk_live#secret", ".env, line 2: the value of B has a #"],
])("the .env file %j is refused with its line, and the line is not shown", (source, message) => {
  expect(() => parseDotenv(source, ".env")).toThrow(message);
  expect(() => parseDotenv(source, ".env")).not.toThrow("secret");
});

test("a time is a duration ago or an ISO date, and never a guess", () => {
  expect(pointInTime("2027-03-14T09:30Z")).toBe(Date.UTC(2027, 2, 14, 9, 30));
  expect(pointInTime("2027-03-14")).toBe(new Date(2027, 2, 14).getTime());
  expect(Date.now() - pointInTime("2h")).toBeGreaterThanOrEqual(7_199_000);
  for (const unclear of ["01/02/2027", "2027-02-30", "7", "yesterday"])
    expect(() => pointInTime(unclear)).toThrow("Use a");
});
