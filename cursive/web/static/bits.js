// The Bits view: two strings, the edits between them, and every similarity measure.

import { post, refresher } from "./api.js";
import { byId, figure, html, svg } from "./dom.js";

const CELL = 30;
const LEAST_ZOOM = 0.6;
const ROW_TOP = { x: 16, y: 106 };

export async function startBits() {
  const refresh = refresher(ask, show, () => (byId("comparison").hidden = true));
  for (const id of ["x", "y", "shift", "sigma"]) byId(id).oninput = refresh;
  refresh();
}

function ask() {
  const [shift, sigma] = ["shift", "sigma"].map((id) => {
    byId(`${id}-value`).value = byId(id).value;
    return byId(id).valueAsNumber;
  });
  return post("bits", { x: byId("x").value, y: byId("y").value, shift, sigma });
}

function show(answer) {
  const tiles = (values) =>
    Object.entries(values).map(([name, value]) =>
      html("div", {}, html("dt", {}, name), html("dd", {}, figure(value))),
    );
  const row = (texts, value) =>
    html(
      "tr",
      {},
      ...texts.map((text) => html("td", {}, text)),
      html("td", { class: "number" }, figure(value)),
    );
  const edits = answer.operations.map((edit) => row([describe(edit)], edit.cost));
  byId("comparison").hidden = false;
  byId("distances").replaceChildren(...tiles({ Fuzzy: answer.fuzzy, "Plain Hamming": answer.hamming }));
  byId("agreements").replaceChildren(...tiles(answer.agreements));
  byId("operations").replaceChildren(...(edits.length ? edits : [row(["The strings are equal"], 0)]));
  byId("measures").replaceChildren(...answer.measures.map((m) => row([m.name, m.formula], m.value)));
  drawEdits(answer);
}

function describe({ kind, source, target }) {
  if (kind === "shift") return `Shift the bit at ${source} to ${target}`;
  return kind === "delete" ? `Delete the bit at ${source}` : `Insert a bit at ${target}`;
}

const centre = (place) => (place + 1.5) * CELL;

function drawEdits(answer) {
  const string = (name) => [
    svg("text", { x: CELL / 2, y: ROW_TOP[name] + 19 }, name),
    ...[...answer[name]].map((bit, place) =>
      svg(
        "g",
        { class: bit === "1" ? "set" : "" },
        svg("rect", { x: centre(place) - 13, y: ROW_TOP[name], width: 26, height: 28, rx: 5 }),
        svg("text", { x: centre(place), y: ROW_TOP[name] + 19 }, bit),
      ),
    ),
  ];
  const places = [...answer.x].map((_, i) => svg("text", { x: centre(i), y: 10, class: "place" }, i));
  const marks = answer.operations.map(({ kind, source, target }) => {
    const [below, above] = [ROW_TOP.x + 33, ROW_TOP.y - 5];
    if (kind === "delete") return svg("text", { x: centre(source), y: below + 14, class: "edit" }, "×");
    if (kind === "insert") return svg("text", { x: centre(target), y: above, class: "edit" }, "+");
    return svg("line", { x1: centre(source), y1: below, x2: centre(target), y2: above });
  });
  const width = centre(answer.x.length);
  byId("edits").setAttribute("viewBox", `0 0 ${width} ${ROW_TOP.y + CELL}`);
  byId("edits").style.width = `clamp(${LEAST_ZOOM * width}px, 100%, ${width}px)`;
  byId("edits").replaceChildren(...places, ...string("x"), ...string("y"), ...marks);
}
