// A player for one run of MAXNET. The server has computed every iteration; this only shows them.

import { byId, figure, html, svg } from "./dom.js";

const FEW_NODES = 16;
const ROOMY_COLUMN_PIXELS = 48;
const PLAY_MILLISECONDS = 7000;
const STEP_MILLISECONDS = { least: 16, most: 700 };

/** A space or a half-space would otherwise be an invisible rival. */
export const visible = (label) => ({ " ": "␣", "\u200c": "½␣" })[label] ?? label;

export class Contest {
  constructor(root) {
    root.append(byId("contest").content.cloneNode(true));
    this.part = (selector) => root.querySelector(selector);
    this.slider = this.part("input");
    this.slider.oninput = () => this.stopAt(this.slider.valueAsNumber);
    this.part("[data-do=back]").onclick = () => this.stopAt(this.iteration - 1);
    this.part("[data-do=step]").onclick = () => this.stopAt(this.iteration + 1);
    this.part("[data-do=finish]").onclick = () => this.stopAt(Infinity);
    this.part("[data-do=play]").onclick = () => (this.timer ? this.pause() : this.play());
  }

  /** Show a new run at its start, or at its end if the last one was left there. */
  load(run) {
    const finished = this.iteration > 0 && this.iteration === this.run.iterations;
    this.run = run;
    this.slider.max = run.iterations;
    this.part(".last").textContent = run.iterations;
    this.part(".nodes").classList.toggle("few", run.nodes.length <= FEW_NODES);
    this.part(".nodes").replaceChildren(...run.nodes.map((node) => this.column(node)));
    this.cursor = svg("line", { y1: 0, y2: 100 });
    this.part(".curves").replaceChildren(...run.nodes.map((node) => this.curve(node)), this.cursor);
    this.stopAt(finished ? run.iterations : 0);
  }

  column({ label, picture, outputs, leads }) {
    const named = !picture || this.run.nodes.length <= FEW_NODES;
    return html(
      "li",
      { class: leads ? "leader" : "", title: `score ${figure(outputs[0])}` },
      html("div", { class: "track" }, html("div", { class: "bar" })),
      picture ? html("img", { src: picture, alt: named ? "" : label }) : "",
      named ? html("bdi", { class: "script" }, visible(label)) : "",
      html("small"),
    );
  }

  curve({ outputs, leads }) {
    const top = this.largest(0);
    const points = outputs.map((y, t) => [this.x(t), 100 - 100 * Math.sqrt(Math.max(y, 0) / top)]);
    return svg("polyline", { points: points.join(" "), class: leads ? "leader" : "" });
  }

  x(iteration) {
    return (1000 * iteration) / Math.max(this.run.iterations, 1);
  }

  largest(iteration) {
    return Math.max(Number.MIN_VALUE, ...this.run.nodes.map((node) => node.outputs[iteration]));
  }

  show(iteration) {
    const { nodes, iterations, active, total } = this.run;
    const t = (this.iteration = Math.max(0, Math.min(iteration, iterations)));
    const top = this.largest(t);
    const roomy = this.part(".nodes").clientWidth / nodes.length > ROOMY_COLUMN_PIXELS;
    nodes.forEach(({ outputs, leads }, place) => {
      const column = this.part(".nodes").children[place];
      column.querySelector(".bar").style.height = `${(100 * Math.max(outputs[t], 0)) / top}%`;
      column.querySelector("small").textContent = outputs[t].toFixed(decimals(outputs[t], roomy));
      column.classList.toggle("silent", outputs[t] <= 0);
      column.classList.toggle("winner", leads && t === iterations);
    });
    this.slider.value = t;
    for (const end of ["x1", "x2"]) this.cursor.setAttribute(end, this.x(t));
    this.part(".progress").replaceChildren(
      `Iteration ${t} of ${iterations}: ${active[t]} of ${total} nodes active. `,
      t === iterations ? this.verdict() : "",
    );
  }

  verdict() {
    const winner = html("bdi", { class: "script" }, visible(this.run.winner));
    const words = {
      converged: [winner, " wins."],
      tie: ["A tie, which goes to the first: ", winner],
      limit: ["Still undecided at the limit; ", winner, " leads."],
      silent: ["No node was excited."],
    };
    return html("strong", {}, ...words[this.run.outcome]);
  }

  stopAt(iteration) {
    this.pause();
    if (this.run) this.show(iteration);
  }

  play() {
    if (!this.run) return;
    if (this.iteration === this.run.iterations) this.show(0);
    const { least, most } = STEP_MILLISECONDS;
    const delay = Math.max(least, Math.min(most, PLAY_MILLISECONDS / this.run.iterations));
    this.part("[data-do=play]").textContent = "Pause";
    this.timer = setInterval(() => {
      this.show(this.iteration + 1);
      if (this.iteration === this.run.iterations) this.pause();
    }, delay);
  }

  pause() {
    clearInterval(this.timer);
    this.timer = null;
    this.part("[data-do=play]").textContent = "Play";
  }
}

/** As many decimals as a column has room for. */
function decimals(output, roomy) {
  if (Number.isInteger(output)) return 0;
  const room = roomy ? 4 : 3;
  return Math.max(0, room - String(Math.trunc(output)).length);
}
