import { EditorView } from "@codemirror/view";
import { StyleModule } from "style-mod";

// CodeMirror adds its rules in a <style> element, which a strict Content-Security-Policy forbids.
// A constructed sheet is allowed.
const sheet = new CSSStyleSheet();
document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
StyleModule.mount = (_, modules) => {
  const rules = [modules].flat().map((module) => module.getRules());
  sheet.replaceSync(rules.join("\n"));
};

export const theme = EditorView.theme({
  "&": { minHeight: "0", flex: "1", color: "var(--ink)" },
  "&.cm-focused": { outline: "2px solid var(--accent)", outlineOffset: "-2px" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.6", overflow: "auto" },
  ".cm-content": { padding: "0.6em 0", caretColor: "var(--ink)" },
  // A line that wraps continues further in, so that it is not taken for a new statement.
  ".cm-line": { padding: "0 0.4em 0 3em", textIndent: "-2.6em" },
  ".cm-gutters": { background: "none", border: "none", color: "var(--muted)" },
  ".cm-lineNumbers .cm-gutterElement": { padding: "0 0.3em 0 0.6em" },
  ".cm-tooltip": { background: "var(--card)", border: "1px solid var(--rule)", maxWidth: "32em" },
  // CodeMirror's own squiggles are images in data: addresses, which the policy forbids too.
  ".cm-lintRange.cm-lintRange": {
    backgroundImage: "none",
    textDecoration: "underline wavy var(--unsure)",
    textDecorationSkipInk: "none",
  },
  ".cm-lintRange.cm-lintRange-error": { textDecorationColor: "var(--no)" },
  ".cm-lit": { background: "var(--lit)", boxShadow: "0 0.12em var(--lit-edge)" },
});
