const SVG = "http://www.w3.org/2000/svg";
const MARGIN = 12;
const SIDES = ["top", "right", "bottom", "left"];

/** A figure that is laid out as HTML, as an SVG file with the same boxes, rules and words. */
export function tracedSvg(figure: Element): string {
  const frame = figure.getBoundingClientRect();
  const [width, height] = [figure.scrollWidth + 2 * MARGIN, frame.height + 2 * MARGIN];
  const [x, y] = [frame.x - MARGIN, frame.y - MARGIN];
  const svg = document.createElementNS(SVG, "svg");
  const set = (element: Element, attributes: Record<string, string | number>) => {
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
    return element;
  };
  const add = (tag: string, attributes: Record<string, string | number>) =>
    svg.appendChild(set(document.createElementNS(SVG, tag), attributes));
  set(svg, { viewBox: `${x} ${y} ${width} ${height}`, width, height });
  add("rect", { x, y, width, height, fill: getComputedStyle(document.body).backgroundColor });

  for (const element of figure.querySelectorAll(":not(.unseen, .unseen *)")) {
    const style = getComputedStyle(element);
    const { left, top, right, bottom, width, height } = element.getBoundingClientRect();
    const [fill, opacity] = inRgb(style.backgroundColor);
    if (opacity > 0) add("rect", { x: left, y: top, width, height, fill, opacity });
    const corners = [
      `${left} ${top}`,
      `${right} ${top}`,
      `${right} ${bottom}`,
      `${left} ${bottom}`,
    ];
    SIDES.forEach((side, index) => {
      const thickness = Number.parseFloat(style.getPropertyValue(`border-${side}-width`));
      const stroke = style.getPropertyValue(`border-${side}-color`);
      const d = `M${corners[index]}L${corners[(index + 1) % 4]}`;
      if (thickness > 0) add("path", { d, stroke, "stroke-width": thickness });
    });
    for (const [word, box] of wordsIn(element)) {
      add("text", {
        x: box.left,
        y: box.top + box.height / 2,
        fill: style.color,
        "dominant-baseline": "central",
        "font-family": style.fontFamily,
        "font-size": style.fontSize,
        "font-style": style.fontStyle,
        "font-weight": style.fontWeight,
      }).append(word);
    }
  }
  return new XMLSerializer().serializeToString(svg);
}

/** The words that stand directly in an element, each with its box. */
function wordsIn(element: Element): [string, DOMRect][] {
  const texts = [...element.childNodes].filter((node) => node instanceof Text);
  return texts.flatMap((text) =>
    [...text.data.matchAll(/\S+/g)].map(({ 0: word, index }): [string, DOMRect] => {
      const range = document.createRange();
      range.setStart(text, index);
      range.setEnd(text, index + word.length);
      return [word, range.getBoundingClientRect()];
    }),
  );
}

/** Drawing programs do not know the notation in which browsers give a mixed colour. */
function inRgb(colour: string): [rgb: string, opacity: number] {
  const [red = 0, green = 0, blue = 0, opacity = 1] = colour.match(/[\d.]+/g)?.map(Number) ?? [];
  const scale = colour.startsWith("color(") ? 255 : 1;
  return [`rgb(${[red, green, blue].map((each) => Math.round(each * scale))})`, opacity];
}
