// Ties the slider, the search and the lists to the charts and the picture.
const GROUP_KINDS = {
  component: "components",
  block: "blocks",
  scc: "strong components",
  two_edge: "2-edge-connected components",
};
const SEARCH_HINT = "Type a name, or click a vertex, to follow it through the windows.";
const LOSS_HINT = "Click a bridge or a cut vertex to mark who its loss would cut off.";
const slider = document.getElementById("slider");
const search = document.getElementById("search");
const picture = new ForestPicture(d3.select("#forest"), selectVertex, toggleSpot);
const view = {
  graph: null,
  frame: null,
  nodes: [],
  selected: [],
  // Whether the selected vertices are the ends of a weak spot whose loss is marked.
  isSpot: false,
  moveCursors: null,
  player: null,
};

function showGraph(graph) {
  const moveCursors = drawCharts(graph, goToWindow);
  Object.assign(view, { graph, selected: [], isSpot: false, moveCursors });
  d3.select("#totals").text(
    [
      plural(graph.windows, "window"),
      plural(graph.changes, "change"),
      plural(graph.events, "event"),
    ].join(" \u00b7 "),
  );
  const kinds = Object.keys(GROUP_KINDS).filter(
    (kind) => graph.lineage[`${kind}.merged`] || graph.lineage[`${kind}.split`],
  );
  d3.select("#kind")
    .selectAll("option")
    .data(kinds.length ? kinds : ["component"])
    .join("option")
    .attr("value", (kind) => kind)
    .text((kind) => GROUP_KINDS[kind]);
  showLineage(graph, goToWindow);
  showNotes(graph.notes);
  search.value = "";
  showSuggestions([]);
  picture.reset();
  slider.max = graph.frames.length - 1;
  showFrame(graph.frames.length - 1);
}

function showFrame(index) {
  const { graph } = view;
  const frame = graph.frames[index];
  slider.value = index;
  Object.assign(view, { frame, nodes: nodesOf(graph, frame) });
  const position = d3.select("#position").text("");
  position.append("b").text(`Window ${formatNumber(frame.window)}`);
  const size = `${vertices(countOf(frame.counts, "vertices"))}, ${plural(countOf(frame.counts, "edges"), "edge")}`;
  position
    .append("span")
    .attr("class", "quiet")
    .text(["", ...(frame.start ? [formatTime(frame.start)] : []), size].join(" \u00b7 "));
  view.moveCursors(frame);
  picture.show(view.nodes);
  showCaption();
  showSpots(graph, frame, toggleSpot);
  showHubs(graph, frame, selectVertex);
  showSelection();
}

function goToWindow(window) {
  const index = view.graph.frames.findIndex((frame) => frame.window >= window);
  if (view.graph.frames[index] !== view.frame) showFrame(index);
}

function showCaption() {
  const { graph, frame, nodes } = view;
  const folded = d3.sum(nodes, (node) => node.folded);
  const drawn = nodes.filter((node) => node.kind !== BLOCK).length;
  const elsewhere = countOf(frame.counts, "vertices") - drawn - folded;
  const parts = [
    folded > 0 && `Larger shapes stand for more: ${vertices(folded)} folded in.`,
    elsewhere > 0 && `${vertices(elsewhere)} in components not drawn.`,
    "Zoom with Ctrl + wheel.",
  ];
  d3.select("#caption").text(
    graph.noPicture && !nodes.length ? graph.noPicture : parts.filter(Boolean).join(" "),
  );
  d3.select("#forest").style("height", graph.frames.some((any) => any.nodes.length) ? null : "8px");
}

function selectVertex(vertex) {
  select([vertex]);
}

function toggleSpot(ends) {
  if (view.isSpot && isSameSpot(view.selected, ends)) select([]);
  else select(ends, true);
}

function select(selected, isSpot = false) {
  Object.assign(view, { selected, isSpot });
  search.value = selected.length === 1 ? view.graph.names[selected[0]] : "";
  showSuggestions([]);
  showSelection();
}

function showSelection() {
  const { graph, frame, nodes, selected, isSpot } = view;
  const places = selected.map((vertex) => locate(graph, frame, nodes, vertex));
  const none = search.value ? "No vertex on this page has that name." : SEARCH_HINT;
  d3.select("#found")
    .classed("quiet", places.length !== 1)
    .text(places.length === 1 ? places[0].text : none);
  const loss = isSpot ? lossOf(graph, frame, nodes, selected) : undefined;
  d3.select("#loss")
    .classed("quiet", !loss)
    .text(loss?.text ?? (frame.spots.length ? LOSS_HINT : ""));
  d3.select("#cut-off-key").style("visibility", isMarked(loss) ? null : "hidden");
  markSpotRow(isSpot ? selected : []);
  const found = places.filter((place) => place.node).map((place) => place.node.key);
  picture.highlight(found, loss);
}

function showSuggestions(matches) {
  d3.select("#suggestions")
    .selectAll("button")
    .data(matches)
    .join("button")
    .text((match) => shorten(view.graph.names[match.place], 40))
    .on("click", (event, match) => selectVertex(match.place));
}

function showNotes(ofGraph) {
  const notes = [...report.notes, ...ofGraph];
  d3.select("#notes")
    .selectAll("li")
    .data(notes)
    .join("li")
    .text((note) => note);
  document.getElementById("left-out").hidden = !notes.length;
}

function setPlaying(playing) {
  view.player?.stop();
  view.player = null;
  d3.select("#play").text(playing ? "Pause" : "Play");
  if (!playing) return;
  const last = view.graph.frames.length - 1;
  if (slider.valueAsNumber === last) showFrame(0);
  const step = () =>
    slider.valueAsNumber < last ? showFrame(slider.valueAsNumber + 1) : setPlaying(false);
  view.player = d3.interval(step, Math.max(120, Math.min(1000, 20000 / (last + 1))));
}

slider.addEventListener("input", () => showFrame(slider.valueAsNumber));
search.addEventListener("input", () => {
  const matches = search.value ? searchNames(view.graph, search.value) : [];
  view.selected = matches.slice(0, 1).map((match) => match.place);
  view.isSpot = false;
  showSuggestions(matches[0]?.rank === 0 ? [] : matches.slice(1, 7));
  showSelection();
});
// The keyboard's way to a cut vertex that is drawn but not listed.
search.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && view.selected.length === 1) select(view.selected, true);
});
addEventListener("keydown", (event) => event.key === "Escape" && view.graph && select([]));
d3.select("#play").on("click", () => setPlaying(!view.player));
d3.select("#kind").on("change", () => showLineage(view.graph, goToWindow));
d3.select("#graph")
  .on("change", (event) => {
    setPlaying(false);
    showGraph(report.graphs[event.target.selectedIndex]);
  })
  .selectAll("option")
  .data(report.graphs)
  .join("option")
  .text((graph) => graph.name);
addEventListener("resize", () => {
  if (!view.graph) return;
  view.moveCursors = drawCharts(view.graph, goToWindow);
  view.moveCursors(view.frame);
  picture.draw();
});

document.title = `Linchpin report: ${report.title}`;
d3.select("#title").text(report.title);
document.getElementById("graph-choice").hidden = report.graphs.every(
  (graph) => graph.name === "default",
);
if (report.graphs.length) {
  showGraph(report.graphs[0]);
} else {
  document.getElementById("story").hidden = true;
  document.getElementById("empty").hidden = false;
  showNotes([]);
}
