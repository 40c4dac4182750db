/** Tells words and comments apart, to colour them. Reading the program is the engine's job. */

const KEYWORDS =
  /^(skip|if|then|else|while|do|begin|end|var|where|case|of|all|ex|od|done|fi|for|requires|ensures|invariant)$/i;

const COMMENT_ENDS = new Map([
  ["/*", "*/"],
  ["(*", "*)"],
]);

/** What one line hands on to the next: the end of a comment that is still open. */
export interface Scan {
  closing: string | undefined;
}

interface Word {
  length: number;
  kind: "keyword" | "comment" | null;
}

/** The word, comment or single character that starts the rest of a line. */
export function firstWord(rest: string, scan: Scan): Word {
  const start = scan.closing ? 0 : 2;
  scan.closing ??= COMMENT_ENDS.get(rest.slice(0, 2));
  if (scan.closing) {
    const end = rest.indexOf(scan.closing, start);
    if (end >= 0) scan.closing = undefined;
    return { length: end < 0 ? rest.length : end + 2, kind: "comment" };
  }
  if (/^(\/\/|#)/.test(rest)) return { length: rest.length, kind: "comment" };
  const word = /^[\p{L}\d_']+/u.exec(rest)?.[0] ?? rest.charAt(0);
  const isKeyword = KEYWORDS.test(word) || word === "{" || word === "}";
  return { length: word.length, kind: isKeyword ? "keyword" : null };
}
