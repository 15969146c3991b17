// Lead keys and buttons to their commands, and list the keys.

import { COMMANDS, GROUPS } from "./commands.js";
import { session, showError } from "./session.js";
import { byId, html } from "./web/dom.js";

const BY_KEY = new Map(Object.values(COMMANDS).flatMap((command) => (command.keys ?? []).map((key) => [key, command])));

const NEED_LINE = [COMMANDS.deleteLine, COMMANDS.splitBlock];

const shown = (command) => command.shown ?? command.keys[0].replace("ArrowUp", "↑").replace("ArrowDown", "↓");

export async function attempt(work) {
  showError();
  try {
    await work();
  } catch (error) {
    showError(error.message);
  }
}

/** A letter is known by its place, since a Persian layout has no A. Ctrl+Z follows a Latin layout. */
function keyOf(event) {
  const isControl = event.ctrlKey || event.metaKey;
  const place = event.code.match(/^(?:Key|Digit)(.)$|^(Space)$/);
  const name = isControl && /^[a-z]$/i.test(event.key) ? event.key.toUpperCase() : (place?.[1] ?? place?.[2] ?? event.key);
  return [isControl && "Ctrl", event.altKey && "Alt", event.shiftKey && "Shift", name].filter(Boolean).join("+");
}

function appliesAt({ where }, target) {
  if (where === "line") return target.matches("textarea");
  return where === "field" ? target.matches("textarea, input.script") : !document.querySelector("dialog[open]");
}

document.addEventListener("keydown", (event) => {
  const command = !event.isComposing && !event.getModifierState("AltGraph") && BY_KEY.get(keyOf(event));
  if (!command || !appliesAt(command, event.target) || command.unless?.()) return;
  event.preventDefault();
  attempt(() => command.run(session.row?.block));
});

// A button leaves the caret where it is.
document.addEventListener("mousedown", (event) => event.target.closest("[data-do]") && event.preventDefault());

document.addEventListener("click", ({ target }) => {
  target.closest("[data-close]")?.closest("dialog").close();
  const command = COMMANDS[target.closest("[data-do]")?.dataset.do];
  const block = target.closest("[data-block]")?.dataset.block;
  if (command && (session.row || !NEED_LINE.includes(command))) attempt(() => command.run(block ? Number(block) : session.row?.block));
});

document.addEventListener("pointerover", ({ target }) => {
  const button = target.closest("[data-do]");
  const command = COMMANDS[button?.dataset.do];
  if (command?.help && !button.title) button.title = `${command.help} (${shown(command)})`;
});

for (const [name, command] of Object.entries(GROUPS.Characters)) {
  byId("characters").append(html("button", { "data-do": name, "aria-label": `${command.help} ${command.face}`, tabindex: -1 }, command.face));
}

for (const [title, commands] of Object.entries(GROUPS)) {
  const rows = Object.values(commands).filter(({ help }) => help);
  const cells = (command) => html("tr", {}, html("td", {}, html("kbd", {}, shown(command))), html("td", {}, command.help));
  byId("keys").append(html("table", {}, html("caption", {}, title), ...rows.map(cells)));
}
