// The page's image, with its lines and blocks framed, and the drawing of a missed line's box.

import { alter } from "./saving.js";
import { emit, notify, on, session, showError } from "./session.js";
import { byId, svg } from "./web/dom.js";

const [paper, overlay] = [byId("paper"), byId("overlay")];
const ZOOM = { step: 1.4, least: 0.5, most: 6 };
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

let [shown, ahead, zoom] = [null, null, 1];
let drawn = null; // the new line's area, while one is being drawn
let anchor = null;

const rectangle = ([left, top, right, bottom], name) =>
  svg("rect", { x: left, y: top, width: right - left, height: bottom - top, class: name });

function load(index) {
  const image = Object.assign(new Image(), { src: `api/pages/${index}/picture?${Date.now()}`, alt: "The page as it was scanned" });
  return { index, image, model: session.state?.model ?? null, ready: image.decode().then(() => true, () => false) };
}

async function showImage(page) {
  if (shown?.index === page.index && shown.angle === page.angle) return;
  const isAhead = ahead?.index === page.index && ahead.model === page.state.model;
  const own = (shown = { ...(isAhead ? ahead : load(page.index)), angle: page.angle });
  paper.replaceChildren(overlay);
  paper.style.aspectRatio = page.size.join("/");
  const isLoaded = await own.ready;
  if (own !== shown) return;
  if (!isLoaded) return (shown = ahead = null);
  paper.prepend(own.image);
  emit("image", own.image);
  ahead = page.index + 1 < session.book.pages ? load(page.index + 1) : null;
}

function frame() {
  const { page, rows } = session;
  if (!page) return;
  overlay.setAttribute("viewBox", `0 0 ${page.size.join(" ")}`);
  const lines = rows.map((row) => {
    const state = row.deleted ? "deleted" : row.checked ? "checked" : "";
    const shape = rectangle(row.line.area, `line ${state} ${row === session.row ? "current" : ""}`);
    shape.dataset.row = row.number - 1;
    return shape;
  });
  const blocks = page.blocks.map((block) => {
    const frames = rows.filter((row) => block.lines.includes(row.line.id)).map((row) => row.frame);
    const side = (i) => (i < 2 ? Math.min : Math.max)(...frames.map((each) => each[i]));
    return rectangle(frames.length ? [0, 1, 2, 3].map(side) : block.area, "block");
  });
  const doubts = rows.flatMap((row) => row.words().filter(({ doubtful }) => doubtful));
  overlay.replaceChildren(...blocks, ...lines, ...doubts.map(({ word }) => rectangle(word.area, "doubt")));
  if (drawn) overlay.append(rectangle(drawn, "drawn"));
}

const reveal = (name) => overlay.querySelector(name)?.scrollIntoView({ block: "nearest", inline: "nearest" });

export function zoomBy(steps) {
  zoom = Math.min(Math.max(zoom * ZOOM.step ** steps, ZOOM.least), ZOOM.most);
  paper.style.setProperty("--zoom", zoom);
  reveal(".current");
}

export function toggleScan() {
  byId("show-scan").setAttribute("aria-pressed", document.body.classList.toggle("with-scan"));
  reveal(".current");
}

/** Begin with a box under the current line, so that the keyboard alone can place it. */
export function toggleDrawing() {
  if (drawn || !session.page) return stopDrawing();
  const [width, height] = session.page.size;
  const [left, top, right, bottom] = session.row?.frame ?? [0.1 * width, 0.05 * height, 0.9 * width, 0.08 * height];
  setDrawn([left, Math.min(bottom, height - (bottom - top)), right, Math.min(2 * bottom - top, height)]);
  byId("scan").focus();
  reveal(".drawn");
  notify("Drag a box around the line. Or move this one with the arrows, size it with Shift and the arrows, and press Enter. Escape cancels.", true);
}

function setDrawn(area) {
  drawn = area?.map(Math.round) ?? null;
  document.body.classList.toggle("drawing", Boolean(drawn));
  byId("add-line").setAttribute("aria-pressed", Boolean(drawn));
  frame();
}

function stopDrawing() {
  anchor = null;
  setDrawn(null);
  notify();
  session.row?.focus();
}

async function addLine() {
  const area = drawn;
  stopDrawing();
  try {
    const { added } = await alter("new-line", () => area);
    session.rows.find((row) => row.line.id === added).focus(0);
  } catch (error) {
    showError(error.message);
  }
}

const pointOf = ({ clientX, clientY }) => new DOMPoint(clientX, clientY).matrixTransform(overlay.getScreenCTM().inverse());

overlay.addEventListener("pointerdown", (event) => {
  if (!drawn) return;
  anchor = pointOf(event);
  overlay.setPointerCapture(event.pointerId);
  event.preventDefault();
});
overlay.addEventListener("pointermove", (event) => {
  if (!anchor) return;
  const { x, y } = pointOf(event);
  setDrawn([Math.min(x, anchor.x), Math.min(y, anchor.y), Math.max(x, anchor.x), Math.max(y, anchor.y)]);
});
overlay.addEventListener("pointerup", () => anchor && addLine());
overlay.addEventListener("click", (event) => {
  const row = !drawn && session.rows[event.target.dataset.row];
  if (!row) return;
  const { x } = pointOf(event);
  const hit = row.words().find(({ word }) => word && word.area[0] <= x && x <= word.area[2]);
  row.focus(hit?.start, hit?.end);
});

byId("scan").addEventListener("keydown", (event) => {
  if (!drawn) return;
  if (event.key === "Enter") addLine();
  else if (event.key === "Escape") stopDrawing();
  else if (ARROWS[event.key]) {
    const [x, y] = ARROWS[event.key].map((way, i) => (way * session.page.size[0]) / (i ? 250 : 100));
    const [left, top] = event.shiftKey ? drawn : [drawn[0] + x, drawn[1] + y];
    setDrawn([left, top, Math.max(drawn[2] + x, left + 4), Math.max(drawn[3] + y, top + 4)]);
    reveal(".drawn");
  } else return;
  event.preventDefault();
  event.stopPropagation();
});

on("page", (page) => {
  if (drawn && page?.index !== shown?.index) stopDrawing();
  paper.hidden = !page;
  if (page) showImage(page);
  else shown = null;
  frame();
});
on("level", frame);
on("enter", () => {
  frame();
  reveal(".current");
});
