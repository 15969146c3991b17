// Learning and exporting, which go on in the background: their dialogs, progress and outcome.

import { whenSaved } from "./saving.js";
import { counted, emit, get, notify, on, post, session } from "./session.js";
import { byId, html, option } from "./web/dom.js";

const FORMATS = {
  txt: "Plain text",
  pdf: "Searchable PDF",
  docx: "Word",
  epub: "EPUB",
  md: "Markdown",
  json: "JSON",
  tsv: "TSV",
  hocr: "hOCR",
  alto: "ALTO XML",
  page: "PAGE XML",
};
const earlier = {};

async function ask(name, path) {
  try {
    await whenSaved(async () => {
      await post(path);
      emit("state", await get(`pages/${session.index}/state`));
    });
  } catch (error) {
    byId(`${name}-news`).textContent = error.message;
  }
}

function underWay({ stage, done, total, left }) {
  const time = left > 90 ? `, about ${Math.round(left / 60)} minutes left` : "";
  return total ? `${stage}: ${Math.floor((100 * done) / total)}%${time}` : `${stage}…`;
}

function learned({ model, taught, skipped, tested, before, after }) {
  const left = skipped ? ` ${counted(skipped, "line")} did not fit their text, and were left out.` : "";
  const error = tested
    ? `Characters wrong in ${counted(tested, "checked line")} kept out of training: ${before.toFixed(2)}% before any learning, ${after.toFixed(2)}% after.`
    : "Too few lines were left to measure the error.";
  const use = session.state.model === model ? "What you have not checked is read with the new model." : "The new model is not in use.";
  return [`Learned from ${counted(taught, "line")}.${left} ${error} ${use}`];
}

function exported({ format, path, pages, warnings }) {
  const link = html("a", { href: `api/export/${format}`, download: "" }, "Download it");
  return [`Wrote ${counted(pages, "page")} to `, html("bdi", {}, path), ". ", link, ...warnings.flatMap((text) => [html("br"), text])];
}

function show(name, status, describe) {
  const isRunning = status.state === "running";
  const bar = byId(`${name}-progress`);
  bar.hidden = byId(`${name}-stop`).hidden = !isRunning;
  byId(`${name}-start`).setAttribute("aria-disabled", isRunning);
  if (status.total) Object.assign(bar, { max: status.total, value: status.done });
  else bar.removeAttribute("value");
  const news = () => (isRunning ? [status.stage] : status.result ? describe(status.result) : [status.error ?? ""]);
  const told = JSON.stringify(isRunning ? status.stage : [status, session.state.model]);
  if (told !== earlier[name]?.told) byId(`${name}-news`).replaceChildren(...news());
  if (earlier[name]?.isRunning && !isRunning && !byId(name).open) notify(news(), true);
  earlier[name] = { told, isRunning };
}

on("state", (state) => {
  session.state = state;
  const { learning, exporting, checked, model, read } = state;
  const { fewest, pages } = session.book;
  show("learning", learning, learned);
  show("exporting", exporting, exported);
  const advice = checked < fewest ? `It needs ${fewest}, and a hundred teach far more. Enter checks a line.` : "Training takes a few minutes.";
  byId("learning-lines").textContent = `${counted(checked, "line")} checked. ${advice}`;
  byId("learning-start").disabled = checked < fewest;
  byId("learning-adopt").hidden = !learning.result || learning.result.model === model;
  byId("learning-forget").hidden = !model || learning.state === "running";
  const running = [learning, exporting].filter((status) => status.state === "running").map(underWay);
  byId("chores").textContent = [...(read < pages ? [`Read ${read} of ${pages} pages`] : []), ...running].join(" · ");
});

export function listFormats() {
  const known = Object.keys(FORMATS).filter((format) => session.book.formats.includes(format));
  const formats = new Set([...known, ...session.book.formats]);
  byId("format").replaceChildren(...[...formats].map((format) => option(format, FORMATS[format] ?? format)));
}

for (const action of ["start", "stop", "adopt", "forget"]) {
  byId(`learning-${action}`).addEventListener("click", () => ask("learning", `learning/${action}`));
}
byId("exporting-stop").addEventListener("click", () => ask("exporting", "stop-export"));
byId("exporting-form").addEventListener("submit", (event) => {
  event.preventDefault();
  ask("exporting", `export/${byId("format").value}`);
});
