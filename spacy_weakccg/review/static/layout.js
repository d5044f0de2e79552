// Where the words and arcs of a tree go, from left to right. Words are numbered from 1.

const LABEL_ROOM = 10; // of bare arc, on both sides of a label together
const FOOT_OFFSET = 7; // from the middle of a head to the outermost arc that leaves it
const FOOT_GAP = 4;

/** The arcs, shortest first. Each is a level above the shorter ones that it spans or crosses. */
export function stackArcs(heads) {
  const arcs = heads
    .map((head, i) => ({
      word: i + 1,
      head,
      from: Math.min(head, i + 1),
      to: Math.max(head, i + 1),
    }))
    .filter(({ head }) => head > 0)
    .sort((a, b) => a.to - a.from - (b.to - b.from));
  const heights = new Array(heads.length + 1).fill(0); // over the gap after each word
  for (const arc of arcs) {
    arc.level = 1 + Math.max(...heights.slice(arc.from, arc.to));
    heights.fill(arc.level, arc.from, arc.to);
  }
  // The arcs on one side of a head fan out from it, so that they do not cross.
  const feet = new Map();
  for (const arc of arcs.toReversed()) {
    const side = Math.sign(arc.word - arc.head);
    const outer = feet.get(side * arc.head) ?? 0;
    feet.set(side * arc.head, outer + 1);
    arc.foot = side * (FOOT_OFFSET + FOOT_GAP * Math.min(outer, 5));
  }
  return arcs;
}

/** The middle of each word: as close to the last as their widths and the arcs' labels allow. */
export function placeWords(widths, arcs, labelWidths, gap) {
  const middles = [];
  widths.forEach((width, i) => {
    const edge = i ? middles[i - 1] + widths[i - 1] / 2 + gap : 0;
    const forLabels = arcs
      .filter(({ to }) => to === i + 1)
      .map(
        (arc) =>
          middles[arc.from - 1] + Math.abs(arc.foot) + labelWidths[arc.word - 1] + LABEL_ROOM,
      );
    middles.push(Math.max(edge + width / 2, ...forLabels));
  });
  return middles;
}
