// The other readings of the word at the caret, offered under it.

import { on, session } from "./session.js";
import { html } from "./web/dom.js";

const MOST = 9;
const offer = html("div", { class: "readings", role: "group", "aria-label": "Other readings" });

const othersOf = (here) => (here?.word?.alternatives ?? []).slice(0, MOST);

/** Put reading number `place`, from 0, for the word at the caret. */
export function pick(place) {
  const { row } = session;
  const here = row?.wordAtCaret();
  const other = othersOf(here)[place];
  if (other === undefined) return;
  row.input.setRangeText(other, here.start, here.end, "end");
  row.focus();
  row.change();
}

function show() {
  const { row } = session;
  row?.paintPicture();
  const here = row && document.activeElement === row.input && row.wordAtCaret();
  const others = here && (here.doubtful || row.input.selectionStart < row.input.selectionEnd) ? othersOf(here) : [];
  if (!others.length) return offer.remove();
  const name = `${row.line.id} ${here.start} ${others}`;
  if (offer.isConnected && offer.dataset.name === name) return;
  offer.dataset.name = name;
  const button = (other, i) => html("button", { "data-do": `reading${i + 1}`, tabindex: -1 }, html("bdi", {}, other), html("kbd", { dir: "ltr" }, `Alt+${i + 1}`));
  offer.replaceChildren(...others.map(button));
  row.typed.append(offer);
  const span = row.copy.querySelectorAll(".word")[row.words().findIndex(({ start }) => start === here.start)];
  const left = row.line.rtl ? span.offsetLeft + span.offsetWidth - offer.offsetWidth : span.offsetLeft;
  offer.style.left = `${Math.max(Math.min(left, row.typed.offsetWidth - offer.offsetWidth), 0)}px`;
}

for (const name of ["selectionchange", "focusin", "focusout"]) document.addEventListener(name, show);
for (const name of ["enter", "change", "page", "level"]) on(name, show);
