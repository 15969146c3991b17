// One line: its picture, its text, and what has been done to it that is not yet saved.

import { emit, session } from "./session.js";
import { html } from "./web/dom.js";

const MARGIN = { across: 0.5, down: 0.22 }; // of a line's height, around its picture

const plain = (text) => text.normalize("NFC").trim().replace(/\s+/g, (gap) => (gap.includes("\t") ? "\t" : " "));
const nameOf = (word) => `${word.area}|${word.text}`;

export class Row {
  /** `saved` is what the text area held when it last agreed with `line` on the server. */
  constructor(line) {
    Object.assign(this, { line, saved: line.text, pending: {}, accepted: new Set(), conflict: null, pieces: [] });
    this.input = html("textarea", { rows: 1, spellcheck: false, autocomplete: "off", autocapitalize: "off", autocorrect: "off", maxlength: 2000 });
    this.input.value = line.text;
    this.copy = html("div", { class: "copy", "aria-hidden": true });
    this.picture = html("div", { class: "picture", "aria-hidden": true });
    this.typed = html("div", { class: "typed", lang: session.page.lang }, this.copy, this.input);
    this.check = html("button", { "data-do": "toggleChecked", tabindex: -1, class: "check", "aria-label": "Checked" }, "✓");
    const restore = html("button", { "data-do": "restoreLine", class: "restore" }, "Restore");
    const tools = html("div", { class: "line-tools" }, this.check, restore);
    this.element = html("div", { class: "line-row", dir: "ltr" }, this.picture, this.typed, tools);

    this.input.addEventListener("input", () => {
      if (this.input.value.includes("\n")) this.setText(this.input.value.replaceAll("\n", " "));
      this.change();
    });
    this.input.addEventListener("blur", () => {
      if (!this.isDirty && document.hasFocus()) this.adopt(this.line);
    });
    for (const name of ["focusin", "pointerdown"]) this.element.addEventListener(name, () => emit("enter", this));
  }

  get checked() { return this.pending.checked ?? this.line.checked; }
  get deleted() { return this.pending.deleted ?? this.line.deleted; }
  get isDirty() { return this.input.value !== this.saved || Object.keys(this.pending).length + this.accepted.size > 0; }

  /** The words in the text area. Those outside what was just typed have the server's `word`. */
  words() {
    const known = this.line.words;
    const found = [...this.input.value.matchAll(/\S+/g)].map(({ 0: text, index }) => ({ text, start: index, end: index + text.length }));
    const most = Math.min(found.length, known.length);
    const same = (i) => found.at(i).text.normalize("NFC") === known.at(i).text;
    let head = 0;
    for (; head < most && same(head); head++) found[head].word = known[head];
    for (let i = -1; -i <= most - head && same(i); i--) found.at(i).word = known.at(i);
    const corrected = new Set(this.line.corrections.flatMap(({ words }) => words.map((i) => known[i])));
    for (const each of found) {
      const { word } = each;
      const open = word && !word.settled && !this.accepted.has(nameOf(word)) && !this.checked && !this.deleted;
      each.doubtful = Boolean(open && word.confidence < session.level);
      each.corrected = !word || (word.settled && corrected.has(word));
    }
    return found;
  }

  wordAtCaret() {
    const { selectionStart, selectionEnd } = this.input;
    return this.words().find(({ start, end }) => start <= selectionStart && selectionEnd <= end);
  }

  focus(start = this.input.selectionStart, end = start) {
    this.input.focus({ preventScroll: true });
    this.input.setSelectionRange(start, end);
    this.element.scrollIntoView({ block: "nearest" });
    emit("enter", this);
  }

  change(fields = {}) {
    Object.assign(this.pending, fields);
    this.paint();
    emit("change", this);
  }

  accept({ word }) {
    this.accepted.add(nameOf(word));
    this.change();
  }

  /** What to send. The text always goes too, so that what is checked is what was on the screen. */
  edit() {
    const accepted = this.words().flatMap(({ word }, i) => (word && this.accepted.has(nameOf(word)) ? [i] : []));
    this.sent = { text: this.input.value, pending: { ...this.pending }, accepted: [...this.accepted] };
    return { id: this.line.id, version: this.line.version, text: this.input.value, ...this.pending, accepted };
  }

  /** The last `edit` was saved, and made `line`. More may have been typed since. */
  acknowledge(line) {
    for (const [name, value] of Object.entries(this.sent.pending)) if (this.pending[name] === value) delete this.pending[name];
    for (const name of this.sent.accepted) this.accepted.delete(name);
    Object.assign(this, { line, saved: this.sent.text });
  }

  /** Show the server's `line`, unless that would drop unsaved work. Without one, the line is gone. */
  update(line) {
    const isHarmless = line && (line.version === this.line.version ||
      (line.deleted === this.line.deleted && [this.line.text, plain(this.input.value)].includes(line.text)));
    if (this.isDirty && !isHarmless) this.dispute(line);
    else if (this.isDirty || (line.text === this.line.text && document.activeElement === this.input)) this.line = line;
    else return this.adopt(line);
    this.paint();
  }

  adopt(line) {
    Object.assign(this, { line, saved: line.text, pending: {}, accepted: new Set() });
    if (this.input.value !== line.text) this.setText(line.text);
    this.endDispute();
    this.paint();
  }

