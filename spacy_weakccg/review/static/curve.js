// Draws how right each model was, by the number of sentences approved before it came.

import { percent, svg } from "./dom.js";

const [WIDTH, HEIGHT] = [640, 290];
const PLOT = { left: 56, right: 600, top: 44, bottom: 238 };
const SERIES = { tags: "Tags", heads: "Heads (UAS)", labels: "Labels (LAS)" };

export function drawCurve(points) {
  const lowest = Math.min(
    ...points.flatMap((point) => Object.keys(SERIES).map((key) => point[key])),
  );
  const floor = Math.min(8, Math.floor(lowest * 5) * 2); // in tenths
  const y = (share) =>
    PLOT.bottom - ((10 * share - floor) / (10 - floor)) * (PLOT.bottom - PLOT.top);
  // Models are evenly spaced: two may come after the same number of sentences.
  const x = (i) => PLOT.left + ((i + 0.5) / points.length) * (PLOT.right - PLOT.left);

  const shares = [];
  for (let tenths = floor; tenths <= 10; tenths += floor < 6 ? 2 : 1) shares.push(tenths / 10);
  const gridLine = (share) => [
    svg("path", { class: "grid", d: `M${PLOT.left} ${y(share)} H${PLOT.right}` }),
    svg("text", { x: PLOT.left - 8, y: y(share) + 4, "text-anchor": "end" }, percent(share)),
  ];
  const every = Math.ceil(points.length / 14);
  const tick = ({ after }, i) =>
    i % every === 0 &&
    svg("text", { x: x(i), y: PLOT.bottom + 18, "text-anchor": "middle" }, after);
  const series = ([key, name], row) =>
    svg(
      "g",
      { class: `series ${key}` },
      svg("polyline", { points: points.map((point, i) => `${x(i)},${y(point[key])}`).join(" ") }),
      points.map((point, i) => svg("circle", { cx: x(i), cy: y(point[key]), r: 3.5 })),
      svg("polyline", { points: `${PLOT.left + 150 * row},20 ${PLOT.left + 150 * row + 28},20` }),
      svg("text", { x: PLOT.left + 150 * row + 36, y: 24 }, name),
    );
  return svg(
    "svg",
    {
      viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
      role: "img",
      "aria-label": "The scores of the table below, as a curve",
    },
    shares.flatMap(gridLine),
    points.map(tick),
    svg(
      "text",
      { x: (PLOT.left + PLOT.right) / 2, y: HEIGHT - 12, "text-anchor": "middle" },
      "Sentences approved before the model came",
    ),
    Object.entries(SERIES).map(series),
  );
}
