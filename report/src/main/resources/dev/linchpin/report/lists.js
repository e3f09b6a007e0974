// The lists of weak spots, of hubs, and of merges and splits.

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
  for (const datum of rows) {
    const { cells, choose } = datum;
    const row = body.append("tr").datum(datum).attr("tabindex", 0).on("click", choose);
    row.on("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      choose();
    });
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

function showSpots(graph, frame, chooseSpot) {
  const rows = frame.spots.map(([vertex, other, cutOff, pieces, sides]) => {
    const ends = other < 0 ? [vertex] : [vertex, other];
    const names = ends.map((end) => shorten(graph.names[end], 40)).join(" \u2013 ");
    return {
      ends,
      choose: () => chooseSpot(ends),
      cells: [
        { text: names, icon: other < 0 ? "cut" : "bridge" },
        { text: formatNumber(cutOff), style: "number" },
        { text: listSizes(sides, pieces), style: "number" },
      ],
    };
  });
  const unknown = graph.noPicture && !frame.nodes.length;
  fillTable("spots", rows, unknown ? "Not known." : "None: no single loss splits a component.");
}

// The rows are not made anew, so that the keyboard's focus stays.
function markSpotRow(ends) {
  d3.selectAll("#spots tr[tabindex]").attr("aria-current", (row) =>
    isSameSpot(row.ends, ends) ? "true" : null,
  );
}

function showLineage(graph, goToWindow) {
  const kind = document.getElementById("kind").value;
  for (const type of ["merged", "split"]) {
    const rows = (graph.lineage[`${kind}.${type}`] ?? []).map((change) => ({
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

function showHubs(graph, frame, chooseVertex) {
  const { hubCount = 0, hubs = [] } = frame;
  d3.selectAll("#hubs, #hub-key").property("hidden", !graph.hasHubs);
  d3.select("#hub-count").text(hubCount ? plural(hubCount, "hub") : "No hubs");
  d3.select("#hubs-left-out").text(
    hubCount > hubs.length ? `These are the ${hubs.length} newest.` : "",
  );
  const buttons = d3
    .select("#hub-list")
    .selectAll("button")
    .data(hubs)
    .join("button")
    .text(([vertex]) => shorten(graph.names[vertex], 40))
    .on("click", (event, [vertex]) => chooseVertex(vertex));
  buttons
    .append("span")
    .attr("class", "quiet")
    .text(([, since]) => ` since window ${formatNumber(since)}`);
}
