/** Whether a key may be the page's own: it is not the browser's, nor an open dialog's. */
export function isShortcut({ altKey, ctrlKey, metaKey }: KeyboardEvent): boolean {
  return !(altKey || ctrlKey || metaKey || document.querySelector("dialog[open]"));
}

export function isTyping(event: Event): boolean {
  return isWithin(event, ".cm-editor, textarea, input:not([type=range])");
}

export function isWithin({ target }: Event, selector: string): boolean {
  return target instanceof Element && target.closest(selector) !== null;
}
