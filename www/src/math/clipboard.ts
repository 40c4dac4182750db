/** Makes a copied selection hold each formula that it touches in the ASCII that reads back. */
export function copyFormulasAsAscii(event: ClipboardEvent) {
  const selection = getSelection();
  if (event.defaultPrevented || !selection || selection.isCollapsed) return;
  const range = selection.getRangeAt(0);
  const holder = range.commonAncestorContainer;
  const element = holder instanceof Element ? holder : holder.parentElement;
  const text =
    element?.closest<HTMLElement>("[data-ascii]")?.dataset.ascii ??
    withAscii(range.cloneContents());
  if (text === undefined) return;
  event.clipboardData?.setData("text/plain", text);
  event.preventDefault();
}

function withAscii(copy: DocumentFragment): string | undefined {
  const formulas = copy.querySelectorAll<HTMLElement>("[data-ascii]");
  if (formulas.length === 0) return undefined;
  for (const formula of formulas) formula.replaceWith(formula.dataset.ascii ?? "");
  for (const control of copy.querySelectorAll(".copy, svg")) control.remove();
  for (const line of copy.querySelectorAll("p, li, tr, dd, h2, h3")) line.append("\n");
  for (const cell of copy.querySelectorAll("td, th, dt")) cell.append("\t");
  return copy.textContent?.trim();
}
