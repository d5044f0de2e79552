// The Retrain view. It follows a training run whichever view is open.

import { get, post } from "./api.js";
import { drawCurve } from "./curve.js";
import { $, html, percent } from "./dom.js";
import { reload } from "./editor.js";
import { dismiss, notify } from "./notice.js";
import { loadProject, onProject, project } from "./project.js";
import { enqueue } from "./queue.js";

const POLL_MS = 500;

let following = false;

function showTraining({ running, log, error }) {
  let status = project.model ? "" : "There is no model yet.";
  if (!project.can_train)
    status = "Training needs raw text and a word list: start the review with --raw and --pos-dict.";
  else if (running) status = "Training…";
  else if (error) status = `Training failed: ${error}`;
  else if (log.length) status = "The new model is in use.";
  $("training").textContent = status;
  $("training").className = error ? "error" : "";
  $("train").disabled = running || !project.can_train;
  $("progress").hidden = !running;
  $("tab-retrain").classList.toggle("running", running);
  $("log").hidden = !log.length;
  if ($("log").textContent !== log.join("\n")) {
    $("log").textContent = log.join("\n");
    $("log").scrollTop = $("log").scrollHeight;
  }
}

function showCurve(points) {
  const row = ({ after, sentences, words, tags, heads, labels }) => {
    const cells = [
      after,
      sentences,
      words,
      ...[tags, heads, labels].map((share) => percent(share, 1)),
    ];
    return html(
      "tr",
      {},
      cells.map((cell) => html("td", {}, cell)),
    );
  };
  $("no-curve").hidden = points.length > 0;
  $("curve").hidden = $("scores").hidden = !points.length;
  if (points.length) $("curve").replaceChildren(drawCurve(points));
  $("scores").tBodies[0].replaceChildren(...points.map(row));
}

async function follow() {
  if (following) return;
  following = true;
  try {
    let training;
    do {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
      showTraining((training = await get("training")));
    } while (training.running);
    enqueue(reload);
    if (!$("retrain").hidden) return;
    if (training.error) notify(`Training failed: ${training.error}`, "error");
    else notify("The new model is in use. What you had not set was parsed again.");
  } catch (error) {
    showTraining({ running: false, log: [], error: error.message });
  } finally {
    following = false;
  }
}

async function start() {
  await post("training");
  showTraining({ running: true, log: [], error: null });
  follow();
}

$("train").addEventListener("click", () => {
  dismiss();
  enqueue(start);
});

onProject(() => {
  showTraining(project.training);
  showCurve(project.curve.filter(({ words }) => words));
  if (project.training.running) follow();
});

export const retrain = {
  enter() {
    enqueue(loadProject);
    $("train").focus();
  },
};
