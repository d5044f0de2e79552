// The open sentence, the selected word, and what can be done to them. Call these from the queue.

import { CONFLICT, get, post } from "./api.js";
import { redos, undos } from "./history.js";
import { listedAfter, listedBefore, showList } from "./list.js";
import { notify, saving } from "./notice.js";
import { loadProject, project } from "./project.js";
import * as view from "./view.js";

export let sentence = null;
export let selected = 1;

const clamp = (value, least, most) => Math.max(least, Math.min(most, value));
const placeKey = () => `place ${project.file}`;
const isOpen = (index) => project.sentences[index].status !== "approved";

export const selectedWord = () => sentence.words[selected - 1];

/** Selects without scrolling, so that nothing moves under the mouse. */
export function point(number) {
  selected = clamp(number, 1, sentence.words.length);
  view.showSelection(sentence, selected);
  const place = { index: sentence.index, id: sentence.id, word: selected };
  sessionStorage.setItem(placeKey(), JSON.stringify(place));
}

export function select(number) {
  point(number);
  view.revealWord(selected);
}

export function selectUnsure() {
  const unsure = sentence.words.flatMap((word, i) => (word.unsure ? [i + 1] : []));
  if (unsure.length) select(unsure.find((number) => number > selected) ?? unsure[0]);
  else notify("No arc of this sentence is unsure.");
}

function show(next, word, changed) {
  const { index, id, text, status } = (sentence = next);
  project.sentences[index] = { id, text, status };
  showList(index);
  view.showSentence(sentence, changed);
  select(word);
}

export async function open(index, word = 1) {
  const next = await get(`sentences/${index}`);
  if (next.id !== project.sentences[index]?.id) await loadProject();
  show(next, word);
}

export async function openNeighbour(step) {
  const index = step > 0 ? listedAfter(sentence.index)[0] : listedBefore(sentence.index).at(-1);
  if (index !== undefined) await open(index);
}

/** Reads everything again, and returns to this tab's sentence, even if that has moved. */
export async function reload() {
  await loadProject();
  const { sentences, model } = project;
  if (!model || !sentences.length) {
    sentence = null;
    showList(null);
    view.showNoSentence(
      model
        ? "There are no sentences yet."
        : "There is no model yet, so only Words and Retrain can be used. Tag some words, then train.",
    );
    return;
  }
  const place = JSON.parse(sessionStorage.getItem(placeKey()));
  let index = sentences.findIndex((_, i) => isOpen(i));
  if (place) {
    const moved = sentences[place.index]?.id !== place.id;
    index = moved ? sentences.findIndex(({ id }) => id === place.id) : place.index;
    if (index < 0) index = place.index;
  }
  await open(clamp(index, 0, sentences.length - 1), place?.word);
}

/** The words whose arcs differ between two parses of the same words. */
function changedArcs(before, after) {
  if (before.index !== after.index || before.words.length !== after.words.length) return new Set();
  const differs = ({ head, label }, i) =>
    head !== before.words[i].head || label !== before.words[i].label;
  return new Set(after.words.flatMap((word, i) => (differs(word, i) ? [i + 1] : [])));
}

export async function edit(action, details = {}) {
  const { index, revision } = sentence;
  let reply;
  try {
    reply = await saving(post("edit", { index, revision, action, ...details }));
  } catch (error) {
    if (error.status !== CONFLICT) throw error;
    await reload();
    throw new Error(
      "Your change was not saved: this sentence was changed in another tab or editor. Here it is as it is now.",
    );
  }
  undos.push({ undo: reply.undo, word: selected });
  redos.clear();
  const changed = changedArcs(sentence, reply.sentence);
  changed.delete(details.word);
  show(reply.sentence, selected, changed);
  if (action === "split_sentence" || action === "join_sentences") await reload();
}

export const editWord = (action, details) => edit(action, { word: selected, ...details });

async function travel(from, to) {
  const step = from.top;
  if (!step) return notify(`There is nothing to ${from.name}.`);
  let reply;
  try {
    reply = await saving(post("undo", { undo: step.undo }));
  } catch (error) {
    if (error.status === CONFLICT || error.status === 400) {
      from.drop(); // it can never apply, and would bar the way to the older steps
      await reload();
    }
    throw error;
  }
  from.drop();
  to.push({ ...step, undo: reply.undo });
  await loadProject();
  show(reply.sentence, step.word, changedArcs(sentence, reply.sentence));
}

export const undo = () => travel(undos, redos);
export const redo = () => travel(redos, undos);

/** Adds sentences from the raw text, and opens the first of them. */
export async function addSentences() {
  const { added } = await saving(post("more"));
  await loadProject();
  if (added) await open(project.sentences.length - added);
  else notify("The raw text has no more sentences.");
}

/** Goes on to the next sentence that is not approved: a later one, an earlier one or a new one. */
export async function approve() {
  await edit("approve", {
    shown: sentence.words.map(({ tag, head, label }) => [tag, head, label]),
  });
  const next = [...listedAfter(sentence.index), ...listedBefore(sentence.index)].find(isOpen);
  if (next !== undefined) await open(next);
  else if (project.can_add && !project.sentences.some((_, i) => isOpen(i))) await addSentences();
  else notify("Every sentence in the list is approved.");
}

export function toggleFit() {
  view.toggleFit();
  show(sentence, selected);
}
