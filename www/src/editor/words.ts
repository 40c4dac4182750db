/** Tells words and comments apart, to colour them. Reading the program is the engine's job. */

/** What sets a language's words apart. */
export interface Lexicon {
  keyword: RegExp;
  /** What starts a comment that ends with the line. */
  remark: RegExp;
  /** What starts a comment that may span lines, with what ends it. */
  blocks: [opening: string, closing: string][];
  /** The start of a comment that is part of the specification. */
  annotation?: RegExp;
}

export const PLAIN: Lexicon = {
  keyword:
    /^([{}]|skip|if|then|else|while|do|begin|end|var|where|case|of|all|ex|od|done|fi|for|requires|ensures|invariant|integers|break|continue|return|assume|variant|decreases)$/i,
  remark: /^(\/\/|#)/,
  blocks: [
    ["/*", "*/"],
    ["(*", "*)"],
  ],
};

/** What one line hands on to the next: a comment that is still open. */
export interface Scan {
  closing?: string;
  isAnnotation?: boolean;
}

interface Word {
  length: number;
  kind: "keyword" | "comment" | "annotation" | null;
}

/** The word, string, comment or single character that starts the rest of a line. */
export function firstWord(rest: string, scan: Scan, lexicon: Lexicon): Word {
  const isAnnotation = () => lexicon.annotation?.test(rest) ?? false;
  const block = scan.closing ? undefined : lexicon.blocks.find(([each]) => rest.startsWith(each));
  if (block) Object.assign(scan, { closing: block[1], isAnnotation: isAnnotation() });
  const { closing } = scan;
  if (closing) {
    const end = rest.indexOf(closing, block?.[0].length);
    if (end >= 0) scan.closing = undefined;
    const kind = scan.isAnnotation || isAnnotation() ? "annotation" : "comment";
    return { length: end < 0 ? rest.length : end + closing.length, kind };
  }
  if (lexicon.remark.test(rest)) {
    return { length: rest.length, kind: isAnnotation() ? "annotation" : "comment" };
  }
  const word = /^([\p{L}\d_']+|"[^"]*")/u.exec(rest)?.[0] ?? rest.charAt(0);
  return { length: word.length, kind: lexicon.keyword.test(word) ? "keyword" : null };
}
