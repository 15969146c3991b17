// The page's text: its blocks, each with its kind and its lines.

import { Row } from "./row.js";
import { emit, on, session } from "./session.js";
import { byId, html, option } from "./web/dom.js";

const PICTURE_HEIGHT = { least: 36, most: 62 }; // CSS pixels, for the page's usual line
const LEVELS = { heading: 3, list_item: 3 };
const NAMES = { header: "Running header", footer: "Running footer" };

let layout = null;
let image = null;

/** Show `page`, keeping the rows that are there already and whatever is being typed in them. */
export function showPage(page) {
  const isNew = page.index !== session.page?.index;
  const earlier = new Map(isNew ? [] : session.rows.map((row) => [row.line.id, row]));
  const ids = page.blocks.flatMap(({ lines }) => lines);
  const orphans = [...earlier.values()].filter((row) => !page.lines[row.line.id] && row.isDirty);
  session.page = page;
  if (isNew) session.row = image = null;
  session.rows = [...orphans, ...ids.map((id) => earlier.get(id) ?? new Row(page.lines[id]))];
  session.rows.forEach((row, i) => {
    row.number = i + 1;
    row.update(page.lines[row.line.id]);
  });
  if (!session.rows.includes(session.row)) session.row = null;
  const arrangement = [page.index, page.layout, orphans.length].join();
  if (isNew || arrangement !== layout) arrange(orphans);
  layout = arrangement;
  byId("label").textContent = page.label;
  const empty = ids.length ? [] : ["No text was found on this page. Add line lets you draw what was missed."];
  byId("warnings").textContent = [...page.warnings.map((text) => text[0].toUpperCase() + text.slice(1)), ...empty].join(" ");
  drawPictures();
  emit("page", page);
  emit("state", page.state);
}

/** Show a message in place of a page. */
export function showInstead(message) {
  Object.assign(session, { page: null, rows: [], row: null });
  byId("label").textContent = `Page ${session.index + 1}`;
  byId("warnings").textContent = message;
  byId("blocks").replaceChildren();
  emit("page", null);
}

function arrange(orphans) {
  const hadFocus = byId("blocks").contains(document.activeElement);
  const rows = new Map(session.rows.map((row) => [row.line.id, row]));
  const parts = session.page.blocks.map((block, index) => {
    const own = block.lines.map((id) => rows.get(id));
    for (const row of own) {
      const place = block.kind === "table" && block.cells[row.line.id];
      row.cell.textContent = place ? `${place[0] + 1}:${place[1] + 1}` : "";
      row.cell.title = "Row and column";
      row.block = index;
    }
    const lines = html("div", { class: "part-lines" }, ...own.map(({ element }) => element));
    return html("div", { class: "part", role: "group", "aria-label": `Block ${index + 1}`, "data-block": index }, bar(block, index), lines);
  });
  byId("blocks").replaceChildren(...orphans.map(({ element }) => element), ...parts);
  if (hadFocus && session.row) session.row.focus(session.row.input.selectionStart, session.row.input.selectionEnd);
}

function bar(block, index) {
  const kinds = session.book.kinds.filter((kind) => kind !== "table" || block.kind === kind || Object.keys(block.cells).length);
  const options = kinds.flatMap((kind) => {
    const name = NAMES[kind] ?? kind[0].toUpperCase() + kind.slice(1).replace("_", " ");
    const count = LEVELS[kind] && Math.max(LEVELS[kind], kind === block.kind ? block.level : 0);
    return count ? Array.from({ length: count }, (_, i) => option(`${kind} ${i + 1}`, `${name} ${i + 1}`)) : [option(`${kind} 0`, name)];
  });
  const select = html("select", { "aria-label": `Kind of block ${index + 1}`, tabindex: -1 }, ...options);
  select.value = `${block.kind} ${LEVELS[block.kind] ? Math.max(block.level, 1) : 0}`;
  select.addEventListener("change", () => {
    const [kind, level] = select.value.split(" ");
    emit("kind", { block: index, kind, level: Number(level) });
  });
  const button = (command, text, label, isUseful) =>
    html("button", { "data-do": command, "aria-label": label, tabindex: -1, ...(!isUseful && { hidden: "" }) }, text);
  return html(
    "div",
    { class: "part-bar" },
    `${index + 1}`,
    select,
    button("blockUp", "↑", "Move the block up", index > 0),
    button("blockDown", "↓", "Move the block down", index < session.page.blocks.length - 1),
    button("joinBlock", "Join", "Join the block to the one before", index > 0),
  );
}

function drawPictures() {
  fitPictures();
  if (image) for (const row of session.rows) row.draw(image);
}

/** One scale for the page: its lines fit the column, unless that would make them hard to read. */
function fitPictures() {
  const frames = session.rows.filter((row) => !row.deleted).map((row) => row.frame);
  const room = session.rows.find((row) => !row.deleted)?.picture.clientWidth;
  if (!room) return;
  const height = frames.map(([, top, , bottom]) => bottom - top).sort((a, b) => a - b)[frames.length >> 1];
  const fitting = (room - 16) / Math.max(...frames.map(([left, , right]) => right - left));
  const scale = Math.min(Math.max(fitting, PICTURE_HEIGHT.least / height), PICTURE_HEIGHT.most / height);
  byId("blocks").style.setProperty("--scale", scale);
}

new ResizeObserver(fitPictures).observe(byId("text"));

on("image", (loaded) => {
  image = loaded;
  drawPictures();
  if (document.activeElement === session.row?.input) session.row.element.scrollIntoView({ block: "nearest" });
});

on("enter", (row) => {
  session.row?.element.classList.remove("current");
  session.row = row;
  row.element.classList.add("current");
});
