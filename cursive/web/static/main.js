// Shows the view that the address names, and starts each view when it is first shown.

import { showError } from "./api.js";
import { startBits } from "./bits.js";
import { byId } from "./dom.js";
import { startDraw } from "./draw.js";
import { startMaxnet } from "./maxnet.js";
import { startRead } from "./read.js";

const VIEWS = { read: startRead, maxnet: startMaxnet, draw: startDraw, bits: startBits };
const started = new Set();

function route() {
  const asked = location.hash.slice(1);
  const shown = Object.hasOwn(VIEWS, asked) ? asked : "read";
  for (const link of document.querySelectorAll("nav a")) {
    const name = link.hash.slice(1);
    byId(`${name}-view`).hidden = name !== shown;
    link.setAttribute("aria-current", name === shown ? "page" : "false");
  }
  showError();
  if (!started.has(shown)) {
    started.add(shown);
    VIEWS[shown]().catch((error) => showError(error.message));
  }
}

byId("error").onclick = () => showError();
addEventListener("hashchange", route);
route();
