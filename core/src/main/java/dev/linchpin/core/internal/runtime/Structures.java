package dev.linchpin.core.internal.runtime;

import dev.linchpin.core.internal.adjacency.Delta;
import dev.linchpin.core.internal.analysis.Structure;
import dev.linchpin.core.internal.analysis.Witnesses;
import dev.linchpin.core.internal.spi.util.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** A graph's structures. Those that are derived take each step after the others. */
public final class Structures {
  private static final class Slot {
    final Supplier<Structure> maker;
    Structure structure;
    // Whether it is new, and so knows nothing of the graph.
    boolean stale = true;

    Slot(Supplier<Structure> maker) {
      this.maker = maker;
      structure = maker.get();
    }
  }

  private final Workers workers;
  private final List<Slot> independent = new ArrayList<>();
  private final List<Slot> derived = new ArrayList<>();
  private final List<Slot> all = new ArrayList<>();
  // Those of the structures that were replaced.
  private long earlierRebuilds;

  /** None yet. */
  public Structures(Workers workers) {
    this.workers = workers;
  }

  /** Adds one that is yet to be built. */
  public void add(Supplier<Structure> maker, boolean isDerived) {
    Slot slot = new Slot(maker);
    (isDerived ? derived : independent).add(slot);
    all.add(slot);
  }

  void insert(Delta delta, boolean inParallel) {
    forEach(inParallel, slot -> slot.structure.insert(delta));
  }

  void delete(Delta delta, boolean inParallel) {
    forEach(inParallel, slot -> slot.structure.delete(delta));
  }

  /** Replaces those that cannot follow the graph's new numbers. */
  void followRenumbering() {
    for (Slot slot : all) {
      slot.stale = !slot.structure.followRenumbering();
      if (slot.stale) {
        earlierRebuilds += slot.structure.rebuilds();
        slot.structure = slot.maker.get();
      }
    }
  }

  /** Builds those that are new, as all are at first, from the graph. */
  void buildNew(boolean inParallel) {
    forEach(
        inParallel,
        slot -> {
          if (slot.stale) {
            slot.structure.rebuild();
          }
        });
  }

  public List<Witnesses> witnesses() {
    return all.stream().map(slot -> slot.structure.witnesses()).toList();
  }

  long rebuilds() {
    long rebuilds = earlierRebuilds;
    for (Slot slot : all) {
      rebuilds += slot.structure.rebuilds();
    }
    return rebuilds;
  }

  long estimatedBytes() {
    long bytes = 0;
    for (Slot slot : all) {
      bytes += slot.structure.estimatedBytes();
    }
    return bytes;
  }

  /** The structures as they are now; a renumbering replaces some. */
  public List<Structure> list() {
    return all.stream().map(slot -> slot.structure).toList();
  }

  private void forEach(boolean inParallel, Consumer<Slot> step) {
    if (inParallel) {
      workers.forEach(independent.size(), i -> step.accept(independent.get(i)));
    } else {
      independent.forEach(step);
    }
    derived.forEach(step);
  }
}
