// The page's text: its blocks, each with its kind and its lines.

import { Row } from "./row.js";
import { emit, on, session } from "./session.js";
import { byId, html, option } from "./web/dom.js";

// In CSS pixels. Arabic script reaches further above and below its line than Latin does.
const PICTURE_HEIGHT = { rtl: { least: 29, wrapped: 40, most: 72 }, ltr: { least: 20, wrapped: 27, most: 46 } };
const BESIDE_PICTURE = 76;
const NARROWEST_CELL = 125;
const LEVELS = { heading: 3, list_item: 3 };
const NAMES = { header: "Running header", footer: "Running footer" };

const isText = ({ kind }) => kind !== "table" && kind !== "picture";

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
    for (const row of own) row.block = index;
    const isTable = block.kind === "table" && block.cells.length > 0;
    const lines = isTable ? table(block.cells, rows) : html("div", { class: "part-lines" }, ...own.map(({ element }) => element));
    return html("div", { class: "part", role: "group", "aria-label": `Block ${index + 1}`, "data-block": index }, bar(block, index), lines);
  });
  byId("blocks").replaceChildren(...orphans.map(({ element }) => element), ...parts);
  if (hadFocus && session.row) session.row.focus(session.row.input.selectionStart, session.row.input.selectionEnd);
}

function table(cells, rows) {
  const boxes = cells.map(({ lines, row, column, row_span, column_span }) => {
    const name = `Row ${row + 1}, column ${column + 1}`;
    const box = html("div", { class: "cell", role: "group", "aria-label": name }, ...lines.map((id) => rows.get(id).element));
    box.style.gridArea = `${row + 1} / ${column + 1} / span ${row_span} / span ${column_span}`;
    return box;
  });
  const columns = Math.max(...cells.map((cell) => cell.column + cell.column_span));
  return html("div", { class: "part-lines", "data-columns": columns, dir: session.page.rtl ? "rtl" : "ltr" }, ...boxes);
}

function bar(block, index) {
  const kinds = session.book.kinds.filter((kind) => kind !== "table" || block.kind === kind || block.cells.length);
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
    button("joinBlock", "Join", "Join the block to the one before", index > 0 && session.page.blocks.slice(index - 1, index + 1).every(isText)),
  );
}

function drawPictures() {
  fitPictures();
  if (image) for (const row of session.rows) row.draw(image);
}

/** One scale for the page: its lines fit the column, unless that would make them hard to read. */
function fitPictures() {
  const { clientWidth, style } = byId("blocks");
  for (const each of document.querySelectorAll("[data-columns]")) each.classList.toggle("grid", clientWidth / each.dataset.columns >= NARROWEST_CELL);
  const sizes = session.rows.filter((row) => !row.deleted).map(({ frame: [left, top, right, bottom] }) => [right - left, bottom - top]);
  if (!sizes.length) return;
  const longer = sizes.sort(([a], [b]) => b - a).slice(0, Math.ceil(sizes.length / 3));
  const height = longer.map(([, own]) => own).sort((a, b) => a - b)[longer.length >> 1];
  const { least, wrapped, most } = PICTURE_HEIGHT[session.page.rtl ? "rtl" : "ltr"];
  const fitting = (height * (clientWidth - BESIDE_PICTURE)) / sizes[0][0];
  style.setProperty("--scale", (fitting < least ? wrapped : Math.min(fitting, most)) / height);
  style.setProperty("--tallest", 1.2 * most);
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
