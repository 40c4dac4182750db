/** Lists text that lies on other text or is cut off. It runs in the page, so it stands alone. */
export function layoutFaults(): string[] {
  const scope = document.querySelector("dialog[open]") ?? document.body;
  const faults: string[] = [];
  const panes = scope.querySelectorAll(".sheet, .contents, .dialog-body, .cm-scroller");
  for (const pane of [document.documentElement, ...panes]) {
    if (pane.scrollWidth > pane.clientWidth + 1) faults.push(`${pane.className} scrolls sideways`);
  }

  const cover = [...scope.querySelectorAll(".transport")].find(
    (bar) => getComputedStyle(bar).position === "sticky",
  );

  /** The part of a line's box that is on show, less the leading that lines may share. */
  const visiblePart = (box: DOMRect, owner: Element, text: string) => {
    const slack = box.height / 4;
    let [left, right, top, bottom] = [box.left, box.right, box.top + slack, box.bottom - slack];
    for (let above: Element | null = owner; above; above = above.parentElement) {
      const { overflowX } = getComputedStyle(above);
      const isFrame = above.matches("button, .card, .assertion");
      if (overflowX === "visible" && !isFrame) continue;
      const frame = above.getBoundingClientRect();
      const sticksOut =
        left < frame.left - 1 ||
        right > frame.right + 1 ||
        top < frame.top ||
        bottom > frame.bottom;
      if (sticksOut && overflowX !== "auto" && left < right && top < bottom) {
        faults.push(`“${text}” leaves its ${above.tagName}`);
      }
      [left, right] = [Math.max(left, frame.left), Math.min(right, frame.right)];
      [top, bottom] = [Math.max(top, frame.top), Math.min(bottom, frame.bottom)];
    }
    // On a phone the page scrolls under the transport, which is opaque.
    if (cover && !cover.contains(owner)) {
      const frame = cover.getBoundingClientRect();
      if (top >= frame.top && bottom <= frame.bottom) bottom = top;
      else if (top < frame.top) bottom = Math.min(bottom, frame.top);
      else top = Math.max(top, frame.bottom);
    }
    return { left, right, top, bottom, text };
  };

  const lines: ReturnType<typeof visiblePart>[] = [];
  const walker = document.createTreeWalker(scope, NodeFilter.SHOW_TEXT);
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    const owner = node.parentElement;
    const text = node.textContent?.trim();
    if (!text || !owner?.checkVisibility({ visibilityProperty: true })) continue;
    if (owner.closest(".unseen, .cm-announced, textarea")) continue;
    const range = document.createRange();
    range.selectNodeContents(node);
    lines.push(...[...range.getClientRects()].map((box) => visiblePart(box, owner, text)));
  }

  lines.forEach((one, index) => {
    for (const other of lines.slice(index + 1)) {
      const across = Math.min(one.right, other.right) - Math.max(one.left, other.left);
      const down = Math.min(one.bottom, other.bottom) - Math.max(one.top, other.top);
      if (across > 3 && down > 1) faults.push(`“${one.text}” lies on “${other.text}”`);
    }
  });
  return faults;
}
