// The Draw view: strokes go to the server, and each method's ranking comes back.

import { get, post, refresher } from "./api.js";
import { byId, figure, html, option } from "./dom.js";
import { INK, Pad } from "./pad.js";

const PEN_WIDTH = 14;
const KEYBOARD_CELLS = 15;

export async function startDraw() {
  const alphabets = await get("alphabets");
  const strokes = [];
  const prepared = new Set();
  const say = (message) => (byId("draw-status").textContent = message);

  async function ask() {
    const alphabet = byId("alphabet").value;
    byId("alphabet-letters").textContent = [...alphabets[alphabet]].join(" ");
    if (!prepared.has(alphabet)) say("The methods are learning this alphabet. You can start writing…");
    const drawing = { alphabet, strokes, pen: PEN_WIDTH, scaling: byId("scaling").value };
    const answer = await post("drawing", drawing);
    prepared.add(alphabet);
    return answer;
  }

  function show(answer) {
    byId("opinions").hidden = !answer;
    say(answer ? "Each method's best guesses, with their scores." : "Write a letter in the box.");
    if (!answer) return;
    byId("scaled").src = answer.scaled;
    byId("thinned").src = answer.thinned;
    byId("strokes").textContent = answer.strokes || "none";
    byId("rankings").replaceChildren(...answer.opinions.map(ranking));
  }

  function paint(context) {
    Object.assign(context, { strokeStyle: INK, lineWidth: PEN_WIDTH, lineCap: "round", lineJoin: "round" });
    for (const stroke of strokes) {
      context.beginPath();
      context.moveTo(...stroke[0]);
      for (const point of stroke) context.lineTo(...point);
      context.stroke();
    }
  }

  const refresh = refresher(ask, show, () => say(""));
  const press = (point) => strokes.push([point, [point[0] + 0.1, point[1]]]);
  const drag = (point) => strokes.at(-1).push(point);
  const pad = new Pad(byId("ink-pad"), { press, drag, lift: refresh, paint }, KEYBOARD_CELLS);

  function keep(count) {
    strokes.splice(count);
    pad.repaint();
    refresh();
  }

  const title = (name) => name[0].toUpperCase() + name.slice(1).replace("-", " ");
  byId("alphabet").append(...Object.keys(alphabets).map((name) => option(name, title(name))));
  byId("alphabet").onchange = byId("scaling").onchange = refresh;
  byId("undo").onclick = () => keep(-1);
  byId("clear-ink").onclick = () => keep(0);
  refresh();
}

function ranking({ method, unit, ranked }) {
  const row = ({ label, score, best }) =>
    html(
      "li",
      { class: best ? "best" : "" },
      html("bdi", { class: "script" }, label),
      html("span", { class: "number" }, unit === "probability" ? score.toFixed(3) : figure(score)),
    );
  return html(
    "div",
    { class: "card", "data-method": method },
    html("h3", {}, method),
    html("p", { class: "note" }, ranked.length ? unit : "No letter matches."),
    html("ol", {}, ...ranked.map(row)),
  );
}
