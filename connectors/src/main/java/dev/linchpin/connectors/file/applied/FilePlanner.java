package dev.linchpin.connectors.file.applied;

import static dev.linchpin.connectors.file.applied.AppliedFiles.NONE;

import dev.linchpin.connectors.console.Diagnostics;
import dev.linchpin.connectors.file.applied.AppliedFile.Progress;
import dev.linchpin.connectors.file.applied.FileMatcher.Match;
import dev.linchpin.connectors.file.applied.FileRules.Choice;
import dev.linchpin.connectors.store.StoredFile;
import dev.linchpin.flink.internal.failure.FatalException;
import dev.linchpin.formats.container.FileOrder;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.ReadOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides what to do with each file of a run, or of one scan of a watched folder, before any is
 * applied. So a stop comes before their first event.
 */
public final class FilePlanner {
  private final AppliedFiles applied;
  private final FileRules rules;
  private final Set<String> listed;
  private final Collection<String> finished;
  private final FileMatcher matcher;
  private final Set<Integer> matched = new HashSet<>();
  // The steps so far that read anything, and how many of them are known to have only plain adds.
  private final List<FileStep> reading = new ArrayList<>();
  private int plainSteps;

  /**
   * For one run or scan.
   *
   * @param listed the identities of all of the input's files
   * @param finished those that this run was done with before a failover
   */
  public FilePlanner(
      AppliedFiles applied, FileRules rules, Set<String> listed, Collection<String> finished) {
    this.applied = applied;
    this.rules = rules;
    this.listed = listed;
    this.finished = finished;
    matcher = new FileMatcher(applied, rules.snapshots(), listed);
  }

  /**
   * A step for each file, in their order; but a half-read file comes first.
   *
   * @param initial whether they are the initial graph, which cannot be applied twice
   */
  public List<FileStep> plan(List<StoredFile> files, ReadOptions options, boolean initial)
      throws IOException {
    long rulesOfRows = options.rulesHash();
    List<FileContent> contents = new ArrayList<>();
    for (StoredFile file : files) {
      contents.add(new FileContent(file, options, rulesOfRows));
    }
    Map<String, Match> matches = matcher.match(contents, finished);
    contents.sort(Comparator.comparing(file -> !isHalfRead(matches.get(file.name))));
    boolean skipsRepeats = initial || areCopiesOfTheLatest(contents, matches);
    List<FileStep> steps = new ArrayList<>();
    for (FileContent file : contents) {
      Match match = matches.get(file.name);
      FileStep step = match == null ? ofNew(file) : ofKnown(file, match, skipsRepeats);
      steps.add(step);
      if (step.reads()) {
        reading.add(step);
      }
    }
    return steps;
  }

  /**
   * Call it once all files are planned. It fails if a half-read file was not among them, unless the
   * user has chosen to go on.
   */
  public void abandonMissing() throws IOException {
    for (int number : List.copyOf(applied.halfRead())) {
      AppliedFile entry = applied.get(number);
      if (matched.contains(number)) {
        continue;
      }
      String problem =
          "the saved state stopped after %d records of %s, which %s"
              .formatted(
                  entry.read().steps(),
                  entry.name(),
                  listed.contains(entry.name()) ? "now read differently" : "is not in the input");
      if (rules.changed() == Choice.STOP) {
        throw new FatalException(
            problem
                + "; give that file as input again, or --changed-input skip to keep those records"
                + " and go on without the rest");
      }
      Diagnostics.say(problem + "; going on without the rest");
      applied.put(number, entry.with(Progress.ABANDONED, entry.read()));
    }
  }

  private boolean isHalfRead(@Nullable Match match) {
    return match != null && applied.halfRead().contains(match.number());
  }

  private FileStep ofNew(FileContent file) throws IOException {
    AppliedFile later = rules.snapshots() ? laterSnapshotThan(file) : null;
    if (later != null && rules.repeated() != Choice.APPLY) {
      if (rules.repeated() == Choice.STOP) {
        throw new FatalException(
            ("%s: by its name it comes before %s, which has been applied; give --repeated-files"
                    + " apply to make it the present graph, or --repeated-files skip")
                .formatted(file.file.name(), later.name()));
      }
      AppliedFile skipped = file.asNew().with(Progress.WHOLE, file.whole().ofSnapshot());
      return step(file, NONE, skipped, "skipped, older than " + later.name());
    }
    int before = applied.named(file.name);
    boolean replaces = before != NONE && !matched.contains(before) && !rules.snapshots();
    return asNew(
        file,
        replaces ? "differs from the file applied under this name; applied as a new one" : "");
  }

