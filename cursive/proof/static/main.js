// Open the book, and keep the bars around its page up to date.

import { listFormats } from "./chores.js";
import { changeBlock } from "./commands.js";
import { attempt } from "./keys.js";
import { toPage } from "./moving.js";
import { poll } from "./saving.js";
import { counted, emit, get, on, session } from "./session.js";
import { byId, option } from "./web/dom.js";

const withinBook = (number) => Math.min(Math.max(Math.round(number), 1), session.book.pages) - 1;

function showState(state) {
  const doubts = state.doubts[session.book.levels.indexOf(session.level)];
  byId("tally").textContent = `${counted(doubts, "doubtful word")} · ${state.checked.toLocaleString("en")} of ${counted(state.lines, "line")} checked`;
  for (const way of ["undo", "redo"]) {
    byId(way).disabled = !state[way];
    byId(way).title = state[way] ? `${byId(way).ariaLabel} ${state[way].what}` : "";
  }
}

function offerLevels({ levels, level }) {
  const remembered = Number(localStorage.getItem("level"));
  session.level = levels.includes(remembered) ? remembered : level;
  byId("level").replaceChildren(...levels.map((each) => option(each, `${100 * each}% sure`)));
  byId("level").value = session.level;
  byId("level").addEventListener("change", ({ target }) => {
    localStorage.setItem("level", (session.level = Number(target.value)));
    for (const row of session.rows) row.paint();
    showState(session.state);
    emit("level");
  });
}

on("state", showState);
on("page", (page) => (byId("characters").hidden = !page?.rtl && !session.rows.some(({ line }) => line.rtl)));
on("kind", ({ block, ...details }) => attempt(() => changeBlock("kind", block, details)));
byId("page-number").addEventListener("change", ({ target }) => attempt(() => toPage(withinBook(target.value))));
addEventListener("hashchange", () => attempt(() => toPage(withinBook(Number(location.hash.slice(1)) || 1))));

attempt(async () => {
  const book = (session.book = await get("book"));
  document.title = `${book.title} · cursive proof`;
  byId("title").textContent = book.title;
  byId("page-count").textContent = `of ${book.pages}`;
  byId("page-number").max = book.pages;
  offerLevels(book);
  listFormats();
  session.index = withinBook(Number(location.hash.slice(1)) || book.start + 1);
  const opening = toPage(session.index);
  poll();
  await opening;
});
