// What the loss of a weak spot would cut off. A spot is its ends: one cut vertex, or a bridge's two.
// The side above a node always stays. A root has none, and there the side of its first child stays.
const NAMED_OF_LOSS = 5;

// The ends of the bridge that a node hangs by.
function bridgeAbove(node) {
  return [node.parent.id, node.id];
}

function isSameSpot(ends, others) {
  return ends.length === others.length && ends.every((end) => others.includes(end));
}

function isMarked(loss) {
  return Boolean(loss && (loss.keys.size || loss.holder !== undefined));
}

// A sentence, the keys of the nodes that are cut off, and, if some that are cut off are folded into
// the lost vertex, its key.
function lossOf(graph, frame, nodes, ends) {
  const names = ends.map((end) => shorten(graph.names[end], 24));
  const spot = ends.length === 1 ? names[0] : `the bridge ${names.join(" \u2013 ")}`;
  const drawn = ends.map((end) => drawnVertex(nodes, end));
  const unmarked = (text) => ({ text, keys: new Set() });
  if (!drawn.every(Boolean)) {
    return unmarked(`Nothing is marked: ${spot} is not drawn in this window.`);
  }
  const lost = drawn.length === 1 ? drawn[0] : undefined;
  const tops = lost
    ? lost.children.slice(lost.parent ? 0 : 1)
    : drawn.filter((end) => drawn.includes(end.parent));
  if (lost ? lost.kind !== CUT_VERTEX : !tops.length) {
    const what = lost ? "a cut vertex" : "a bridge";
    return unmarked(`${names.join(" \u2013 ")} is not ${what} in this window.`);
  }
  const cutOff = [...tops];
  for (const node of cutOff) cutOff.push(...node.children);
  const holder = lost?.folded ? lost : undefined;
  const count = lost ? lost.size : tops[0].weight;
  const named = someVertices(graph, frame, cutOff, holder);
  const list = named.map((vertex) => shorten(graph.names[vertex], 24)).join(", ");
  const more = count > named.length ? ` and ${formatNumber(count - named.length)} more` : "";
  const held = holder ? ` Folded into ${spot}: ${formatNumber(holder.folded)} of them.` : "";
  return {
    text: `Losing ${spot} cuts off ${vertices(count)}: ${list}${more}.${held}`,
    keys: new Set(cutOff.map((node) => node.key)),
    holder: holder?.key,
  };
}

// The drawn ones first, nearest first; then those that the page knows to be folded in.
function someVertices(graph, frame, cutOff, holder) {
  const folding = [holder, ...cutOff].filter((node) => node?.folded);
  const known = new Set([
    ...cutOff.filter((node) => node.kind !== BLOCK).map((node) => node.id),
    ...folding.map((node) => node.example),
  ]);
  const anchors = new Set(folding.map((node) => node.key));
  for (const [vertex, history] of graph.histories.entries()) {
    if (known.size >= NAMED_OF_LOSS || !anchors.size) break;
    if (vertex !== holder?.id && anchors.has(standing(history, frame).anchor)) known.add(vertex);
  }
  return [...known].slice(0, NAMED_OF_LOSS);
}
