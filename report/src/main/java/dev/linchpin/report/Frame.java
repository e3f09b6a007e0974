package dev.linchpin.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * One stop of the slider.
 *
 * @param counts those of {@link Event#COUNTS}
 * @param nodes empty if there is no picture of this window
 * @param hubs the newest
 */
record Frame(
    long window,
    String start,
    String end,
    LongArrayList counts,
    List<DrawnForest.Node> nodes,
    List<RankedSpot> spots,
    int hubCount,
    List<ReplayedGraph.Hub> hubs) {
  /** As the page's script reads it, with each vertex by its place among the page's names. */
  ObjectNode toJson(IntUnaryOperator place, boolean withHubs) {
    ObjectNode json = Page.JSON.createObjectNode();
    json.put("window", window).put("start", start).put("end", end).putPOJO("counts", counts);
    ArrayNode flat = json.putArray("nodes");
    for (DrawnForest.Node node : nodes) {
      long id = node.kind() == DrawnForest.BLOCK ? node.id() : place.applyAsInt((int) node.id());
      flat.add(node.kind()).add(id).add(node.parent()).add(node.size()).add(node.folded());
      if (node.folded() > 0) {
        flat.add(place.applyAsInt(node.example()));
      }
    }
    ArrayNode ranked = json.putArray("spots");
    for (RankedSpot spot : spots) {
      ArrayNode row = ranked.addArray().add(place.applyAsInt(spot.vertex()));
      row.add(spot.other() < 0 ? -1 : place.applyAsInt(spot.other()));
      row.add(spot.cutOff()).add(spot.pieces()).addPOJO(spot.sides());
    }
    if (withHubs) {
      ArrayNode newest = json.put("hubCount", hubCount).putArray("hubs");
      hubs.forEach(hub -> newest.addArray().add(place.applyAsInt(hub.vertex())).add(hub.since()));
    }
    return json;
  }
}
