// Reads the page's data. Names are only ever set as text, never as markup.
const report = JSON.parse(document.getElementById("data").textContent);
const [VERTEX, CUT_VERTEX, BLOCK, HUB] = [0, 1, 2, 3];
const IS_A_HUB = "is a hub: its edges are hidden";
const formatNumber = d3.format(",");

function plural(count, one, many = one + "s") {
  return `${formatNumber(count)} ${count === 1 ? one : many}`;
}

function vertices(count) {
  return plural(count, "vertex", "vertices");
}

function shorten(text, length) {
  return text.length > length ? text.slice(0, length - 1) + "\u2026" : text;
}

// A count of window.closed; negative if the run did not have its analysis.
function countOf(counts, name) {
  return counts[report.counts.indexOf(name)];
}

function formatTime(iso) {
  return iso.replace(/T00:00:00(\.0+)?Z$|(:00)?(\.0+)?Z$/, "").replace("T", " ");
}

// The same from window to window: twice a vertex's place, or twice a block's id plus one.
function nodeKey(kind, id) {
  return 2 * id + (kind === BLOCK ? 1 : 0);
}

// A frame's drawn nodes, parents first. A weight counts the vertices at and below a node.
function nodesOf(graph, frame) {
  const nodes = [];
  for (let i = 0; i < frame.nodes.length; ) {
    const [kind, id, parentPlace, size, folded] = frame.nodes.slice(i, (i += 5));
    const parent = nodes[parentPlace];
    const node = { kind, id, parent, size, folded, key: nodeKey(kind, id), children: [] };
    if (folded) node.example = frame.nodes[i++];
    node.name = kind === BLOCK ? `block ${id}` : graph.names[id];
    node.root = parent ? parent.root : node;
    node.weight = folded + (kind === BLOCK ? 0 : 1);
    node.byBridge = Boolean(parent) && kind !== BLOCK && parent.kind !== BLOCK;
    parent?.children.push(node);
    nodes.push(node);
  }
  for (const node of nodes.slice().reverse()) {
    if (node.parent) node.parent.weight += node.weight;
  }
  return nodes;
}

function describeNode(node) {
  if (node.kind === HUB) return `${node.name} ${IS_A_HUB}.`;
  const component = `Its component has ${vertices(node.root.weight)}.`;
  if (node.kind === BLOCK) return `Block ${node.id} has ${vertices(node.size)}. ${component}`;
  if (node.kind === CUT_VERTEX) {
    return `${node.name} is a cut vertex: its loss cuts off ${vertices(node.size)}. ${component}`;
  }
  const neighbour = node.parent ?? node.children[0];
  if (!neighbour) return node.folded ? `${node.name}: ${component}` : `${node.name} has no edges.`;
  return neighbour.kind === BLOCK
    ? `${node.name} is in ${neighbour.name}, of ${vertices(neighbour.size)}. ${component}`
    : `${node.name} hangs from ${neighbour.name} by a bridge. ${component}`;
}

function drawnVertex(nodes, vertex) {
  return nodes.find((node) => node.key === nodeKey(VERTEX, vertex));
}

// What the search index has of a vertex in a frame: its role, and the key of the node that shows it.
function standing(history, frame) {
  let [role, anchor] = [0, -1];
  for (let i = 0; i < history.length && history[i] <= frame.window; i += 3) {
    [role, anchor] = [history[i + 1], history[i + 2]];
  }
  return { role, anchor };
}

// Where a vertex is in a frame: a sentence, and the drawn node that shows it, if any.
function locate(graph, frame, nodes, vertex) {
  const name = graph.names[vertex];
  const drawn = drawnVertex(nodes, vertex);
  const [, since] = frame.hubs?.find(([hub]) => hub === vertex) ?? [];
  if (since !== undefined) {
    const text = `${name} ${IS_A_HUB}. It has been one since window ${formatNumber(since)}.`;
    return { node: drawn, text };
  }
  if (drawn) return { node: drawn, text: describeNode(drawn) };
  const history = graph.histories[vertex];
  if (!history || (graph.noPicture && !nodes.length)) {
    return { text: `${name} is not drawn in this window.` };
  }
  const { role, anchor } = standing(history, frame);
  if (role === 0) return { text: `${name} is not in the graph after window ${frame.window}.` };
  const what = ["has no edges", "is in a block", "hangs by a bridge", "is a cut vertex", IS_A_HUB];
  const node = nodes.find((candidate) => candidate.key === anchor);
  const where = node ? `It is folded into ${node.name}.` : "Its component is not drawn.";
  return { node, text: `${name} ${what[role - 1]}. ${where}` };
}

// The places of the names that hold the text: the exact one, then those that start with it.
function searchNames(graph, text) {
  const wanted = text.trim().toLowerCase();
  const rank = (name) => {
    if (name === text) return 0;
    const at = name.toLowerCase().indexOf(wanted);
    return at < 0 ? -1 : name.length === wanted.length ? 1 : at === 0 ? 2 : 3;
  };
  const matches = graph.names.map((name, place) => ({ place, rank: rank(name) }));
  return d3.sort(
    matches.filter((match) => match.rank >= 0),
    (match) => match.rank,
  );
}
