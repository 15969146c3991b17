// The MAXNET view: a pattern, its noise and ε go to the server, and a contest comes back.

import { get, post, refresher } from "./api.js";
import { Contest } from "./contest.js";
import { byId, figure, option } from "./dom.js";
import { INK, Pad, SIDE } from "./pad.js";

const BRUSH_RADIUS = 17;

export async function startMaxnet() {
  const nets = await get("nets");
  const contest = new Contest(byId("pattern-contest"));
  const net = () => nets[byId("net").value];
  let bits = [];
  let seed = 0;
  let last;

  const refresh = refresher(
    () => post("maxnet", { net: byId("net").value, pattern: bits.join(""), seed, ...settings() }),
    (answer) => {
      byId("noisy").src = answer.input;
      byId("flipped").textContent = `The input: ${answer.flipped} flipped`;
      contest.load(answer.contest);
    },
  );

  function settings() {
    const classes = net().labels.length;
    const noise = byId("noise").value / 100;
    const epsilon = byId("adaptive").checked ? null : byId("epsilon").value / 100 / classes;
    byId("noise-value").value = `${byId("noise").value}%`;
    byId("epsilon-value").value = epsilon ? `${figure(epsilon, 2)} < 1/${classes}` : "adaptive";
    byId("epsilon").disabled = !epsilon;
    return { noise, epsilon };
  }

  /** Set the cell under the pen, and those whose centres lie under its brush. */
  function dab([x, y]) {
    const cell = SIDE / net().side;
    bits.forEach((_, i) => {
      const dx = (i % net().side) * cell + cell / 2 - x;
      const dy = Math.floor(i / net().side) * cell + cell / 2 - y;
      const under = Math.max(Math.abs(dx), Math.abs(dy)) <= cell / 2;
      if (under || Math.hypot(dx, dy) <= BRUSH_RADIUS) bits[i] = byId("erase").checked ? 0 : 1;
    });
    last = [x, y];
    byId("pattern").value = "";
  }

  function drag([x, y]) {
    const [fromX, fromY] = last;
    const dabs = Math.ceil((2 * Math.hypot(x - fromX, y - fromY)) / BRUSH_RADIUS);
    for (let k = 1; k <= dabs; k++) {
      dab([fromX + ((x - fromX) * k) / dabs, fromY + ((y - fromY) * k) / dabs]);
    }
  }

  function paint(context) {
    const { side } = net();
    const cell = SIDE / side;
    context.fillStyle = INK;
    bits.forEach((bit, i) => {
      if (bit) context.fillRect((i % side) * cell, Math.floor(i / side) * cell, cell, cell);
    });
  }

  const pad = new Pad(byId("pattern-pad"), { press: dab, drag, lift: refresh, paint }, 1);

  function pick(label) {
    byId("pattern").value = label;
    const pattern = net().patterns[net().labels.indexOf(label)] ?? "0".repeat(net().side ** 2);
    bits = [...pattern].map(Number);
    pad.repaint();
    refresh();
  }

  function chooseNet() {
    const choices = net().labels.map((label) => option(label, label));
    byId("pattern").replaceChildren(option("", "Your own"), ...choices);
    pad.divide(net().side);
    pick(net().first);
  }

  byId("net").onchange = chooseNet;
  byId("pattern").onchange = () => pick(byId("pattern").value);
  byId("clear-pattern").onclick = () => pick("");
  byId("new-noise").onclick = () => {
    seed += 1;
    refresh();
  };
  for (const id of ["noise", "epsilon", "adaptive"]) byId(id).oninput = refresh;
  chooseNet();
}
