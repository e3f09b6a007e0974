package dev.linchpin.core;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.jetbrains.lincheck.datastructures.StressOptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Lincheck compares interleaved calls with every sequential order of them on a bit matrix. */
@Param(name = "vertex", gen = IntGen.class, conf = "0:2")
@Tag("long")
public class ConcurrentGraphLincheckTest {
  private static final int VERTICES = 3;

  private final ConcurrentGraph graph = ConcurrentGraph.directed();

  /** Starts from a cycle, which a single change can split and another merge. */
  public ConcurrentGraphLincheckTest() {
    graph.apply(new ChangeBatch().add(0, 1).add(1, 2).add(2, 0));
  }

  @Operation(blocking = true)
  public void add(@Param(name = "vertex") int u, @Param(name = "vertex") int v) {
    graph.add(u, v);
  }

  @Operation(blocking = true)
  public void remove(@Param(name = "vertex") int u, @Param(name = "vertex") int v) {
    graph.remove(u, v);
  }

  @Operation(blocking = true)
  public void addVertex(@Param(name = "vertex") int v) {
    graph.addVertex(v);
  }

  @Operation(blocking = true)
  public void removeVertex(@Param(name = "vertex") int v) {
    graph.removeVertex(v);
  }

  @Operation
  public boolean hasScc(@Param(name = "vertex") int v) {
    return graph.sccId(v).isPresent();
  }

  @Operation
  public boolean connected(@Param(name = "vertex") int u, @Param(name = "vertex") int v) {
    return graph.connected(u, v);
  }

  @Operation
  public boolean sameScc(@Param(name = "vertex") int u, @Param(name = "vertex") int v) {
    return graph.sameScc(u, v);
  }

  @Test
  void interleavingsAreLinearizableAndQueriesNeverBlock() {
    new ModelCheckingOptions()
        .sequentialSpecification(Matrix.class)
        .checkObstructionFreedom(true)
        // The plain graph is used under the lock alone, so switching inside it shows nothing new.
        .addGuarantee(
            forClasses(DynamicGraph.class.getName(), DynamicGraph.Builder.class.getName())
                .allMethods()
                .treatAsAtomic())
        // Above the writers' bounded spinning, which would otherwise be taken for a hang.
        .loopBound(1000)
        .actorsBefore(0)
        .threads(2)
        .actorsPerThread(3)
        .actorsAfter(2)
        .iterations(20)
        .invocationsPerIteration(80)
        .check(getClass());
  }

  @Test
  void realThreadsAreLinearizable() {
    new StressOptions()
        .sequentialSpecification(Matrix.class)
        .actorsBefore(1)
        .threads(3)
        .actorsPerThread(3)
        .actorsAfter(2)
        .iterations(15)
        .invocationsPerIteration(200)
        .check(getClass());
  }

  /** The sequential meaning of the calls. A vertex exists if it has an edge to itself. */
  public static final class Matrix {
    private final boolean[][] edges = {
      {true, true, false}, {false, true, true}, {true, false, true}
    };

    public void add(int u, int v) {
      addVertex(u);
      addVertex(v);
      edges[u][v] = true;
    }

    public void remove(int u, int v) {
      edges[u][v] &= u == v;
    }

    public void addVertex(int v) {
      edges[v][v] = true;
    }

    public void removeVertex(int v) {
      for (int u = 0; u < VERTICES; u++) {
        edges[u][v] = false;
        edges[v][u] = false;
      }
    }

    public boolean hasScc(int v) {
      return edges[v][v];
    }

    public boolean connected(int u, int v) {
      return reaches(u, v, true);
    }

    public boolean sameScc(int u, int v) {
      return reaches(u, v, false) && reaches(v, u, false);
    }

    private boolean reaches(int u, int v, boolean eitherWay) {
      for (int via = 0; via < VERTICES; via++) {
        if (steps(u, via, eitherWay) && steps(via, v, eitherWay)) {
          return true;
        }
      }
      return false;
    }

    private boolean steps(int u, int v, boolean eitherWay) {
      return edges[u][v] || (eitherWay && edges[v][u]);
    }
  }
}
