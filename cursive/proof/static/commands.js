// Everything that a key or a button does, in the one table from which the list of keys is made.

import { openMisreading } from "./misreading.js";
import { toDoubt, toLine, toPage, turnBack } from "./moving.js";
import { pick } from "./readings.js";
import { alter } from "./saving.js";
import { toggleDrawing, toggleScan, zoomBy } from "./scan.js";
import { notify, session } from "./session.js";
import { byId } from "./web/dom.js";

/** A command is given the index of the block whose button was pressed, or else the current one. */
export const changeBlock = (action, block, details = {}) =>
  block !== undefined && alter("blocks", () => ({ layout: session.page.layout, action, block, ...details }));

function moveBlock(block, step) {
  const to = block + step;
  return to >= 0 && to < session.page.blocks.length && changeBlock("move", block, { to });
}

function chooseKind(block) {
  const select = document.querySelector(`[data-block="${block}"] select`);
  select?.focus();
  select?.showPicker?.();
}

function checkLine() {
  if (!session.row.checked) session.row.change({ checked: true });
  return toLine(1);
}

function checkPage() {
  for (const row of session.rows) if (!row.checked && !row.deleted) row.change({ checked: true });
  return toPage(session.index + 1);
}

function deleteLine() {
  const { row, rows } = session;
  const next = rows.find((each) => each.number > row.number && !each.deleted);
  row.change({ deleted: true });
  (next ?? rows.findLast((each) => !each.deleted))?.focus(0);
  notify("Deleted the line. Undo brings it back.");
}

function restoreLine() {
  session.row.change({ deleted: false });
  session.row.focus(0);
}

/** In a line that wraps, the arrows first move the caret to its end. */
function staysInLine(step) {
  const { input } = session.row;
  const wraps = input.clientHeight > 1.5 * parseFloat(getComputedStyle(input).lineHeight);
  return wraps && (step > 0 ? input.selectionEnd < input.value.length : input.selectionStart > 0);
}

/** A mark goes after a selected word, and not in its place. */
function type(character) {
  const field = document.activeElement.matches("textarea, input.script") ? document.activeElement : session.row?.input;
  if (!field) return;
  field.focus();
  field.setRangeText(character, field.selectionEnd, field.selectionEnd, "end");
  field.dispatchEvent(new Event("input"));
}

const character = (sign, key, name, face = `ـ${sign}`) => ({ keys: [key], help: name, face, where: "field", run: () => type(sign) });
const show = (id) => () => byId(id).showModal();

/** `where` a key works: in a `line`, in any text `field`, or by default anywhere outside dialogs. */
export const GROUPS = {
  "Proofreading": {
    nextDoubt: { keys: ["Tab"], where: "line", help: "Accept this word, and go to the next doubtful one", run: () => toDoubt(false) },
    previousDoubt: { keys: ["Shift+Tab"], where: "line", help: "The doubtful word before", run: () => toDoubt(true) },
    ...Object.fromEntries(Array.from({ length: 9 }, (_, i) => [
      `reading${i + 1}`,
      { keys: [`Alt+${i + 1}`], where: "line", run: () => pick(i), ...(i === 0 && { help: "Pick another reading", shown: "Alt+1 to 9" }) },
    ])),
    checkLine: { keys: ["Enter"], where: "line", help: "Check the line: all of it is right. Go to the next", run: checkLine },
    toggleChecked: { keys: ["Shift+Enter"], where: "line", help: "Check or uncheck the line", run: () => session.row.change({ checked: !session.row.checked }) },
    checkPage: { keys: ["Ctrl+Enter"], help: "Check the whole page, and go to the next", run: checkPage },
    misreading: { keys: ["Alt+R"], help: "Correct the same misreading throughout the book", run: () => openMisreading() },
    lastMisreading: { run: () => openMisreading(true) },
    undo: { keys: ["Ctrl+Z"], help: "Undo", run: () => turnBack("undo") },
    redo: { keys: ["Ctrl+Shift+Z", "Ctrl+Y"], help: "Redo", run: () => turnBack("redo") },
  },
  "Moving": {
    nextLine: { keys: ["ArrowDown"], where: "line", help: "The next line", unless: () => staysInLine(1), run: () => toLine(1) },
    previousLine: { keys: ["ArrowUp"], where: "line", help: "The line before", unless: () => staysInLine(-1), run: () => toLine(-1) },
    nextPage: { keys: ["PageDown"], help: "The next page", run: () => toPage(session.index + 1) },
    previousPage: { keys: ["PageUp"], help: "The page before", run: () => toPage(session.index - 1) },
    goToPage: { keys: ["Alt+G"], help: "Go to a page by its number", run: () => byId("page-number").select() },
    leave: {
      keys: ["Escape"],
      help: "Go between the text and the buttons",
      run: () => (document.activeElement.matches("textarea") ? byId("page-number") : session.row ?? session.rows[0])?.focus(),
    },
  },
  "Characters": {
    halfSpace: { ...character("\u200c", "Shift+Space", "Half-space", "نیم‌فاصله"), unless: () => !session.page?.rtl && !session.row?.line.rtl },
    fatha: character("\u064e", "Alt+A", "Fatha"),
    kasra: character("\u0650", "Alt+I", "Kasra"),
    damma: character("\u064f", "Alt+U", "Damma"),
    fathatan: character("\u064b", "Alt+Shift+A", "Fathatan"),
    kasratan: character("\u064d", "Alt+Shift+I", "Kasratan"),
    dammatan: character("\u064c", "Alt+Shift+U", "Dammatan"),
    shadda: character("\u0651", "Alt+W", "Shadda"),
    sukun: character("\u0652", "Alt+O", "Sukun"),
    hamza: character("\u0654", "Alt+H", "Hamza above"),
    daggerAlef: character("\u0670", "Alt+Q", "Dagger alef"),
    gap: character("\t", "Alt+T", "A wide gap, as between the halves of a verse", "⇥"),
  },
  "Lines and blocks": {
    deleteLine: { keys: ["Alt+X"], where: "line", help: "Delete the line", run: deleteLine },
    restoreLine: { run: restoreLine },
    direction: { keys: ["Alt+B"], where: "line", help: "Change the line's direction", run: () => session.row.change({ rtl: !session.row.line.rtl }) },
    addLine: { keys: ["Alt+N"], help: "Add a missed line, by drawing its box", run: toggleDrawing },
    blockKind: { keys: ["Alt+K"], where: "line", help: "Change the block's kind", run: chooseKind },
    blockUp: { keys: ["Alt+ArrowUp"], where: "line", help: "Move the block up", run: (block) => moveBlock(block, -1) },
    blockDown: { keys: ["Alt+ArrowDown"], where: "line", help: "Move the block down", run: (block) => moveBlock(block, 1) },
    splitBlock: { keys: ["Alt+S"], where: "line", help: "Begin a new block at this line", run: (block) => changeBlock("split", block, { line: session.row.line.id }) },
    joinBlock: { keys: ["Alt+J"], where: "line", help: "Join the block to the one before", run: (block) => block > 0 && changeBlock("join", block, { to: block - 1 }) },
  },
  "The book": {
    learn: { keys: ["Alt+L"], help: "Learn from my corrections", run: show("learning") },
    export: { keys: ["Alt+P"], help: "Export", run: show("exporting") },
    help: { keys: ["F1"], help: "This list", run: show("help") },
    showScan: { run: toggleScan },
    zoomIn: { run: () => zoomBy(1) },
    zoomOut: { run: () => zoomBy(-1) },
  },
};

export const COMMANDS = Object.assign({}, ...Object.values(GROUPS));