  /** The last snapshot applied, if its name differs only by numbers that are higher. */
  private @Nullable AppliedFile laterSnapshotThan(FileContent file) throws IOException {
    AppliedFile last = applied.latest();
    return last != null
            && last.name().replaceAll("\\d+", "0").equals(file.name.replaceAll("\\d+", "0"))
            && FileOrder.keyOf(file.name).compareTo(FileOrder.keyOf(last.name())) < 0
            // Each may be of another graph.
            && !file.whole().has(RecordsRead.NAMED_GRAPH)
        ? last
        : null;
  }

  private FileStep ofKnown(FileContent file, Match match, boolean skipsRepeats) throws IOException {
    AppliedFile entry = applied.get(match.number());
    matched.add(match.number());
    if (!match.isSure() && !skipsRepeats && rules.repeated() != Choice.SKIP && !mayRepeat(entry)) {
      if (rules.repeated() == Choice.APPLY) {
        return asNew(file, "applied as a new file, as --repeated-files says");
      }
      throw new FatalException(
          ("%s: it %s %s, but is not that very file as it was left, and the graph depends on which it is;"
                  + " give --repeated-files skip if these are the old changes, or --repeated-files apply if they are new")
              .formatted(
                  file.file.name(),
                  file.file.size() > entry.file().size() ? "starts with" : "equals",
                  entry.name().equals(file.name)
                      ? "what was applied under this name"
                      : "the applied file " + entry.name()));
    }
    if (file.hasBytesOf(entry) && file.rules == entry.rules() && entry.isWhole()) {
      return skip(file, match, entry.read());
    }
    if (rules.snapshots()) {
      return ofKnownSnapshot(file, match);
    }
    PrefixComparison comparison;
    try {
      comparison = file.comparedWith(entry);
    } catch (InputException e) {
      if (file.rules == entry.rules() || !entry.isWhole() || !file.hasBytesOf(entry)) {
        throw e;
      }
      String problem = "it was applied with other flags or another release, and cannot be read now";
      return ofChanged(file, match, null, problem + " (" + e.getMessage() + ")");
    }
    boolean hasGrown = file.file.size() > entry.file().size();
    return switch (comparison.outcome()) {
      case SAME ->
          comparison.hasMore()
              ? goOn(file, match, comparison.same())
              : skip(file, match, comparison.same());
      case LAST_COMPLETED, REJECTED_REPAIRED -> {
        if (hasGrown && comparison.outcome() == PrefixComparison.Outcome.LAST_COMPLETED) {
          yield goOn(file, match, comparison.same());
        }
        boolean keepsOrder =
            isLatest(entry)
                || (entry.read().has(RecordsRead.ANY_CHANGE)
                    && !file.whole().has(RecordsRead.ORDERED));
        yield mayRepeat(entry) && keepsOrder
            ? again(file, match, "records that were left out can now be read; applied again")
            : ofChanged(
                file,
                match,
                comparison,
                "records that were left out can now be read, but no longer in their place among the others");
      }
      case LAST_DIFFERS, DIFFERENT ->
          ofChanged(
              file,
              match,
              comparison,
              hasGrown && file.rules == entry.rules()
                  ? "it was applied when it ended in half a line, and that half made a false change ("
                      + comparison.location()
                      + ")"
                  : "it gives other changes than when it was applied, as with another --where, --id-spaces, --ignore-ids, --fields or release");
    };
  }

  /** A later snapshot has replaced all that an earlier one did, however that was read. */
  private FileStep ofKnownSnapshot(FileContent file, Match match) throws IOException {
    AppliedFile entry = applied.get(match.number());
    if (!entry.isWhole()) {
      return again(file, match, "");
    }
    boolean isReplaced = entry.lastTurn() < applied.turn();
    if (isReplaced && !entry.read().has(RecordsRead.NAMED_GRAPH)) {
      return skip(file, match, entry.read());
    }
    if (file.whole().hasChangesOf(entry.read())) {
      return skip(file, match, file.whole().ofSnapshot());
    }
    String problem = "it gives other edges than when it was applied";
    return isReplaced
        ? ofChanged(file, match, null, problem)
        : again(file, match, problem + "; applied again");
  }

