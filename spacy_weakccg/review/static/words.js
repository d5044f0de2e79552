// The Words view: the sheet of words to tag, saved a row at a time.

import { CONFLICT, get, post } from "./api.js";
import { $, html, isolate, keepFocus, percent } from "./dom.js";
import { dismissIfRead, notify, saving } from "./notice.js";
import { project } from "./project.js";

let offered = [];
let rows = [];
let focused = null;
// Rows do not depend on each other, so unlike the queue this goes on after a failure.
let saves = Promise.resolve();

/** Spaces separate tags, but not within a `known` one such as `common noun`, nor in `i + fo`. */
function tagsIn(text, known) {
  const parts = text.split(/\s+/).filter(Boolean);
  if (parts.length > 2 && parts[1] === "+") return [parts.join(" ")];
  const names = new Set(known.map((tag) => tag.toLowerCase()));
  const tags = [];
  while (parts.length) {
    let size = parts.length;
    while (size > 1 && !names.has(parts.slice(0, size).join(" ").toLowerCase())) size--;
    tags.push(parts.splice(0, size).join(" "));
  }
  return tags;
}

/** The offered tag that `typed` is, in any case, or is the only one to begin. Otherwise itself. */
function complete(typed) {
  if (offered.includes(typed)) return typed;
  const begun = offered.filter((tag) => tag.toLowerCase().startsWith(typed.toLowerCase()));
  return (
    begun.find((tag) => tag.length === typed.length) ?? (begun.length === 1 ? begun[0] : typed)
  );
}

/** An example has its word in square brackets. */
function marked(example) {
  const [, before, word, after] = example.match(/^(.*?)\[(\S+)\](.*)$/s) ?? [];
  return word ? [before, html("b", {}, word), after] : example;
}

class Row {
  constructor({ word, count, guess, confidence, examples, tags }, writable) {
    Object.assign(this, { word, guess, saved: tags, sent: tags.join(" ") });
    this.field = html("input", {
      value: this.sent,
      disabled: !writable,
      "aria-label": `Tags of ${word}`,
      autocomplete: "off",
      autocapitalize: "off",
      spellcheck: "false",
      onfocus: () => (focused = this),
      onblur: () => document.hasFocus() && this.commit(),
      onkeydown: (event) => this.onKey(event),
    });
    this.state = html("td", { class: "state" }, tags.length ? "✓" : "");
    const accept = (tag) =>
      html("button", { tabindex: -1, disabled: !writable, onclick: () => this.enter([tag]) }, tag);
    const [best, ...others] = guess.map(accept);
    this.element = html(
      "tr",
      {},
      html("th", { scope: "row" }, html("bdi", {}, word)),
      html("td", { class: "number" }, count),
      html(
        "td",
        { class: "guess quiet" },
        best,
        confidence != null && html("span", {}, percent(confidence)),
        others,
      ),
      html("td", {}, this.field),
      this.state,
      html(
        "td",
        { class: "examples" },
        examples.map((example) => html("div", { dir: "auto" }, marked(example))),
      ),
    );
  }

  get typed() {
    return tagsIn(this.field.value, [...offered, ...this.saved, ...this.guess]);
  }

  onKey(event) {
    if (event.isComposing) return;
    if (event.key === "Enter") {
      // A field that was emptied is to be cleared, not filled with the guess.
      const blank = !this.field.value.trim() && !this.saved.length && !this.sent;
      if (!event.repeat) this.enter(blank ? this.guess.slice(0, 1) : this.typed);
    } else if (event.key === "ArrowDown") this.move(1);
    else if (event.key === "ArrowUp") this.move(-1);
    else if (event.key === "Escape") {
      this.field.value = this.sent ?? this.saved.join(" ");
      this.field.blur();
    } else return;
    event.preventDefault();
  }

  focus() {
    this.field.focus({ preventScroll: true });
    this.field.select();
    this.element.scrollIntoView({ block: "nearest" });
  }

  move(step) {
    rows[rows.indexOf(this) + step]?.focus();
  }

  enter(tags) {
    dismissIfRead();
    this.field.value = tags.join(" ");
    this.commit();
    this.move(1);
  }

  toggle(tag) {
    const tags = new Set(this.typed);
    if (!tags.delete(tag)) tags.add(tag);
    this.field.value = [...tags].join(" ");
    this.commit();
  }

  show(text, kind = "") {
    this.state.textContent = text;
    this.state.className = `state ${kind}`;
  }

  commit() {
    const keep = (tag) =>
      this.saved.includes(tag) || this.guess.includes(tag) ? tag : complete(tag);
    const tags = [...new Set(this.typed.map(keep))];
    this.field.value = tags.join(" ");
    if (this.field.value === this.sent) return;
    this.sent = this.field.value;
    this.show("…");
    saves = saves.then(() => this.save(tags)).catch((error) => notify(error.message, "error"));
  }

  async save(tags) {
    try {
      this.saved = (
        await saving(post("words", { word: this.word, tags, before: this.saved }))
      ).tags;
      this.show(this.saved.length ? "✓" : "");
    } catch (error) {
      this.sent = null; // so that Enter tries again
      this.show("Not saved", "error");
      if (error.status !== CONFLICT) throw error;
      this.saved = (await get("words")).rows.find(({ word }) => word === this.word)?.tags ?? [];
      this.field.value = this.sent = this.saved.join(" ");
      throw new Error(
        `Your change was not saved: “${isolate(this.word)}” was changed in another tab or editor.`,
      );
    }
  }
}

const tagButton = (tag) =>
  html(
    "button",
    { tabindex: -1, onmousedown: keepFocus, onclick: () => focused?.toggle(tag) },
    tag,
  );

async function load() {
  if (!project.has_words) {
    $("words-note").textContent =
      "The sheet needs raw text and a word list: start the review with --raw and --pos-dict.";
    return;
  }
  $("coverage").textContent = "Finding the words…";
  const sheet = await get("words");
  offered = sheet.tags;
  rows = sheet.rows.map((row) => new Row(row, sheet.writable));
  focused = null;
  $("coverage").textContent =
    `${sheet.file} covered ${percent(sheet.coverage, 1)} of the text when this sheet was made`;
  $("words-note").textContent = sheet.note ?? (rows.length ? "" : "No word is left to tag.");
  $("offered").replaceChildren(...(sheet.writable ? offered.map(tagButton) : []));
  $("sheet").tBodies[0].replaceChildren(...rows.map(({ element }) => element));
  $("sheet").hidden = !rows.length;
  (rows.find(({ saved }) => !saved.length) ?? rows[0])?.focus();
}

function refresh() {
  saves = saves.then(load).catch((error) => {
    $("coverage").textContent = "";
    notify(error.message, "error");
  });
}

$("next-words").addEventListener("click", refresh);
addEventListener("beforeunload", (event) => {
  const unsaved = ({ typed, saved }) => String(typed.sort()) !== String(saved.toSorted());
  if (rows.some(unsaved)) event.preventDefault();
});

export const words = {
  enter() {
    // A row that could not be saved stays until it is, or until the sheet is refreshed.
    const unsaved = rows.find(({ sent }) => sent === null);
    if (unsaved) unsaved.focus();
    else refresh();
  },
  onKey(event) {
    if (event.target === document.body && event.key.startsWith("Arrow")) focused?.focus();
  },
};
