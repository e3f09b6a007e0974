// The picture of the block-cut forest. A block whose vertices are all drawn is a shaded shape
// around them; any other block is a disc. Nodes keep their places from window to window.
class ForestPicture {
  constructor(svg, onVertex, onSpot) {
    Object.assign(this, { svg, onVertex, onSpot });
    this.layers = Object.fromEntries(
      ["hulls", "links", "grips", "nodes", "labels"].map((name) => [name, svg.append("g")]),
    );
    this.zoom = d3
      .zoom()
      .scaleExtent([1, 12])
      .filter((event) => (event.type === "wheel" ? event.ctrlKey || event.metaKey : !event.button))
      .on("zoom", () => this.draw());
    svg.call(this.zoom);
    // A quick second click on a weak spot unmarks it, and must not zoom.
    for (const layer of [this.layers.grips, this.layers.nodes]) {
      layer.on("dblclick", (event) => event.target.matches(".block") || event.stopPropagation());
    }
    this.reset();
  }

  reset() {
    this.nodes = [];
    this.found = new Set();
    this.loss = undefined;
    this.svg.call(this.zoom.transform, d3.zoomIdentity);
  }

  show(nodes) {
    const before = new Map(this.nodes.map((node) => [node.key, node]));
    const kept = nodes.filter((node) => before.has(node.key)).length;
    this.nodes = nodes;
    this.dense = nodes.length > 110 || nodes.some((node) => node.folded);
    this.svg.classed("dense", this.dense);
    for (const node of nodes) {
      node.isHull =
        node.kind === BLOCK && node.children.length + (node.parent ? 1 : 0) === node.size;
      node.radius = this.radiusOf(node);
    }
    this.layOut(kept > 0.7 * nodes.length ? before : new Map());
  }

  // Marks the nodes with these keys, and a bridge between two of them, and what a loss cuts off.
  highlight(keys, loss) {
    this.found = new Set(keys);
    this.loss = loss;
    this.svg.classed("marking", isMarked(loss));
    this.draw();
  }

  radiusOf(node) {
    if (node.isHull) return 0;
    if (node.kind === BLOCK) return Math.min(80, 6 + 3 * node.size ** 0.38);
    if (node.kind === HUB) return 8;
    const least = (this.dense ? 3 : 6) + (node.kind === CUT_VERTEX ? 1.5 : 0);
    return Math.min(18, least + 1.1 * node.folded ** 0.45);
  }

  lengthOf(node) {
    const block = [node, node.parent].find((end) => end.isHull);
    const gap = this.dense ? 14 : 48;
    if (block) return Math.max(gap * 0.85, (gap * block.size) / 7);
    return node.radius + node.parent.radius + gap + 9 * Math.sqrt(node.parent.children.length);
  }

  // Starts new nodes where a radial tree would put them, which has no crossings, then relaxes.
  layOut(before) {
    const leaves = new Map();
    for (const node of this.nodes.slice().reverse()) {
      leaves.set(
        node,
        Math.max(
          1,
          d3.sum(node.children, (child) => leaves.get(child)),
        ),
      );
    }
    let trees = 0;
    for (const node of this.nodes) {
      if (!node.parent) {
        const distance = trees === 0 ? 0 : 60 * Math.sqrt(leaves.get(this.nodes[0]) + trees);
        const angle = 2.4 * trees++;
        [node.x, node.y] = [distance * Math.cos(angle), distance * Math.sin(angle)];
        [node.from, node.span] = [-Math.PI / 2, 2 * Math.PI];
      } else {
        const angle = node.from + node.span / 2;
        node.x = node.parent.x + this.lengthOf(node) * Math.cos(angle);
        node.y = node.parent.y + this.lengthOf(node) * Math.sin(angle);
      }
      const old = before.get(node.key);
      if (old && old.root.key === node.root.key) [node.x, node.y] = [old.x, old.y];
      let from = node.from;
      for (const child of d3.sort(node.children, (child) => (child.key * 0.309017) % 1)) {
        [child.from, child.span] = [from, (node.span * leaves.get(child)) / leaves.get(node)];
        from += child.span;
      }
    }
    const links = this.nodes
      .filter((node) => node.parent)
      .map((node) => ({ source: node.parent, target: node }));
    d3.forceSimulation(this.nodes)
      .force(
        "link",
        d3
          .forceLink(links)
          .distance((link) => this.lengthOf(link.target))
          .strength(0.9)
          .iterations(2),
      )
      .force("charge", d3.forceManyBody().strength(this.dense ? -45 : -260))
      .force(
        "collide",
        d3.forceCollide((node) => node.radius + 3),
      )
      .force("x", d3.forceX().strength(0.025))
      .force("y", d3.forceY().strength(0.06))
      .alpha(before.size ? 0.5 : 1)
      .alphaDecay(before.size ? 0.05 : 0.025)
      .stop()
      .tick(before.size ? 70 : 200);
  }

