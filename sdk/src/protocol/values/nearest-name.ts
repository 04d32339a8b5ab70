/**
 * The name that `given` is most likely a typo of, or `undefined` if none is close. Letter case, separators and a plural
 * do not count. The match is strict enough to keep ordinary words apart, such as `session` and `version`.
 */
export function nearestName(given: string, names: Iterable<string>): string | undefined {
  const typed = fold(given);
  let nearest: string | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const name of names) {
    const distance = distanceOf(typed, fold(name));
    if (distance < least) [nearest, least] = [name, distance];
  }
  return nearest;
}

function fold(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

/** The edit distance, or infinity when the names are too far apart for a typo. */
function distanceOf(typed: string, name: string): number {
  if (typed === name) return 0;
  if (pluralOf(name) === typed || pluralOf(typed) === name) return 0.5;
  const allowed = name.length < 8 ? 1 : 2;
  if (Math.abs(typed.length - name.length) > allowed) return Number.POSITIVE_INFINITY;
  // One different letter makes a short name another word, so there only a swapped or doubled letter is a typo.
  if (name.length < 4 && lettersOf(typed) !== lettersOf(name)) return Number.POSITIVE_INFINITY;
  const edits = countEdits(typed, name, allowed);
  return edits > allowed ? Number.POSITIVE_INFINITY : edits;
}

function pluralOf(word: string): string {
  return word.endsWith("s") ? `${word}es` : `${word.replace(/(?<=[^aeiou])y$/, "ie")}s`;
}

function lettersOf(word: string): string {
  return [...new Set(word)].sort().join("");
}

/** How many letters must be added, dropped, replaced or swapped to turn `a` into `b`. It stops counting past `most`. */
function countEdits(a: string, b: string, most: number): number {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  if (same === a.length || same === b.length) return Math.abs(a.length - b.length);
  if (most === 0) return 1;
  const after = (ofA: number, ofB: number): number => countEdits(a.slice(same + ofA), b.slice(same + ofB), most - 1);
  const isSwap = a[same] === b[same + 1] && a[same + 1] === b[same];
  return 1 + Math.min(after(1, 0), after(0, 1), after(1, 1), isSwap ? after(2, 2) : most);
}
