import type { Language } from "../engine/types.ts";
import { LANGUAGE } from "../state/languages.ts";
import { LANGUAGES, type Update } from "../state/state.ts";

const STARTERS: Record<Language, string> = {
  imp: `{ n > 0 }
i := 0; s := 0;
WHILE i < n DO
  BEGIN s := s + 2; i := i + 1 END
{ s = 2 * n }
`,
  c: `//@ requires n >= 0;
//@ ensures \\result == 2 * n;
int twice(int n) {
  int s = 0;
  for (int i = 0; i < n; i++) s += 2;
  return s;
}
`,
  python: `def twice(n):
    assert n >= 0
    s = 0
    for i in range(n):
        s += 2
    assert s == 2 * n
    return s
`,
  dafny: `method Twice(n: nat) returns (s: int)
  ensures s == 2 * n
{
  var i := 0; s := 0;
  while i < n { s, i := s + 2, i + 1; }
}
`,
};

/** What an empty page says: how each language states what a loop should do. */
export function Welcome({ update }: { update: Update }) {
  return (
    <article class="step">
      <h2>Paste your exercise</h2>
      <p class="explanation">
        Paste or type a loop, a function or a whole file, and say what it should do. Loopstill works
        out the language, finds the invariant and proves it. Or start from one of these.
      </p>
      <div class="picture paths">
        {LANGUAGES.map((language) => (
          <div class="card starter" key={language}>
            <button
              type="button"
              class="link"
              onClick={() =>
                update({ source: STARTERS[language], language, languageFrom: "origin" })
              }
            >
              Start in {LANGUAGE[language].name}
            </button>
            <pre>{STARTERS[language]}</pre>
          </div>
        ))}
      </div>
    </article>
  );
}
