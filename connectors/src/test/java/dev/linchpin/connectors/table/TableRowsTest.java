package dev.linchpin.connectors.table;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.Analysis;
import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.analysis.AnalysisDefinition;
import dev.linchpin.core.internal.analysis.ResultTable;
import dev.linchpin.core.internal.assembly.Registry;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import org.junit.jupiter.api.Test;

class TableRowsTest {
  @Test
  void everyTableHasItsColumnsAndEscapesOnlyText() {
    List<String> lines = new ArrayList<>();
    try (DynamicGraph graph =
        DynamicGraph.builder()
            .directed(true)
            .analyses(Analysis.COMPONENTS, Analysis.BICONNECTIVITY, Analysis.SCC, Analysis.FOREST)
            .build()) {
      graph.apply(new ChangeBatch().add("a", "b", -0.5).add("b", "c").add("c", "a").add("c", "d"));
      List<GraphEvent> events = new ArrayList<>();
      graph.describe(events::add);
      for (AnalysisDefinition<?> analysis :
          Registry.of(EnumSet.range(Analysis.COMPONENTS, Analysis.FOREST))) {
        for (ResultTable table : analysis.tables()) {
          TableRows rows = new TableRows(table, text -> "'" + text);
          GraphEvent first =
              events.stream()
                  .filter(event -> event.type() == table.event())
                  .findFirst()
                  .orElseThrow();
          lines.add(
              table.name()
                  + " "
                  + String.join(",", rows.header())
                  + " "
                  + String.join(",", rows.row("g", 2, first)));
        }
      }
    }

    assertThat(lines)
        .containsExactly(
            "components graph,window,vertex,component 'g,2,'a,1",
            "bridges graph,window,source,target 'g,2,'c,'d",
            "cut_vertices graph,window,vertex 'g,2,'c",
            "blocks graph,window,block,vertex 'g,2,1,'a",
            "sccs graph,window,vertex,scc 'g,2,'a,1",
            "forest graph,window,source,target,weight 'g,2,'a,'b,-0.5");
  }
}
