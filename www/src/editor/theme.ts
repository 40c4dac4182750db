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

/** The measures are in styles/editor.css. */
export const theme = EditorView.theme({
  "&": { minHeight: "0", flex: "1", color: "var(--ink)" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { font: "inherit", overflow: "auto" },
  ".cm-content": { padding: "var(--top) 0", caretColor: "var(--ink)" },
  ".cm-line": { padding: "var(--line-padding)", textIndent: "var(--hang)" },
  ".cm-gutters": { background: "none", border: "none", color: "var(--muted)" },
  ".cm-lineNumbers .cm-gutterElement": { padding: "var(--number-padding)" },
  ".cm-tooltip": { background: "var(--card)", border: "1px solid var(--rule)", maxWidth: "32em" },
  // CodeMirror's own squiggles are images in data: addresses, which the policy forbids too.
  ".cm-lintRange.cm-lintRange": {
    backgroundImage: "none",
    textDecoration: "underline wavy var(--unsure)",
    textDecorationSkipInk: "none",
  },
  ".cm-lintRange.cm-lintRange-error": { textDecorationColor: "var(--no)" },
});
