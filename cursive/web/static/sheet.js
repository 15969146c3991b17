// A page beside its text, with one letter chosen in both.

import { byId, html, svg } from "./dom.js";

const DOUBTFUL = 0.5;

/** `onChoice(glyph)` is called for a letter chosen by a click or an arrow key. */
export class Sheet {
  constructor(onChoice) {
    this.onChoice = onChoice;
    byId("text").onclick = (event) => this.choose(this.glyphs.find((g) => g.span === event.target));
    byId("text").onkeydown = (event) => this.key(event);
    byId("scan").onclick = ({ clientX, clientY }) => {
      const toPage = byId("scan").getScreenCTM().inverse();
      const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(toPage);
      this.choose(nearest(this.glyphs, x, y));
    };
  }

  load(page) {
    Object.assign(this, { glyphs: [], chosen: null, rtl: page.rtl, frame: svg("rect") });
    const { width, height } = page;
    byId("scan").setAttribute("viewBox", `0 0 ${width} ${height}`);
    byId("scan").replaceChildren(svg("image", { href: page.picture, width, height }), this.frame);
    Object.assign(byId("text"), { dir: page.rtl ? "rtl" : "ltr", lang: page.lang });
    byId("text").replaceChildren(...page.lines.map((words, line) => this.paragraph(words, line)));
  }

  paragraph(words, line) {
    const spans = (word) =>
      word.map((glyph) => {
        const span = html("span", { class: glyph.confidence < DOUBTFUL ? "doubtful" : "" }, glyph.text);
        this.glyphs.push({ ...glyph, span, line, index: this.glyphs.length });
        return span;
      });
    return html("p", {}, ...words.flatMap((word) => [" ", ...spans(word)]).slice(1));
  }

  choose(glyph) {
    if (!glyph) return;
    this.chosen?.span.classList.remove("chosen");
    this.chosen = glyph;
    glyph.span.classList.add("chosen");
    const [x, y, right, bottom] = glyph.box;
    for (const [name, value] of Object.entries({ x, y, width: right - x, height: bottom - y })) {
      this.frame.setAttribute(name, value);
    }
    for (const element of [this.frame, glyph.span]) reveal(element);
    this.onChoice(glyph);
  }

  key(event) {
    const along = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const down = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!along && !down) return;
    event.preventDefault();
    if (!this.chosen) return this.choose(this.glyphs[0]);
    const { index, line, box } = this.chosen;
    if (along) return this.choose(this.glyphs[index + (this.rtl ? -along : along)]);
    const neighbours = this.glyphs.filter((glyph) => glyph.line === line + down);
    this.choose(nearest(neighbours, (box[0] + box[2]) / 2, box[1]));
  }
}

/** The glyph whose box is nearest to a point; of boxes that hold it, the one centred nearest. */
function nearest(glyphs, x, y) {
  const gap = ({ box: [left, top, right, bottom] }) =>
    Math.hypot(Math.max(left - x, 0, x - right), Math.max(top - y, 0, y - bottom)) +
    Math.abs(x - (left + right) / 2) / 1000;
  return glyphs.toSorted((a, b) => gap(a) - gap(b))[0];
}

/** Scroll the element's pane to it, and leave the window where it is. */
function reveal(element) {
  const pane = element.closest(".pane");
  const [inner, outer] = [element, pane].map((e) => e.getBoundingClientRect());
  if (inner.top < outer.top || inner.bottom > outer.bottom) {
    pane.scrollTop += inner.top - outer.top - outer.height / 2;
  }
}
