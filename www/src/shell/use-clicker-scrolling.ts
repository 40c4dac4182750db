import { isShortcut } from "../controls/keys.ts";
import { useWindowEvent } from "../controls/use-window-event.ts";

/** In pixels. What is hidden up to this is a margin, and not worth a click. */
const SLACK = 24;

/** On a slide that is too long even when shrunk, a clicker first scrolls and only then steps. */
export function useClickerScrolling() {
  const scroll = (event: KeyboardEvent) => {
    const sheet = document.querySelector(".sheet");
    const isDown = event.key === "PageDown";
    if (!sheet || !isShortcut(event) || !(isDown || event.key === "PageUp")) return;
    const { scrollTop, scrollHeight, clientHeight } = sheet;
    if ((isDown ? scrollHeight - clientHeight - scrollTop : scrollTop) <= SLACK) return;
    sheet.scrollTop += (isDown ? 0.8 : -0.8) * clientHeight;
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  useWindowEvent("keydown", scroll, true);
}
