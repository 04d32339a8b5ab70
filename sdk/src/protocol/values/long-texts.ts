// Escaping a megabyte as JSON takes milliseconds, and so does parsing it back. So a frame or record that holds a packed
// value is written as its JSON with "" in the value's place, followed by the value as it is.

/** How deep in a frame or record values lie, as in `reports[0].outcome.value`. */
const VALUE_DEPTH = 4;

/** A field, by its number among those of its holder. Its key is looked up only for the few that need it. */
interface Field {
  holder: object;
  index: number;
}

/** A long text's length, and the path to where it belongs. */
export type Place = [length: number, ...path: Array<string | number>];

/** JSON whose long texts follow it. */
export interface SplitJson {
  /** The JSON, and then a text for each place. */
  texts: [json: string, ...long: string[]];
  places: Place[];
}

/** As `JSON.stringify`, with the texts that are longer than `length` taken out. */
export function splitJson(value: unknown, length: number): SplitJson {
  const split: SplitJson = { texts: [""], places: [] };
  const kept = typeof value === "object" && value !== null ? takeTexts(value, [], length, split) : value;
  split.texts[0] = JSON.stringify(kept);
  return split;
}

/** What holds a long text is copied, and the rest is shared. */
function takeTexts(holder: object, path: Field[], length: number, split: SplitJson): object {
  let copy: object | undefined;
  // A `for…in` that meets both lists and objects makes V8 compile this function again without end.
  const items: unknown[] = Array.isArray(holder) ? holder : Object.values(holder);
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    let kept: unknown;
    if (typeof item === "string") {
      // UTF-8 cannot carry half a surrogate pair, which JSON escapes.
      if (item.length <= length || !item.isWellFormed()) continue;
      split.texts.push(item);
      split.places.push([item.length, ...path.map(keyOf), keyOf({ holder, index })]);
      kept = "";
    } else {
      if (typeof item !== "object" || item === null || path.length + 1 >= VALUE_DEPTH) continue;
      path.push({ holder, index });
      kept = takeTexts(item, path, length, split);
      path.pop();
      if (kept === item) continue;
    }
    copy ??= Array.isArray(holder) ? [...holder] : { ...holder };
    Reflect.set(copy, keyOf({ holder, index }), kept);
  }
  return copy ?? holder;
}

function keyOf({ holder, index }: Field): string | number {
  return Array.isArray(holder) ? index : (Object.keys(holder)[index] ?? "");
}

/** Parses the joined texts of a `SplitJson`. Neither argument is trusted, and a `SyntaxError` says that they do not fit. */
export function parseSplitJson(text: string, places: unknown): unknown {
  if (!Array.isArray(places) || !places.every(Array.isArray)) throw malformed();
  let start = lengthFrom(places.reduce((left: number, [length]) => left - lengthFrom(length), text.length));
  const value: unknown = JSON.parse(text.slice(0, start));
  for (const [length, ...path] of places) {
    const key = path.pop();
    const holder = path.reduce(ownField, value);
    if (ownField(holder, key) !== "") throw malformed();
    Reflect.set(Object(holder), key, text.slice(start, start + length));
    start += length;
  }
  return value;
}

function lengthFrom(value: unknown): number {
  if (typeof value === "number" && Number.isInteger(value) && value >= 0) return value;
  throw malformed();
}

function ownField(holder: unknown, key: PropertyKey): unknown {
  if (typeof holder === "object" && holder !== null && Object.hasOwn(holder, key)) return Reflect.get(holder, key);
  throw malformed();
}

function malformed(): SyntaxError {
  return new SyntaxError("The places of the long texts do not fit the JSON.");
}
