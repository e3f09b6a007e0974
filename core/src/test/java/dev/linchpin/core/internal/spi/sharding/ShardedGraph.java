package dev.linchpin.core.internal.spi.sharding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.core.ChangeBatch;
import dev.linchpin.core.DynamicGraph;
import dev.linchpin.core.GraphEvent;
import dev.linchpin.core.internal.spi.ManagedGraph;
import dev.linchpin.core.internal.spi.batch.ChangeColumns;
import dev.linchpin.core.internal.spi.option.GraphOptions;
import dev.linchpin.core.internal.spi.util.Workers;
import dev.linchpin.core.internal.util.Tuning;
import dev.linchpin.core.testkit.Invariants;
import dev.linchpin.core.testkit.MapStore;
import dev.linchpin.core.testkit.ModelGraph;
import dev.linchpin.core.testkit.RecomputedGraph;
import dev.linchpin.core.testkit.StreamWindow;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Shards and their top in one thread. Beside each shard are models of its graph and certificate.
 */
final class ShardedGraph {
  private final ShardLayout layout;
  private final Random random;
  private final Supplier<ShardGraph> newShard;
  private final List<Shard> shards = new ArrayList<>();
  final DynamicGraph top;
  long edges;

  private final class Shard {
    final ModelGraph whole;
    final ModelGraph certificate;
    final List<ChangeColumns> log = new ArrayList<>();
    ShardGraph graph = newShard.get();
    byte[] snapshot;

    Shard(GraphOptions options) {
      GraphOptions own = ShardGraph.optionsOf(options.given());
      whole = new ModelGraph(own);
      certificate = new ModelGraph(own);
    }

    void save() throws IOException {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      graph.write(bytes);
      snapshot = bytes.toByteArray();
    }

    ChangeColumns begin() throws IOException {
      graph.begin();
      save();
      return graph.passed();
    }

    ChangeColumns apply(ChangeColumns part) throws IOException {
      if (snapshot != null && random.nextInt(8) == 0) {
        restore();
      }
      graph.apply(part, event -> {});
      if (snapshot == null) {
        return begin();
      }
      log.addAll(List.of(part, graph.passed()));
      if (random.nextInt(8) == 0) {
        save();
        log.clear();
      }
      return graph.passed();
    }

    void restore() throws IOException {
      graph = newShard.get();
      graph.read(new ByteArrayInputStream(snapshot));
      graph.replay(log.iterator());
      graph.resume();
      Invariants.check(graph.heap());
      assertThat(graph.passed().size()).as("passed on by a restore").isZero();
    }

    void check(ChangeColumns passed) {
      Invariants.check(graph.heap());
      certificate.apply(windowOf(passed));
      assertThat(certificate.vertices).isEqualTo(whole.vertices);
      assertThat(whole.edges.keySet().containsAll(certificate.edges.keySet())).isTrue();
      RecomputedGraph wanted = new RecomputedGraph(whole);
      RecomputedGraph found = new RecomputedGraph(certificate);
      assertThat(Set.copyOf(found.blocks)).isEqualTo(Set.copyOf(wanted.blocks));
      assertThat(found.bridges).isEqualTo(wanted.bridges);
      assertThat(Set.copyOf(found.sccs)).isEqualTo(Set.copyOf(wanted.sccs));
      assertThat(found.forest).isEqualTo(wanted.forest);
    }
  }

  ShardedGraph(GraphOptions options, int count, Tuning tuning, Workers workers, Random random) {
    this.random = random;
    layout = new ShardLayout(count);
    newShard = () -> new ShardGraph(options.given(), workers, tuning);
    top = DynamicGraph.builder().options(options.given().with(GraphOptions.EXPIRY, false)).build();
    for (int i = 0; i < count; i++) {
      shards.add(new Shard(options));
    }
  }

  List<ShardGraph> shardGraphs() {
    return shards.stream().map(shard -> shard.graph).toList();
  }

  /** Lets the models alone see a window, ahead of {@link #takeOver}. */
  void note(StreamWindow window) {
    List<ChangeColumns> parts = split(window);
    for (int i = 0; i < parts.size(); i++) {
      shards.get(i).whole.apply(windowOf(parts.get(i)));
    }
  }

  void takeOver(DynamicGraph unsharded) throws IOException {
    ShardMigration bequest =
        new ShardMigration(new ManagedGraph(unsharded, new MapStore()), layout);
    bequest.listChanges(
        changes -> {
          List<ChangeColumns> parts =
              layout.split(changes, layout.homes(changes), 0, changes.size());
          for (int i = 0; i < parts.size(); i++) {
            shards.get(i).graph.apply(parts.get(i), event -> {});
          }
        });
    List<ChangeColumns> passed = new ArrayList<>();
    for (int i = 0; i < shards.size(); i++) {
      Shard shard = shards.get(i);
      bequest.listIntervals(i, shard.graph::addIntervals);
      passed.add(shard.begin());
      // Which shard has a vertex that lost its edges is history, which is not handed over.
      shard.whole.vertices.clear();
      shard.certificate.apply(windowOf(passed.get(i)));
      shard.whole.vertices.addAll(shard.certificate.vertices);
      edges += shard.graph.summary().edges();
    }
    ByteArrayOutputStream ids = new ByteArrayOutputStream();
    bequest.writeIds(ids);
    ShardMigration.fillMergeGraph(
        new ManagedGraph(top, new MapStore()), new ByteArrayInputStream(ids.toByteArray()), passed);
  }

  List<GraphEvent> apply(StreamWindow window) throws IOException {
    note(window);
    List<ChangeColumns> parts = split(window);
    ChangeColumns all = new ChangeColumns();
    int first = random.nextInt(parts.size());
    for (int turn = 0; turn < parts.size(); turn++) {
      int i = (first + turn) % parts.size();
      Shard shard = shards.get(i);
      if (shard.snapshot == null && parts.get(i).size() == 0) {
        continue;
      }
      long before = shard.graph.summary().edges();
      ChangeColumns passed = shard.apply(parts.get(i));
      shard.check(passed);
      all.append(passed, 0, passed.size());
      MergeWindow.addCounts(
          all, layout.countOwn(parts.get(i), i), shard.graph.summary().edges() - before);
    }
    MergeWindow merged = MergeWindow.of(ChangeColumns.fromBytes(all.toBytes()));
    assertThat(merged.changes()).isEqualTo(window.changes().size());
    edges += merged.moreEdges();
    List<GraphEvent> events = new ArrayList<>();
    top.apply(new ChangeBatch(merged.rows()), events::add);
    return events;
  }

  private List<ChangeColumns> split(StreamWindow window) {
    ChangeColumns changes = window.toBatch().columns();
    short[] homes = layout.homes(changes);
    List<ChangeColumns> parts = layout.split(changes, homes, 0, changes.size());
    assertThat(windowOf(layout.join(parts, homes)).changes())
        .isEqualTo(windowOf(changes).changes());
    parts.forEach(part -> part.setExpireBefore(window.expireBefore()));
    return parts;
  }

  private static StreamWindow windowOf(ChangeColumns rows) {
    return new StreamWindow(
        IntStream.range(0, rows.size())
            .mapToObj(
                row ->
                    new StreamWindow.Change(
                        rows.op(row),
                        rows.sources().name(row),
                        rows.targets().name(row),
                        rows.weight(row),
                        rows.time(row),
                        null,
                        rows.until(row)))
            .toList(),
        rows.expireBefore());
  }
}
