// The Read view: upload a file, show a page of it, explain a letter, download the result.

import { get, refresher, request, showError } from "./api.js";
import { Contest, visible } from "./contest.js";
import { byId, html, option } from "./dom.js";
import { Sheet } from "./sheet.js";

// The paper's prototypes are a typewriter's, so that reader has a sample of its own.
const SAMPLES = {
  book: { path: "sample.png", name: "drawn-page.png" },
  typewriter: { path: "typewritten.tif", name: "drawn-typewriter-page.tif" },
};
const SAMPLE_LANG = "fa";
const NOTES = {
  paper: "A score is the bits that agree. This replays the run that chose the letter, with its fixed ε.",
  classic:
    "A score is the bits that agree, less a handicap for a wrong width or form. This replays the " +
    "run that chose the letter, with adaptive ε.",
  learned:
    "Scores are the last layer's, in nats above the best rival left out. Its prototypes are " +
    "learned weights, not pictures. This reader iterates no MAXNET: a beam search chose the " +
    "letter, and the contest below only shows what MAXNET would make of its scores.",
};

export async function startRead() {
  const settings = await get("settings");
  const contest = new Contest(byId("letter-contest"));
  const say = (message) => (byId("read-status").textContent = message);
  let file, uploaded, shown;

  async function upload() {
    if (file.size > settings.max_bytes) throw new Error(`${file.name}: ${settings.too_large}`);
    const body = file;
    const query = new URLSearchParams({ name: body.name });
    const sent = await request(`documents?${query}`, { method: "POST", body });
    uploaded = { file: body, ...(await sent.json()) };
    Object.assign(byId("page-number"), { value: 1, max: uploaded.pages });
  }

  async function askPage() {
    say("Reading…");
    if (uploaded?.file !== file) await upload();
    const number = Math.max(1, Math.min(Math.trunc(byId("page-number").value), uploaded.pages));
    byId("page-number").value = number;
    const query = new URLSearchParams(["lang", "method", "layout"].map((id) => [id, byId(id).value]));
    const page = await get(`documents/${uploaded.id}/pages/${number}?${query}`);
    return { ...uploaded, number, query, page };
  }

  function showPage(answer) {
    shown = answer;
    const lines = answer.page.lines.length;
    say(lines ? `Read ${lines} ${lines === 1 ? "line" : "lines"}.` : "No text was found on this page.");
    byId("page-count").textContent = `of ${answer.pages}`;
    byId("pager").hidden = answer.pages === 1;
    byId("reading").hidden = false;
    byId("decision").hidden = true;
    sheet.load(answer.page);
  }

  const readPage = refresher(askPage, showPage, () => {
    say("");
    byId("reading").hidden = true;
    uploaded = null;
  });

  const explain = refresher(
    () => get(`documents/${shown.id}/pages/${shown.number}/letters/${sheet.chosen.index}?${shown.query}`),
    (answer) => {
      if (!sheet.chosen) return;
      const { nodes, total } = answer.contest;
      const strongest = nodes.length < total ? ` The ${nodes.length} strongest of ${total} are shown.` : "";
      const sure = `Confidence ${Math.round(100 * sheet.chosen.confidence)}%. `;
      const opening = byId("decision").hidden;
      byId("letter").textContent = visible(sheet.chosen.text);
      byId("window").src = answer.window;
      byId("decision-note").textContent = sure + NOTES[shown.query.get("method")] + strongest;
      byId("decision").hidden = false;
      contest.load(answer.contest);
      if (opening) byId("decision").scrollIntoView({ block: "nearest" });
    },
  );
  const sheet = new Sheet(explain);

  function open(chosen) {
    if (!chosen) return;
    file = chosen;
    byId("file-name").textContent = file.name;
    readPage();
  }

  async function download(format, suffix) {
    const { id, query, pages, file: source } = shown;
    const zipped = format === "page" && pages > 1; // PAGE XML has a file for each page.
    const download = source.name.replace(/\.[^.]*$/, "") + (zipped ? ".page.zip" : suffix);
    say(`Writing ${pages} ${pages === 1 ? "page" : "pages"} as ${format}…`);
    const response = await request(`documents/${id}/as/${format}?${query}`).finally(() => say(""));
    const href = URL.createObjectURL(await response.blob());
    html("a", { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  async function openSample(method) {
    if (SAMPLE_LANG in settings.languages) byId("lang").value = SAMPLE_LANG;
    byId("layout").value = "page";
    offerMethods();
    if (method) byId("method").value = method;
    const { path, name } = byId("method").value === "paper" ? SAMPLES.typewriter : SAMPLES.book;
    open(new File([await (await fetch(path)).blob()], name));
  }

  function offerMethods() {
    const { methods } = settings.languages[byId("lang").value];
    const before = byId("method").value;
    byId("method").replaceChildren(...methods.map((method) => option(method, method)));
    if (methods.includes(before)) byId("method").value = before;
  }

  const reporting = (action) => () => action().catch((error) => showError(error.message));
  for (const [format, suffix] of Object.entries(settings.formats)) {
    const button = html("button", { "aria-label": `Download ${format}` }, `↓ ${format}`);
    button.onclick = reporting(() => download(format, suffix));
    byId("downloads").append(button);
  }
  byId("lang").append(...Object.entries(settings.languages).map(([code, { name }]) => option(code, name)));
  byId("lang").addEventListener("change", offerMethods);
  for (const id of ["lang", "method", "layout", "page-number"]) {
    byId(id).addEventListener("change", () => file && readPage());
  }
  byId("sample").onclick = reporting(openSample);
  byId("paper-sample").onclick = reporting(() => openSample("paper"));
  byId("paper-sample").hidden = !settings.languages[SAMPLE_LANG]?.methods.includes("paper");
  byId("file").onchange = () => {
    open(byId("file").files[0]);
    byId("file").value = ""; // Or choosing the same file again would change nothing.
  };
  acceptDrops(open);
  offerMethods();
  open(byId("file").files[0]);
}

/** A file dropped anywhere is read, where the browser would leave the page to show it. */
function acceptDrops(open) {
  for (const type of ["dragover", "dragleave", "drop"]) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dragging", type === "dragover");
      if (type !== "drop") return;
      location.hash = "read";
      open(event.dataTransfer.files[0]);
    });
  }
}
