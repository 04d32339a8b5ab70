// biome-ignore-all lint/suspicious/noControlCharactersInRegex: finding them is this file's job

/**
 * Styles are written as marks that no other text can guess. `render` escapes every control character and only then
 * turns the marks into escape sequences, so no caller has to remember which text is a tenant's.
 */
const MARK = `\ue000${Math.random().toString(36).slice(2)}`;
const MARKS = new RegExp(`${MARK}(\\d+);`, "g");

/** Controls other than line feed and tab, and the characters that reorder a line. */
const UNSAFE = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

export type Style = (text: string) => string;

function style(open: number, close: number): Style {
  return (text) => `${MARK}${open};${text}${MARK}${close};`;
}

export const bold: Style = style(1, 22);
export const dim: Style = style(2, 22);
export const red: Style = style(31, 39);
export const green: Style = style(32, 39);
export const yellow: Style = style(33, 39);
export const blue: Style = style(34, 39);
export const cyan: Style = style(36, 39);

/** Uses JSON's escapes, so that JSON text keeps its meaning. */
export function escapeControls(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function render(text: string, colour: boolean): string {
  return escapeControls(text.replaceAll("\r\n", "\n")).replace(MARKS, colour ? "\x1b[$1m" : "");
}

/** The first `length` characters that show, with every style still closed. */
export function truncate(text: string, length: number): string {
  let left = length;
  return text.replace(new RegExp(`${MARK}\\d+;|.`, "gsu"), (piece) => {
    if (piece.startsWith(MARK)) return piece;
    left--;
    return left > 0 ? piece : left === 0 ? "…" : "";
  });
}
