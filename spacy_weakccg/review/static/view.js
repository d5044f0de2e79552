// Shows the open sentence: its text, its tree with the selection, and its derivation.

import { $, html, isolate, percent } from "./dom.js";
import { STATUS } from "./list.js";
import { drawTree } from "./tree.js";

const LEAST_SCALE = 0.8; // a tree that would have to shrink further scrolls instead

let fitted = false;

function scaleTree() {
  const tree = $("tree").firstChild;
  if (!tree) return;
  const { width, height } = tree.viewBox.baseVal;
  const needed = Math.min(1, $("tree").clientWidth / width);
  const scale = fitted || needed >= LEAST_SCALE ? needed : 1;
  tree.setAttribute("width", Math.floor(width * scale));
  tree.setAttribute("height", Math.ceil(height * scale));
}

function showDerivation({ derivation, derivation_note, text }) {
  $("derivation-note").textContent = derivation_note ?? "";
  $("derivation").hidden = !derivation;
  if (!derivation) return;
  const src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(derivation)}`;
  $("derivation").replaceChildren(html("img", { src, alt: `The CCG derivation of: ${text}` }));
}

export function showSentence(sentence, changed = new Set()) {
  const { id, text, notes, faults, status, rtl } = sentence;
  $("no-sentence").hidden = true;
  $("sentence").hidden = false;
  $("sentence-id").textContent = id;
  $("status").textContent = `${STATUS[status].mark} ${STATUS[status].name}`;
  $("status").className = status;
  $("text").textContent = text;
  $("faults").hidden = !faults.length;
  $("faults").textContent =
    `${faults.join(" ")} The parser's choice is shown instead. The file changes when you correct or approve it.`;
  $("notes").replaceChildren(...notes.map((note) => html("li", { dir: "auto" }, note)));
  for (const part of ["text", "tree", "derivation"]) $(part).dir = rtl ? "rtl" : "ltr";

  const { scrollLeft } = $("tree");
  $("tree").replaceChildren(drawTree(sentence, { changed, compact: fitted }));
  scaleTree();
  $("tree").scrollLeft = scrollLeft;
  showDerivation(sentence);
}

export function showNoSentence(reason) {
  $("sentence").hidden = true;
  $("no-sentence").hidden = false;
  $("no-sentence").textContent = reason;
}

/** Gives the tree the whole window and shrinks it to that, or goes back. Draw it again after. */
export function toggleFit() {
  fitted = $("sentences").classList.toggle("fitted");
}

/** Puts a class on one word and its arc, or on none. */
export function markWord(name, number) {
  for (const part of $("tree").querySelectorAll("[data-word]")) {
    part.classList.toggle(name, Number(part.dataset.word) === number);
  }
}

export function revealWord(number) {
  const word = $("tree").querySelector(`.word[data-word="${number}"]`);
  word?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

export function showSelection({ words }, number) {
  const { form, lemma, tag, own_tag, head, label, confidence, unsure, set } = words[number - 1];
  const facts = [
    `${number} ${isolate(form)}`,
    lemma && lemma !== "_" && `lemma ${isolate(lemma)}`,
    own_tag && own_tag !== tag ? `${isolate(own_tag)} (${tag})` : tag,
    head ? `${label} of ${head} ${isolate(words[head - 1].form)}` : "the root",
    confidence != null && !set.includes("head") && `confidence ${percent(confidence)}`,
    unsure && "unsure",
    set.length && `you set: ${set.join(", ")}`,
  ];
  $("selection").textContent = facts.filter(Boolean).join("  ·  ");
  markWord("selected", number);
}

new ResizeObserver(() => requestAnimationFrame(scaleTree)).observe($("tree"));
