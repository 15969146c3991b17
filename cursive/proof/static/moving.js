// Moving through the book: by line, by page, by doubtful word and by undoing.

import { open, whenSaved } from "./saving.js";
import { get, notify, post, session, speak } from "./session.js";

const living = () => session.rows.filter((row) => !row.deleted || row === session.row);
let isTurning = false;

/** Open a page, and then `arrive`. A key that is held down does not queue up pages unseen. */
async function turnTo(find, arrive) {
  if (isTurning) return;
  isTurning = true;
  try {
    await whenSaved(async () => {
      const index = await find();
      if (index === null || index < 0 || index >= session.book.pages) return;
      await open(index);
      arrive();
    });
  } finally {
    isTurning = false;
  }
}

/** Without a `place` among its lines, work goes on at the first that is not checked. */
export const toPage = (index, place) =>
  turnTo(() => index, () => living().at(place ?? Math.max(living().findIndex((row) => !row.checked), 0))?.focus(0));

/** The next line, or with a `step` of -1 the one before. The page turns at its ends. */
export function toLine(step) {
  const rows = living();
  const next = rows[rows.indexOf(session.row) + step];
  if (next) return next.focus(0);
  if (session.index + step === session.book.pages) return notify("This is the last line of the book.");
  return toPage(session.index + step, step > 0 ? 0 : -1);
}

/** Select the next doubtful word on this page, after the caret or else from the page's start. */
function selectDoubt(back, fromCaret) {
  const caret = fromCaret && session.row;
  const all = session.rows.flatMap((row) => row.words().filter(({ doubtful }) => doubtful).map((word) => ({ row, word })));
  const isBeyond = ({ row, word }) => {
    if (!caret) return true;
    if (row !== caret) return row.number < caret.number === back;
    return back ? word.start < row.input.selectionStart : word.end > row.input.selectionEnd;
  };
  const found = back ? all.findLast(isBeyond) : all.find(isBeyond);
  if (!found) return false;
  const { start, end, text, word } = found.word;
  found.row.focus(start, end);
  const others = word.alternatives.map((other, i) => `${i + 1}: ${other}`).join(", ");
  speak(`${text}, ${Math.floor(100 * word.confidence)}% sure.${others && ` Other readings: ${others}`}`);
  return true;
}

/** Going forward accepts the word that is selected: it has been looked at and left as it is. */
export function toDoubt(back) {
  if (isTurning) return;
  const { row } = session;
  const here = row?.wordAtCaret();
  if (!back && here?.doubtful && row.input.selectionEnd - row.input.selectionStart === here.text.length) row.accept(here);
  if (selectDoubt(back, true)) return;
  const find = async () => {
    for (;;) {
      const { index } = await get(`pages/${session.index}/doubt`, { level: session.level, back });
      if (index === null) notify("No doubtful word is left in the book.");
      if (index === null || index === session.index) return index;
      await open(index); // It may not have been read yet, and so may turn out to have no doubts.
      if (session.rows.some((each) => each.words().some(({ doubtful }) => doubtful))) return index;
      living()[0]?.focus(0);
    }
  };
  return turnTo(find, () => selectDoubt(back, false));
}

/** `way` is "undo" or "redo". It shows the place, which may be on another page. */
export const turnBack = (way) =>
  whenSaved(async () => {
    if (!session.state[way]) return notify(`There is nothing to ${way}.`);
    const { what, index, line } = await post(`history/${way}`, session.state[way].number);
    await open(index);
    (session.rows.find((row) => row.line.id === line) ?? session.row ?? living()[0])?.focus();
    notify(`${way === "undo" ? "Undid" : "Redid"} ${what}.`);
  });
