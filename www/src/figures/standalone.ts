const PAINT = [
  "fill",
  "stroke",
  "stroke-width",
  "stroke-dasharray",
  "stroke-linejoin",
  "opacity",
  "font-family",
  "font-size",
  "font-style",
  "font-weight",
  "text-anchor",
];

/** The drawing as a file that needs no style sheet. */
export function standaloneSvg(drawing: SVGSVGElement): string {
  const copy = drawing.cloneNode(true) as SVGSVGElement;
  const copies = copy.querySelectorAll("*");
  drawing.querySelectorAll("*").forEach((original, index) => {
    const style = getComputedStyle(original);
    for (const name of PAINT) copies[index]?.setAttribute(name, style.getPropertyValue(name));
  });
  for (const element of [copy, ...copies]) {
    for (const name of ["class", "style", "tabindex"]) element.removeAttribute(name);
  }
  const { x, y, width, height } = drawing.viewBox.baseVal;
  const fill = getComputedStyle(document.body).backgroundColor;
  const paper = document.createElementNS(drawing.namespaceURI, "rect");
  for (const [name, value] of Object.entries({ x, y, width, height, fill })) {
    paper.setAttribute(name, String(value));
  }
  copy.prepend(paper);
  copy.setAttribute("width", String(width));
  copy.setAttribute("height", String(height));
  return new XMLSerializer().serializeToString(copy);
}
