// What the prompt can ask about the selected word.

import { isolate } from "./dom.js";
import * as editor from "./editor.js";
import { project } from "./project.js";
import { markWord, revealWord } from "./view.js";

const FREE = { text: "Let the parser choose", value: null };

const about = (what) => () => `${what} ${isolate(editor.selectedWord().form)}`;
const freeing = (cell) => (editor.selectedWord().set.includes(cell) ? [FREE] : []);

/** The choices named `query`, then those that begin with it, then those that hold it. */
function matching(choices, query, nameOf) {
  const wanted = query.normalize().toLowerCase();
  const rank = (choice) => {
    const name = nameOf(choice).normalize().toLowerCase();
    return [
      nameOf(choice) === query,
      name === wanted,
      name.startsWith(wanted),
      name.includes(wanted),
    ].indexOf(true);
  };
  return choices.filter((choice) => rank(choice) >= 0).sort((a, b) => rank(a) - rank(b));
}

/** A tag or a label: one that the model knows or the sentence has. A label may be new. */
const naming = (cell, title, known, nameOf) => ({
  title: about(title),
  choices(typed, latin) {
    const now = nameOf(editor.selectedWord());
    const names = new Set([...known(), ...editor.sentence.words.map(nameOf)].filter(Boolean));
    const all = [...names]
      .sort()
      .map((name) => ({ text: name, value: name, current: name === now }));
    if (!typed) return [...all, ...freeing(cell)];
    const found = [typed, latin].flatMap((query) => matching(all, query, ({ value }) => value));
    const isNew = cell === "label" && !names.has(typed);
    return [...new Set(found), ...(isNew ? [{ text: `New: ${typed}`, value: typed }] : [])];
  },
  answer: (value) => editor.editWord("set", { [cell]: value }),
  none: (typed) => `Nothing was changed: the model has no ${cell} “${isolate(typed)}”.`,
});

export const tag = naming(
  "tag",
  "Tag of",
  () => project.model.tags,
  (word) => word.own_tag ?? word.tag,
);
export const label = naming(
  "label",
  "Label of",
  () => project.model.labels,
  (word) => word.label,
);

export const head = {
  title: about("Head of"),
  hint: "Click the head, type its number or its letters, or use the arrows. 0 is the root.",
  rtl: () => editor.sentence.rtl,
  choices(typed, latin) {
    const now = editor.selectedWord().head;
    const all = ["root", ...editor.sentence.words.map(({ form }) => form)]
      .map((form, value) => ({ form, value, text: `${value} ${form}`, current: value === now }))
      .filter(({ value }) => value !== editor.selected);
    if (!typed) return [...all, ...freeing("head")];
    if (/^\d+$/.test(latin)) return all.filter(({ value }) => value === Number(latin));
    return matching(all, typed, ({ form }) => form);
  },
  preview(value) {
    markWord("candidate", value);
    revealWord(value);
  },
  answer: (value) => editor.editWord("set", { head: value }),
  none: (typed) => `Nothing was changed: no other word is “${isolate(typed)}”.`,
};

export const split = {
  title: about("Split"),
  hint: "Put spaces between the parts.",
  initial: () => editor.selectedWord().form,
  choices(typed) {
    const parts = typed.split(/\s+/);
    if (parts.length < 2) return [];
    const separate = { text: "Separate tokens", value: { parts } };
    const fused = { text: "One token of several words", value: { parts, fused: true } };
    const spelled = parts.join("") === editor.selectedWord().form.replace(/\s/g, "");
    return spelled ? [separate, fused] : [fused];
  },
  answer: (details) => editor.editWord("split_word", details),
  none: () => "Nothing was changed: a split needs two or more parts, with spaces between them.",
};
