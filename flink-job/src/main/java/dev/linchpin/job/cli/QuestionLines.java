package dev.linchpin.job.cli;

import dev.linchpin.connectors.json.JsonOutput;
import dev.linchpin.connectors.json.QuestionJson;
import dev.linchpin.connectors.json.QuestionLineReader;
import dev.linchpin.core.internal.spi.QueryNeeds;
import dev.linchpin.flink.LinchpinEvent;
import dev.linchpin.flink.Question;
import dev.linchpin.flink.internal.Inbound;
import dev.linchpin.flink.internal.output.Answers;
import dev.linchpin.flink.internal.output.EventOutput;
import dev.linchpin.job.run.ExitStatus;
import dev.linchpin.savedstate.SavedGraphs;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.lang.ref.SoftReference;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.flink.api.java.tuple.Tuple2;
import org.jspecify.annotations.Nullable;

/** Answers lines of JSON as they come, in the words of a running job. Each graph is loaded once. */
final class QuestionLines {
  private final SavedGraphs saved;
  private final QuestionJson.Defaults defaults;
  // A job can hold more graphs than fit in the heap.
  private final Map<String, SoftReference<SavedGraphs.Graph>> loaded = new HashMap<>();

  QuestionLines(SavedGraphs saved, QuestionJson.Defaults defaults) {
    this.saved = saved;
    this.defaults = defaults;
  }

  /** Writes a line for each that is not blank, and returns the exit status. */
  int answer(InputStream in, PrintStream out) throws IOException {
    QuestionLineReader lines = new QuestionLineReader(in, "standard input", defaults);
    Consumer<Tuple2<String, byte[]>> print = chunk -> out.writeBytes(chunk.f1);
    EventOutput.Writer writer = new JsonOutput(Set.of(JsonOutput.REJECTED)).open(print, print);
    int status = ExitStatus.DONE;
    // Asking for an error flushes the answer, and tells if its reader has gone.
    while (!out.checkError()) {
      Inbound read = lines.next();
      if (read == null) {
        break;
      }
      if (read instanceof Inbound.Ask ask) {
        answer(ask.question(), writer);
      } else if (read instanceof Inbound.Rejection bad) {
        writer.rejected(new LinchpinEvent.Rejected("", bad.reason(), bad.location(), bad.record()));
        status = ExitStatus.REJECTED;
      }
      writer.flush();
    }
    return status;
  }

  private void answer(Question question, EventOutput.Writer writer) {
    SavedGraphs.Graph graph = graph(question.graph());
    if (graph == null) {
      writer.answered(Answers.noWindow(question));
    } else {
      writer.answered(graph.answer(question));
    }
  }

  private SavedGraphs.@Nullable Graph graph(String name) {
    SoftReference<SavedGraphs.Graph> known = loaded.get(name);
    SavedGraphs.Graph graph = known == null ? null : known.get();
    if (graph == null && saved.names().contains(name)) {
      graph = saved.loadToAsk(name, QueryNeeds.ALL).orElse(null);
      loaded.put(name, new SoftReference<>(graph));
    }
    return graph;
  }
}
