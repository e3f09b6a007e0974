const CHARTS = [
  { count: "components", title: "Components", color: "var(--plain)" },
  { count: "largest_component", title: "Largest component", color: "var(--block)" },
  { count: "bridges", title: "Bridges", color: "var(--bridge)" },
  { count: "cut_vertices", title: "Cut vertices", color: "var(--cut)" },
  { count: "sccs", title: "Strong components", color: "var(--plain)" },
  { count: "largest_scc", title: "Largest strong component", color: "var(--block)" },
  { count: "two_edge_components", title: "2-edge components", color: "var(--plain)" },
  { count: "largest_two_edge_component", title: "Largest 2-edge component", color: "var(--block)" },
];
const SIZE_CHARTS = [
  { count: "vertices", title: "Vertices", color: "var(--vertex)" },
  { count: "edges", title: "Edges", color: "var(--vertex)" },
];

// Draws the counts over time, and returns a function that moves their cursors to a frame.
function drawCharts(graph, goToWindow) {
  const isKnown = (chart) => countOf(graph.series[0].high, chart.count) >= 0;
  const known = CHARTS.filter(isKnown);
  const cards = d3
    .select("#charts")
    .html("")
    .selectAll("div")
    .data(known.length > 2 ? known : [...known, ...SIZE_CHARTS])
    .join("div")
    .attr("class", "card chart");
  const cursors = cards.nodes().map((card) => drawChart(d3.select(card), graph, goToWindow));
  return (frame) => cursors.forEach((move) => move(frame));
}

function drawChart(card, graph, goToWindow) {
  const { count, title, color } = card.datum();
  const heading = card.append("div").attr("class", "heading");
  heading.append("h2").text(title);
  const value = heading.append("span").attr("class", "value").attr("id", `count-${count}`);
  const svg = card.append("svg").attr("role", "img").attr("aria-label", `${title} over time`);
  const { width, height } = svg.style("color", color).node().getBoundingClientRect();
  const [left, bottom] = [30, height - 18];

  // The initial graph, window 0, has no time of its own and stands at the first one.
  const firstTime = graph.series.find((point) => point.start)?.start;
  const xOf = (point) => (firstTime ? new Date(point.start || firstTime) : point.window);
  const high = (point) => countOf(point.high, count);
  const low = (point) => countOf(point.low ?? point.high, count);
  const x = (firstTime ? d3.scaleUtc() : d3.scaleLinear())
    .domain(d3.extent([graph.frames[0], ...graph.series], xOf))
    .range([left, width - 4]);
  const y = d3.scaleLinear([0, Math.max(1, d3.max(graph.series, high))], [bottom, 6]).nice(3);

  const short = d3.format("~s");
  const xAxis = d3.axisBottom(x).tickSize(3);
  if (firstTime) xAxis.ticks(Math.max(2, width / 90));
  else xAxis.tickValues(x.ticks(4).filter(Number.isInteger)).tickFormat(short);
  const yAxis = d3.axisLeft(y).tickValues(y.ticks(3).filter(Number.isInteger)).tickFormat(short);
  svg.append("g").attr("class", "axis").attr("transform", `translate(0,${bottom})`).call(xAxis);
  svg
    .append("g")
    .attr("class", "axis")
    .attr("transform", `translate(${left},0)`)
    .call(yAxis.tickSize(left + 4 - width));

  const band = d3.area(
    (point) => x(xOf(point)),
    bottom,
    (point) => y(high(point)),
  );
  band.curve(d3.curveStepAfter);
  svg.append("path").attr("class", "area").attr("d", band(graph.series));
  svg
    .append("path")
    .attr("class", "line")
    .attr("d", band.y0((point) => y(low(point)))(graph.series));

  const cursor = svg.append("g").attr("class", "cursor");
  cursor.append("line").attr("y2", bottom);
  const dot = cursor.append("circle").attr("r", 4);
  svg.on("pointerdown pointermove", (event) => {
    if (!event.buttons) return;
    const [at] = d3.pointer(event);
    goToWindow(d3.least(graph.frames, (frame) => Math.abs(x(xOf(frame)) - at)).window);
  });
  return (frame) => {
    value.text(formatNumber(countOf(frame.counts, count)));
    cursor.attr("transform", `translate(${x(xOf(frame))},0)`);
    dot.attr("cy", y(countOf(frame.counts, count)));
  };
}