  setText(text) {
    const { selectionStart, selectionEnd } = this.input;
    this.input.value = text;
    this.input.setSelectionRange(selectionStart, selectionEnd);
  }

  dispute(theirs) {
    if (this.conflict && this.conflict.version === theirs?.version) return;
    const choice = (text, choose) => {
      const button = html("button", {}, text);
      button.addEventListener("click", () => {
        choose();
        this.endDispute();
        this.focus();
        this.change();
      });
      return button;
    };
    const keepMine = () => {
      this.pending.deleted = this.deleted;
      Object.assign(this, { line: theirs, saved: theirs.text });
    };
    const drop = () => {
      this.adopt(this.line);
      emit("stale");
    };
    const content = theirs
      ? [
          theirs.deleted ? "Another tab has deleted this line." : "Another tab has changed this line to:",
          html("bdi", { class: "script" }, theirs.deleted ? "" : theirs.text),
          choice("Keep mine", keepMine),
          choice("Take theirs", () => this.adopt(theirs)),
        ]
      : ["This line is no longer on the page. Copy your text if you need it.", choice("Drop it", drop)];
    this.endDispute();
    this.conflict = { version: theirs?.version, element: html("div", { class: "conflict", role: "alert" }, ...content) };
    this.element.append(this.conflict.element);
  }

  endDispute() {
    this.conflict?.element.remove();
    this.conflict = null;
  }

  paint() {
    const painted = JSON.stringify([this.line, this.input.value, this.pending, [...this.accepted], this.number, session.level]);
    if (painted === this.painted) return;
    this.painted = painted;
    const [text, words] = [this.input.value, this.words()];
    const marked = (part, sign, name) => part.split(sign).flatMap((each, i) => (i ? [html("span", { class: name }, sign), each] : [each]));
    this.copy.replaceChildren(
      ...words.flatMap((word, i) => [
        ...marked(text.slice(words[i - 1]?.end ?? 0, word.start), "\t", "gap"),
        html("span", { class: `word ${word.doubtful ? "doubt" : word.corrected ? "corrected" : ""}` }, ...marked(word.text, "\u200c", "half-space")),
      ]),
      `${text.slice(words.at(-1)?.end ?? 0)}\u200b`,
    );
    this.picture.dir = this.typed.dir = this.line.rtl ? "rtl" : "ltr";
    this.element.classList.toggle("checked", this.checked);
    this.element.classList.toggle("deleted", this.deleted);
    this.check.setAttribute("aria-pressed", this.checked);
    const doubts = words.filter(({ doubtful }) => doubtful).length;
    const state = this.checked ? ", checked" : doubts ? `, ${doubts} doubtful` : "";
    this.input.setAttribute("aria-label", `Line ${this.number}${state}`);
    this.paintPicture(words);
  }

  paintPicture(words = this.words()) {
    const doubtful = new Set(words.filter((each) => each.doubtful).map(({ word }) => nameOf(word)));
    const here = session.row === this && this.wordAtCaret()?.word;
    for (const { canvas, name } of this.pieces) {
      canvas.classList.toggle("doubt", doubtful.has(name));
      canvas.classList.toggle("here", Boolean(here) && name === nameOf(here));
    }
  }

  /** The line with a margin, as left, top, right and bottom on the upright page. */
  get frame() {
    const areas = [this.line.area, ...this.line.words.map(({ area }) => area)];
    const [, top, , bottom] = this.line.area;
    const [across, down] = [MARGIN.across, MARGIN.down].map((share) => Math.round(share * (bottom - top)));
    const left = Math.max(Math.min(...areas.map((area) => area[0])) - across, 0);
    return [left, top - down, Math.max(...areas.map((area) => area[2])) + across, bottom + down];
  }

  /** Cut the picture between its words, so that it wraps as the text does. */
  draw(image) {
    const drawn = [image.src, this.line.rtl, ...this.line.words.map(nameOf)].join();
    if (drawn === this.drawn) return;
    this.drawn = drawn;
    const [left, top, right, bottom] = this.frame;
    this.picture.style.setProperty("--height", bottom - top);
    const zoom = image.naturalWidth / session.page.size[0];
    const words = this.line.words.toSorted((a, b) => a.area[0] - b.area[0]);
    const cuts = [left, ...words.slice(1).map((word, i) => Math.min((words[i].area[2] + word.area[0]) / 2, word.area[0])), right];
    this.pieces = cuts.slice(1).map((end, i) => {
      const [from, to, y] = [cuts[i], end, top].map((place) => Math.round(place * zoom));
      const canvas = html("canvas", { width: Math.max(to - from, 1), height: Math.max(Math.round((bottom - top) * zoom), 1) });
      canvas.getContext("2d").drawImage(image, -from, -y);
      canvas.style.setProperty("--width", canvas.width / zoom);
      const name = words[i] && nameOf(words[i]);
      canvas.addEventListener("click", () => {
        const own = this.words().find(({ word }) => word && nameOf(word) === name);
        this.focus(own?.start, own?.end);
      });
      return { canvas, name };
    });
    const canvases = this.pieces.map(({ canvas }) => canvas);
    this.picture.replaceChildren(...(this.line.rtl ? canvases.reverse() : canvases));
    this.paintPicture();
  }
}
