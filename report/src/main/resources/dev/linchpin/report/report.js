// Ties the slider, the search and the tables to the charts and the picture.
const GROUP_KINDS = {
  component: "components",
  block: "blocks",
  scc: "strong components",
  two_edge: "2-edge-connected components",
};
const SEARCH_HINT =
  "Type a name, or click a vertex or a weak spot, to follow it through the windows.";
const slider = document.getElementById("slider");
const search = document.getElementById("search");
const picture = new ForestPicture(d3.select("#forest"), (vertex) => select([vertex]));
const view = { graph: null, frame: null, nodes: [], selected: [], moveCursors: null, player: null };

function showGraph(graph) {
  Object.assign(view, { graph, selected: [], moveCursors: drawCharts(graph, goToWindow) });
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
  showLineage();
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
  showSpots();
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

// Fills a table; each row is {cells, choose}, and a cell is {text, style, icon}.
function fillTable(id, rows, otherwise) {
  const body = d3.select(`#${id} tbody`).html("");
  if (!rows.length)
    body
      .append("tr")
      .append("td")
      .attr("colspan", 4)
      .attr("class", "quiet")
      .style("font-size", "inherit")
      .text(otherwise);
  for (const { cells, choose } of rows) {
    const row = body.append("tr").attr("tabindex", 0).on("click", choose);
    row.on("keydown", (event) => event.key === "Enter" && choose());
    for (const { text, style, icon } of cells) {
      const cell = row.append("td").attr("class", style);
      if (icon)
        cell
          .append("i")
          .attr("class", icon)
          .attr("title", icon === "cut" ? "cut vertex" : icon);
      cell.append("span").text(text);
    }
  }
}

function listSizes(sizes, count) {
  if (count === sizes.length) return sizes.map(formatNumber).join(" + ");
  return `${sizes.slice(0, 2).map(formatNumber).join(" + ")} + \u2026 (${plural(count, "part")})`;
}

function showSpots() {
  const rows = view.frame.spots.map(([vertex, other, cutOff, pieces, sides]) => {
    const ends = other < 0 ? [vertex] : [vertex, other];
    const names = ends.map((end) => shorten(view.graph.names[end], 40)).join(" \u2013 ");
    return {
      choose: () => select(ends),
      cells: [
        { text: names, icon: other < 0 ? "cut" : "bridge" },
        { text: formatNumber(cutOff), style: "number" },
        { text: listSizes(sides, pieces), style: "number" },
      ],
    };
  });
  const unknown = view.graph.noPicture && !view.nodes.length;
  fillTable("spots", rows, unknown ? "Not known." : "None: no single loss splits a component.");
}

function showLineage() {
  const kind = document.getElementById("kind").value;
  for (const type of ["merged", "split"]) {
    const rows = (view.graph.lineage[`${kind}.${type}`] ?? []).map((change) => ({
      choose: () => goToWindow(change.window),
      cells: [
        {
          text:
            formatNumber(change.window) +
            (change.start ? ` \u00b7 ${formatTime(change.start)}` : ""),
        },
        { text: listSizes(change.sizes, change.parts) },
        { text: formatNumber(change.moved), style: "number" },
        { text: change.examples.map((name) => shorten(name, 24)).join(", "), style: "quiet" },
      ],
    }));
    fillTable(type, rows, "None among these events.");
  }
}

function select(selected) {
  view.selected = selected;
  search.value = selected.length === 1 ? view.graph.names[selected[0]] : "";
  showSuggestions([]);
  showSelection();
}

function showSelection() {
  const places = view.selected.map((vertex) => locate(view.graph, view.frame, view.nodes, vertex));
  const none = search.value ? "No vertex on this page has that name." : SEARCH_HINT;
  d3.select("#found")
    .classed("quiet", !places.length)
    .text(places.length ? places[places.length - 1].text : none);
  picture.highlight(places.filter((place) => place.node).map((place) => place.node.key));
}

function showSuggestions(matches) {
  d3.select("#suggestions")
    .selectAll("button")
    .data(matches)
    .join("button")
    .text((match) => shorten(view.graph.names[match.place], 40))
    .on("click", (event, match) => select([match.place]));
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
  showSuggestions(matches[0]?.rank === 0 ? [] : matches.slice(1, 7));
  showSelection();
});
d3.select("#play").on("click", () => setPlaying(!view.player));
d3.select("#kind").on("change", showLineage);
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
