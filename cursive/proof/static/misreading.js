// One correction for the same misreading throughout the book, after its pictures have been shown.

import { open, save, whenSaved } from "./saving.js";
import { counted, get, notify, on, post, session } from "./session.js";
import { byId, html } from "./web/dom.js";

const AT_A_TIME = 24;
const CONTEXT_LETTERS = 12;
const PAUSE_MILLISECONDS = 350;
const [dialog, wrong, right, list] = ["misreading", "wrong", "right", "found"].map(byId);

let latest = null; // the last correction that was typed, as [wrong, right]
let typedIn = null;
let search = { found: [] };
let asked = ""; // until the correction differs from the misreading, it follows it
let timer;

const boxes = () => [...list.querySelectorAll("input")];
const ticked = () => search.found.filter((_, i) => boxes()[i]?.checked);

function correctionAt(row, caret) {
  const place = row.words().findIndex(({ start, end }) => start <= caret && caret <= end);
  return row.line.corrections.find(({ words }) => words.includes(place))?.pair;
}

/** Once the caret has left a word that was corrected, say if the book has more of the same. */
async function offerOthers() {
  if (!typedIn) return;
  const { row, caret } = typedIn;
  const here = document.activeElement === row.input && row.wordAtCaret();
  if (here && here.start <= caret && caret <= here.end) return;
  typedIn = null;
  await save();
  const pair = correctionAt(row, caret);
  if (!pair) return;
  latest = pair;
  const { found } = await get("misreadings", { wrong: pair[0] }).catch(() => ({ found: [] }));
  if (!found.length || latest !== pair || dialog.open) return;
  const button = html("button", { "data-do": "lastMisreading" }, "Show them ", html("kbd", {}, "Alt+R"));
  notify([html("bdi", { class: "script" }, pair[0]), ` is in ${counted(found.length, "other place")}.`, button]);
}

/** It starts from the correction at the caret, or else the last one made, or the word there. */
export async function openMisreading(preferLatest = false) {
  await whenSaved(() => {});
  const { row } = session;
  const isOffered = byId("notice").querySelector("[data-do=lastMisreading]");
  const own = !preferLatest && !isOffered && row && correctionAt(row, row.input.selectionEnd);
  const word = row?.wordAtCaret()?.text ?? "";
  const pair = own || latest;
  [wrong.value, right.value] = pair ?? [word, word];
  asked = wrong.value;
  notify();
  dialog.showModal();
  (wrong.value ? right : wrong).select();
  await find();
}

async function find() {
  const own = (search = { found: [], wrong: wrong.value.normalize("NFC").trim() });
  list.replaceChildren();
  byId("found-count").textContent = own.wrong ? "Looking…" : "";
  showMore();
  if (!own.wrong) return;
  const answer = await get("misreadings", { wrong: own.wrong, inside: byId("inside").checked }).catch((error) => error);
  if (own !== search) return;
  if (answer instanceof Error) return (byId("found-count").textContent = answer.message);
  own.found = answer.found;
  const unread = session.state.read < session.book.pages ? " Some pages are still to be read." : "";
  const advice = own.found.length ? " Untick those that were read rightly. Only those shown are changed." : "";
  byId("found-count").textContent = `${answer.more ? "Over " : ""}${counted(own.found.length, "place")}, apart from what you have checked or accepted.${advice}${unread}`;
  showMore();
}

function card({ place, area: [left, top, right, bottom], before, after, rtl }) {
  const [across, down] = [0.4, 0.12].map((share) => Math.round(share * (bottom - top)));
  const query = [left - across, top - down, right + across, bottom + down].map((side) => `area=${side}`).join("&");
  const context = [
    before.slice(-CONTEXT_LETTERS).replace(/^\S*\s/, ""),
    html("mark", {}, search.wrong),
    after.slice(0, CONTEXT_LETTERS).replace(/\s\S*$/, ""),
  ];
  return html(
    "label",
    {},
    html("span", { class: "note" }, html("input", { type: "checkbox", checked: "" }), ` Page ${place.page + 1}`),
    html("img", { src: `api/pages/${place.page}/picture?${query}`, alt: "" }),
    html("span", { class: "script", dir: rtl ? "rtl" : "ltr" }, ...context),
  );
}

function showMore() {
  const shown = list.children.length;
  list.append(...search.found.slice(shown, shown + AT_A_TIME).map(card));
  byId("show-more").hidden = list.children.length >= search.found.length;
  countTicks();
}

function countTicks() {
  const count = ticked().length;
  byId("correct").textContent = `Correct ${counted(count, "place")}`;
  byId("correct").disabled = !count || right.value === search.wrong;
}

byId("misreading-form").addEventListener("submit", async (event) => {
  event.preventDefault();
  const places = ticked().map(({ place }) => place);
  const isAll = list.children.length >= search.found.length;
  byId("correct").disabled = true;
  try {
    await whenSaved(async () => {
      await post("misreadings", { wrong: search.wrong, right: right.value, places });
      await open(session.index);
    });
    notify(`Corrected ${counted(places.length, "place")}. Undo takes back all of them.`);
    if (!isAll) return await find();
    latest = null;
    dialog.close();
  } catch (error) {
    await find();
    byId("found-count").prepend(`${error.message} `);
  }
});

wrong.addEventListener("input", () => {
  if (right.value === asked) right.value = wrong.value;
  asked = wrong.value;
  clearTimeout(timer);
  byId("correct").disabled = true;
  timer = setTimeout(find, PAUSE_MILLISECONDS);
});
right.addEventListener("input", countTicks);
list.addEventListener("change", countTicks);
byId("inside").addEventListener("change", find);
byId("show-more").addEventListener("click", showMore);
byId("tick-all").addEventListener("click", () => {
  const wanted = !boxes().every(({ checked }) => checked);
  for (const box of boxes()) box.checked = wanted;
  countTicks();
});

on("change", (row) => {
  if (row.input.value !== row.saved) typedIn = { row, caret: row.input.selectionEnd };
});
on("enter", offerOthers);
document.addEventListener("selectionchange", offerOthers);
