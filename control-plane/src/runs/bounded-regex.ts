import { type AST, RegExpParser } from "@eslint-community/regexpp";

/** The work that one schema check may still do. Once it is spent, the value must be accepted. */
export interface Budget {
  left: number;
}

type Positions = ReadonlySet<number>;

const MAX_PATTERN_LENGTH = 2_000;
const MAX_TEXT_LENGTH = 4_096;

/**
 * A tenant's regular expression. The built-in engine can take years over a short text and cannot be stopped, so this
 * walks the syntax tree, carrying the set of positions that a match may have reached, within a budget. RE2 is no
 * substitute: it has no lookahead, and rejects some texts that JavaScript accepts, such as a no-break space for `\s`.
 */
export class Pattern {
  readonly #tree: AST.Pattern | undefined;
  readonly #flags: string;
  /** Only expressions that match a single character ever reach the built-in engine. */
  readonly #classes = new Map<AST.Node, RegExp>();

  constructor(source: string) {
    const unicode = /\\[pPu]\{/.test(source);
    this.#flags = unicode ? "u" : "";
    try {
      if (source.length > MAX_PATTERN_LENGTH) return;
      this.#tree = new RegExpParser({ ecmaVersion: 2024 }).parsePattern(source, 0, source.length, { unicode });
    } catch {
      // Not JavaScript's syntax, so the check is left to the workflow's own schema.
    }
  }

  /** True only when it is certain that nothing in `text` matches. */
  certainlyRejects(text: string, budget: Budget): boolean {
    // Outside the basic plane the answer depends on a flag that JSON Schema does not carry.
    if (!this.#tree || text.length > MAX_TEXT_LENGTH || /[\ud800-\udfff]/.test(text)) return false;
    try {
      const everywhere = new Set(Array.from({ length: text.length + 1 }, (_, at) => at));
      return this.#alternatives(this.#tree.alternatives, everywhere, text, budget).size === 0;
    } catch {
      return false;
    }
  }

  #alternatives(alternatives: AST.Alternative[], from: Positions, text: string, budget: Budget): Positions {
    const ends = new Set<number>();
    for (const { elements } of alternatives) {
      let reached = from;
      budget.left -= from.size;
      for (const element of elements) if (reached.size > 0) reached = this.#advance(element, reached, text, budget);
      for (const at of reached) ends.add(at);
    }
    return ends;
  }

  #advance(node: AST.Element, from: Positions, text: string, budget: Budget): Positions {
    budget.left -= from.size + 1;
    if (budget.left < 0) throw new RangeError("Too costly to decide.");
    switch (node.type) {
      case "Group":
      case "CapturingGroup":
        return this.#alternatives(node.alternatives, from, text, budget);
      case "Quantifier":
        return this.#repeat(node, from, text, budget);
      case "Assertion":
        return new Set([...from].filter((at) => this.#holds(node, at, text, budget)));
      case "Backreference":
        throw new RangeError("Positions alone cannot decide a backreference.");
      default: {
        const ends = new Set<number>();
        for (const at of from) if (at < text.length && this.#matchesCharacter(node, text.charAt(at))) ends.add(at + 1);
        return ends;
      }
    }
  }

  #repeat({ element, min, max }: AST.Quantifier, from: Positions, text: string, budget: Budget): Positions {
    let reached = from;
    for (let count = 0; count < min && reached.size > 0; count++)
      reached = this.#advance(element, reached, text, budget);
    const ends = new Set(reached);
    for (let count = min; count < max && reached.size > 0; count++) {
      reached = new Set([...this.#advance(element, reached, text, budget)].filter((at) => !ends.has(at)));
      for (const at of reached) ends.add(at);
    }
    return ends;
  }

  #holds(node: AST.Assertion, at: number, text: string, budget: Budget): boolean {
    switch (node.kind) {
      case "start":
        return at === 0;
      case "end":
        return at === text.length;
      case "word":
        return (/\w/.test(text.charAt(at - 1)) !== /\w/.test(text.charAt(at))) !== node.negate;
      case "lookahead":
        return this.#alternatives(node.alternatives, new Set([at]), text, budget).size > 0 !== node.negate;
      case "lookbehind": {
        const before = new Set(Array.from({ length: at + 1 }, (_, start) => start));
        return this.#alternatives(node.alternatives, before, text, budget).has(at) !== node.negate;
      }
    }
  }

  #matchesCharacter(node: AST.Element, character: string): boolean {
    if (node.type === "Character") return node.value === character.charCodeAt(0);
    const test = this.#classes.get(node) ?? new RegExp(node.raw, this.#flags);
    this.#classes.set(node, test);
    return test.test(character);
  }
}