  private FileStep ofChanged(
      FileContent file, Match match, @Nullable PrefixComparison comparison, String problem)
      throws IOException {
    return switch (rules.changed()) {
      case STOP ->
          throw new FatalException(
              ("%s: %s; for the exact graph, read the input into a new --state-dir; or give"
                      + " --changed-input skip to keep what was applied and go on after it, or"
                      + " --changed-input apply to apply all of the file on top")
                  .formatted(file.file.name(), problem));
      case APPLY -> again(file, match, "applied again, as --changed-input says");
      case SKIP -> {
        AppliedFile entry = applied.get(match.number());
        boolean hasRest = !entry.isWhole() || file.file.size() > entry.file().size();
        // It keeps how the applied records read now, so that the file can still grow.
        yield comparison != null && hasRest
            ? goOn(file, match, comparison.same())
            : skip(file, match, comparison == null ? entry.read() : comparison.applied());
      }
    };
  }

  /** Whether the graph would be the same if the entry's changes came once more, at this point. */
  private boolean mayRepeat(AppliedFile entry) throws IOException {
    if (!entry.read().has(RecordsRead.ANY_CHANGE)) {
      return true;
    }
    if (rules.snapshots() || rules.countsRepeats()) {
      return rules.snapshots() && isLatest(entry);
    }
    if (isLatest(entry)) {
      return true;
    }
    if (entry.read().has(RecordsRead.ORDERED) || applied.lastOrderedTurn() > entry.firstTurn()) {
      return false;
    }
    while (plainSteps < reading.size()
        && !reading.get(plainSteps).content().whole().has(RecordsRead.ORDERED)) {
      plainSteps++;
    }
    return plainSteps == reading.size();
  }

  private boolean isLatest(AppliedFile entry) {
    return entry.firstTurn() == applied.turn() && reading.isEmpty();
  }

  /**
   * Whether the ambiguous files are other files that equal the latest ones, in their order and
   * before any new one, as in a folder that was copied. To apply them all would change nothing.
   */
  private boolean areCopiesOfTheLatest(List<FileContent> files, Map<String, Match> matches)
      throws IOException {
    long turn = 0;
    boolean hasNew = false;
    for (FileContent file : files) {
      Match match = matches.get(file.name);
      AppliedFile entry = match == null ? null : applied.get(match.number());
      if (match == null || entry == null) {
        hasNew = true;
      } else if (entry.read().has(RecordsRead.ANY_CHANGE) && !match.isSure()) {
        boolean follows = entry.firstTurn() == turn + 1 || turn == 0;
        if (hasNew
            || !follows
            || entry.firstTurn() != entry.lastTurn()
            || file.file.mayBe(entry.file())) {
          return false;
        }
        turn = entry.lastTurn();
      }
      hasNew |= entry != null && (!entry.isWhole() || file.file.size() != entry.file().size());
    }
    return turn == applied.turn() && (rules.snapshots() || !rules.countsRepeats());
  }

  private FileStep asNew(FileContent file, String notice) {
    return step(file, NONE, null, notice);
  }

  private FileStep again(FileContent file, Match match, String notice) {
    return step(file, numberOf(match), null, notice);
  }

  private FileStep goOn(FileContent file, Match match, RecordsRead before) throws IOException {
    return step(
        file,
        numberOf(match),
        file.inPlaceOf(applied.get(match.number())).with(Progress.HALF, before),
        "going on after the %d records already applied".formatted(before.steps()));
  }

  private FileStep skip(FileContent file, Match match, RecordsRead read) throws IOException {
    AppliedFile entry = applied.get(match.number());
    return step(
        file,
        numberOf(match),
        file.inPlaceOf(entry).with(Progress.WHOLE, read),
        "skipped, already applied"
            + (entry.name().equals(file.name) ? "" : " as " + entry.name())
            + (read.rejected().isEmpty() ? "" : ", but for the records that were rejected"));
  }

  private FileStep step(FileContent file, int number, @Nullable AppliedFile entry, String notice) {
    return new FileStep(applied, file, number, entry, notice, rules.snapshots());
  }

  /** A copy gets an entry of its own, and leaves the original free to grow. */
  private static int numberOf(Match match) {
    return match.isCopy() ? NONE : match.number();
  }
}