  // Fits the layout into the picture, then applies the user's zoom.
  project() {
    const { width, height } = this.svg.node().getBoundingClientRect();
    const extent = (axis) => [
      d3.min(this.nodes, (node) => node[axis] - node.radius),
      d3.max(this.nodes, (node) => node[axis] + node.radius),
    ];
    const [[left, right], [top, bottom]] = [extent("x"), extent("y")];
    const room = [(width - 90) / (right - left), (height - 60) / (bottom - top)];
    const fit = Math.min(1.6, ...room);
    // The looser direction is stretched a little, which gives the labels space.
    const [fitX, fitY] = room.map((most) => Math.min(most, 1.6, 1.5 * fit));
    const zoom = d3.zoomTransform(this.svg.node());
    for (const node of this.nodes) {
      node.at = zoom.apply([
        width / 2 + fitX * (node.x - (left + right) / 2),
        height / 2 + fitY * (node.y - (top + bottom) / 2),
      ]);
      const scale =
        node.kind === BLOCK ? fit * zoom.k : Math.max(0.75, Math.min(1.2, fit * zoom.k));
      node.shown = Math.max(2.5, node.radius * scale);
    }
    return fit * zoom.k;
  }

  draw() {
    const scale = this.project();
    const isFound = (node) => this.found.has(node.key);
    const isCutOff = (node) => Boolean(this.loss?.keys.has(node.key));
    const join = (layer, tag, nodes) =>
      this.layers[layer]
        .selectAll(tag)
        .data(nodes, (node) => node.key)
        .join((enter) => enter.append(tag).call((added) => added.append("title")));
    const kindOf = (node) => ["vertex", "cut", "block", "hub"][node.kind];

    join(
      "hulls",
      "path",
      this.nodes.filter((node) => node.isHull),
    )
      .attr("class", "hull")
      .classed("cut-off", isCutOff)
      .attr(
        "stroke-width",
        this.dense ? Math.min(44, 14 * scale) : Math.max(24, Math.min(44, 30 * scale)),
      )
      .attr("d", (block) => {
        const points = [block.parent ?? block, ...block.children].map((node) => node.at);
        return `M${(d3.polygonHull(points) ?? points).join("L")}Z`;
      })
      .select("title")
      .text(describeNode);

    const toParent = (layer, nodes) =>
      join(layer, "line", nodes)
        .attr("x1", (node) => node.at[0])
        .attr("y1", (node) => node.at[1])
        .attr("x2", (node) => node.parent.at[0])
        .attr("y2", (node) => node.parent.at[1]);
    const linked = this.nodes.filter((node) => node.parent && !node.isHull && !node.parent.isHull);
    const bridged = linked.filter((node) => node.byBridge);
    toParent("links", linked)
      .attr("class", (node) => (node.byBridge ? "link bridge" : "link"))
      .classed("found", (node) => node.byBridge && isFound(node) && isFound(node.parent))
      .classed("cut-off", isCutOff);
    // A bridge's own line is too thin to hit.
    toParent("grips", bridged)
      .attr("class", "grip")
      .on("click", (event, node) => this.onSpot(bridgeAbove(node)))
      .select("title")
      .text(
        (node) =>
          `The bridge from ${node.parent.name} to ${node.name} holds ${vertices(node.weight)}.`,
      );

    const solid = this.nodes.filter((node) => !node.isHull);
    join("nodes", "path", solid)
      .attr("class", (node) => `node ${kindOf(node)}`)
      .classed("found", isFound)
      .classed("cut-off", isCutOff)
      .classed("holder", (node) => node.key === this.loss?.holder)
      .attr(
        "transform",
        (node) => `translate(${node.at})${node.kind === CUT_VERTEX ? "rotate(45)" : ""}`,
      )
      .attr("d", (node) =>
        d3.symbol(
          { [CUT_VERTEX]: d3.symbolSquare, [HUB]: d3.symbolStar }[node.kind] ?? d3.symbolCircle,
          Math.PI * node.shown ** 2,
        )(),
      )
      .on("click", (event, node) => {
        if (node.kind === CUT_VERTEX) this.onSpot([node.id]);
        else if (node.kind !== BLOCK) this.onVertex(node.id);
      })
      .select("title")
      .text(describeNode);

    this.layers.labels
      .selectAll("text")
      .data(this.placeLabels(solid, isFound))
      .join("text")
      .attr("class", (label) => kindOf(label.node))
      .classed("found", (label) => isFound(label.node))
      .classed("cut-off", (label) => isCutOff(label.node))
      .attr("x", (label) => label.x)
      .attr("y", (label) => label.y + 4)
      .text((label) => label.text);
  }

