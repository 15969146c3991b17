// Saving, turning pages and following other tabs. These take turns, so no answer overtakes another.

import { emit, get, on, post, session, showError } from "./session.js";
import { showInstead, showPage } from "./text.js";
import { byId } from "./web/dom.js";

const PAUSE_MILLISECONDS = 300; // in typing, after which a line is saved
const LONGEST_MILLISECONDS = 1500; // that typing with no pause stays unsaved
const POLL_MILLISECONDS = 1000;
const SLOW_MILLISECONDS = 400;

let turn = Promise.resolve();
let [timer, dirtySince, trouble] = [null, null, ""];

const unsaved = () => session.rows.filter((row) => row.isDirty);
const sendable = () => unsaved().filter((row) => !row.conflict);

function inTurn(work) {
  const result = turn.then(work);
  turn = result.catch(() => {});
  return result;
}

function showSaving(problem = trouble) {
  if (problem !== trouble || (problem && !byId("error").textContent)) showError(problem);
  trouble = problem;
  const isStuck = unsaved().some((row) => trouble || row.conflict);
  byId("saved").textContent = isStuck ? "Not saved" : unsaved().length ? "Saving…" : "Saved";
  byId("saved").classList.toggle("trouble", isStuck);
}

const reload = async () => showPage(await get(`pages/${session.index}`));

/** Send what is unsaved. If that fails it stays in its row, and the next poll tries again. */
async function send(mayRetry = true) {
  clearTimeout(timer);
  dirtySince = null;
  const rows = sendable();
  if (!rows.length) return showSaving(mayRetry ? trouble : "");
  try {
    const page = await post(`pages/${session.index}/lines`, rows.map((row) => row.edit()));
    for (const row of rows) row.acknowledge(page.lines[row.line.id] ?? row.line);
    showPage(page);
    showSaving("");
  } catch (error) {
    if (error.status !== 409 || !mayRetry) return showSaving(`${error.message} Your typing is kept in this tab, and will be saved as soon as it can be.`);
    await reload();
    await send(false);
  }
}

export const save = () => inTurn(send);

async function sendAll() {
  do await send();
  while (!trouble && sendable().length);
  if (!unsaved().length) return;
  unsaved()[0].element.scrollIntoView({ block: "nearest" });
  throw new Error(trouble || "A line here was changed in another tab. First choose which text to keep.");
}

/** Do `work` once all is saved, so that nothing typed is left behind. */
export const whenSaved = (work) =>
  inTurn(async () => {
    await sendAll();
    try {
      return await work();
    } catch (error) {
      if (error.status === 409) await reload();
      throw error;
    }
  });

/** Show the page with this index. For use in `whenSaved`. */
export async function open(index) {
  const slow = setTimeout(() => (byId("label").textContent = `Reading page ${index + 1}…`), SLOW_MILLISECONDS);
  const page = await get(`pages/${index}`).catch((error) => error);
  clearTimeout(slow);
  if (page instanceof Error && page.status !== 400) throw page;
  const isSame = index === session.page?.index;
  if (!isSame) await sendAll(); // More may have been typed while the page was being read.
  session.index = index;
  history.replaceState(null, "", `#${index + 1}`);
  byId("page-number").value = index + 1;
  if (page instanceof Error) showInstead(page.message);
  else showPage(page);
  if (!isSame) byId("text").scrollTop = byId("scan").scrollTop = 0;
}

/** Change the page's blocks or add a line, by a request that is answered with the page. */
export const alter = (path, content) =>
  whenSaved(async () => {
    const page = await post(`pages/${session.index}/${path}`, content());
    showPage(page);
    return page;
  });

export async function poll() {
  const isDue = !document.hidden || unsaved().length;
  if (isDue) await inTurn(follow).catch((error) => showSaving(error.message));
  setTimeout(poll, POLL_MILLISECONDS);
}

async function follow() {
  if (trouble) await send();
  const state = await get(`pages/${session.index}/state`);
  if (!sendable().length) showSaving("");
  if (session.page && `${state.revision}` !== `${session.page.state.revision}`) await reload();
  else emit("state", state);
  showSaving();
}

on("change", (row) => {
  dirtySince ??= Date.now();
  clearTimeout(timer);
  const isTyping = !Object.keys(row.pending).length && !row.accepted.size;
  const mayWait = isTyping && Date.now() - dirtySince < LONGEST_MILLISECONDS;
  timer = setTimeout(save, mayWait ? PAUSE_MILLISECONDS : 0);
  showSaving();
});
on("stale", () => inTurn(reload));

addEventListener("beforeunload", (event) => {
  if (!unsaved().length) return;
  save();
  event.preventDefault();
});
document.addEventListener("visibilitychange", save);
