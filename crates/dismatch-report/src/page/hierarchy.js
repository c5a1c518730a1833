// Where the classes of a finding sit: their ancestors, up to the first ones that they share.

const MOST_IN_ROW = 5;

// Each class that is drawn, with the positions of the finding's classes that it is above.
function ancestry(iris) {
  const parentsOf = (iri) => (data.profiles[iri]?.parents ?? []).filter((parent) => parent in data.profiles);
  const steps = iris.length > 1 ? 5 : 2;
  const reach = iris.map((iri) => {
    const seen = new Set([iri]);
    for (let step = 0; step < steps; step++) for (const one of [...seen]) parentsOf(one).forEach((parent) => seen.add(parent));
    return seen;
  });
  const sides = (iri) => reach.flatMap((seen, index) => (seen.has(iri) ? [index] : []));
  const isShared = (iri) => iris.length > 1 && sides(iri).length === iris.length;
  const leadsToShared = (iri, depth) => isShared(iri) || (depth > 0 && parentsOf(iri).some((parent) => leadsToShared(parent, depth - 1)));
  const [nodes, edges] = [new Map(iris.map((iri) => [iri, sides(iri)])), []];
  let level = iris;
  for (let step = 0; step < steps; step++) {
    const next = [];
    for (const iri of level.filter((one) => step === 0 || !isShared(one))) {
      const isWorthIt = (parent) => step === 0 || iris.length === 1 || leadsToShared(parent, steps - step - 1);
      for (const parent of parentsOf(iri).filter(isWorthIt).slice(0, step ? 1 : MOST_IN_ROW - iris.length)) {
        if (!nodes.has(parent)) next.push(parent);
        nodes.set(parent, sides(parent));
        edges.push([iri, parent]);
      }
    }
    level = next;
  }
  return { nodes, edges, isShared };
}

function hierarchy(classes) {
  const [ROW, BOX, GAP, LETTER, MOST_LETTERS] = [46, 22, 14, 6.9, 34];
  const iris = classes.slice(0, 3).map((one) => one.iri).filter((iri) => iri in data.profiles);
  const { nodes, edges, isShared } = ancestry(iris);
  if (!edges.length) return undefined;
  // A hierarchy may have a cycle, so the rounds are counted.
  const heights = new Map([...nodes.keys()].map((iri) => [iri, 0]));
  for (let round = 0; round < 8; round++) {
    for (const [child, parent] of edges) heights.set(parent, Math.min(8, Math.max(heights.get(parent), heights.get(child) + 1)));
  }
  const levels = [...new Set(heights.values())].sort((a, b) => b - a);
  const side = (iri) => nodes.get(iri).reduce((sum, index) => sum + index, 0) / nodes.get(iri).length;
  const rows = levels.map((height) => [...nodes.keys()].filter((iri) => heights.get(iri) === height).sort((a, b) => side(a) - side(b)));
  const text = (iri) => {
    const { label } = data.profiles[iri];
    return label.length > MOST_LETTERS ? `${label.slice(0, MOST_LETTERS - 1)}…` : label;
  };
  const size = (iri) => text(iri).length * LETTER + 18;
  const used = (row) => row.reduce((sum, iri) => sum + size(iri) + GAP, 0);
  const width = Math.max(iris.length * 220, ...rows.map(used));
  const centres = new Map();
  rows.forEach((row, index) => {
    let x = 0;
    row.forEach((iri, at) => {
      // Each goes above its own class, as far as its neighbours leave room.
      const wanted = (width * (side(iri) + 0.5)) / iris.length - used(row.filter((other) => side(other) === side(iri))) / 2;
      x = Math.min(Math.max(x, wanted), width - used(row.slice(at)));
      centres.set(iri, [x + (size(iri) + GAP) / 2, index * ROW + 1]);
      x += size(iri) + GAP;
    });
  });
  const lines = edges.map(([child, parent]) => {
    const [[x1, y1], [x2, y2]] = [centres.get(child), centres.get(parent)];
    return element("path", { d: `M${x1} ${y1}C${x1} ${y1 - 14} ${x2} ${y2 + BOX + 14} ${x2} ${y2 + BOX}` });
  });
  const boxes = [...centres].map(([iri, [x, y]]) => element("g", { class: iris.includes(iri) ? "own" : isShared(iri) ? "shared" : "" },
    element("title", {}, data.profiles[iri].label),
    element("rect", { x: x - size(iri) / 2, y, width: size(iri), height: BOX, rx: 6 }),
    element("text", { x, y: y + 15, "text-anchor": "middle" }, text(iri))));
  const height = (rows.length - 1) * ROW + BOX + 2;
  return element("svg", { width, height, viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "Hierarchy" }, lines, boxes);
}
