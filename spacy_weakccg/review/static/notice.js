// What the page has to say: a banner for messages, and whether the work is saved.

import { $ } from "./dom.js";

const READING_MS = 3000;

let readAt = 0;

export function notify(text, kind = "info") {
  readAt = performance.now() + (kind === "error" ? READING_MS : 0);
  $("notice").className = kind;
  $("notice").hidden = false;
  $("notice-text").textContent = text;
}

export function dismiss() {
  $("notice").hidden = true;
  $("notice-text").textContent = "";
}

/** For the next command: one that is already being typed must not wipe out an unseen error. */
export function dismissIfRead() {
  if (performance.now() >= readAt) dismiss();
}

function showSaving(text, kind = "") {
  $("saving").textContent = text;
  $("saving").className = kind;
}

/** Follows a request that writes, and marks its error as a lost change. */
export async function saving(request) {
  showSaving("Saving…");
  try {
    const reply = await request;
    showSaving("Saved");
    return reply;
  } catch (error) {
    showSaving("Not saved", "error");
    error.message = `Your change was not saved. ${error.message}`;
    throw error;
  }
}

$("dismiss").addEventListener("click", dismiss);