  // Labels the nodes that matter most first, each where it covers no other label and, if it can,
  // no other node. A label with no free place is left out until the user zooms in.
  placeLabels(nodes, isFound) {
    const labels = [];
    const limit = this.dense ? 30 * d3.zoomTransform(this.svg.node()).k ** 2 : Infinity;
    const importance = (node) =>
      isFound(node) ? Infinity : node.kind === BLOCK ? 1e9 : node.weight;
    for (const node of d3.sort(nodes, (node) => -importance(node))) {
      if (labels.length >= limit) break;
      const text = node.kind === BLOCK ? formatNumber(node.size) : shorten(node.name, 22);
      const half = 3.6 * text.length + 1;
      const isClearOfLabels = ([x, y]) =>
        labels.every(
          (other) => Math.abs(other.x - x) > other.half + half + 3 || Math.abs(other.y - y) > 13,
        );
      const isClearOfNodes = ([x, y]) =>
        nodes.every(
          (other) =>
            other === node ||
            Math.abs(other.at[0] - x) > half + other.shown ||
            Math.abs(other.at[1] - y) > 5 + other.shown,
        );
      const places = this.labelPlaces(node, half).filter(isClearOfLabels);
      const leads = this.dense
        ? labels.filter((label) => label.node.kind !== BLOCK).length < 6
        : true;
      const matters = isFound(node) || node.kind === BLOCK || (node.kind === CUT_VERTEX && leads);
      const place = places.find(isClearOfNodes) ?? (matters ? places[0] : undefined);
      if (place) labels.push({ node, text, half, x: place[0], y: place[1] });
    }
    return labels;
  }

  // The centres that a label may have, those furthest from the node's own lines first.
  labelPlaces(node, half) {
    const [x, y] = node.at;
    if (node.kind === BLOCK) return node.shown >= Math.max(9, half - 2) ? [[x, y]] : [];
    const reach = (node.kind === HUB ? 1.6 : 1.25) * node.shown + 2;
    const places = [
      [x, y - reach - 6],
      [x, y + reach + 6],
      [x + reach + half, y],
      [x - reach - half, y],
    ];
    const lines = [node.parent, ...node.children].filter((other) => other && !other.isHull);
    const angleTo = (point) => Math.atan2(point[1] - y, point[0] - x);
    const crosses = (place) =>
      lines.some((other) => Math.cos(angleTo(other.at) - angleTo(place)) > 0.6);
    return d3.sort(places, (place) => Number(crosses(place)));
  }
}
