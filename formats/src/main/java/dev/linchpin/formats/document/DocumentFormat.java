package dev.linchpin.formats.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.formats.nested.FlatRecord;
import dev.linchpin.formats.nested.NestedDecoder;
import dev.linchpin.formats.nested.NestedReader;
import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.spi.FileStart;
import dev.linchpin.formats.spi.Format;
import dev.linchpin.formats.spi.ReadContext;
import dev.linchpin.formats.spi.RecordReader;
import dev.linchpin.formats.text.TextSample;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** GraphML and GML. */
public final class DocumentFormat implements Format {
  private static final Pattern GRAPHML =
      Pattern.compile("(?s)\\s*+(?=<).*?<(\\w++:)?graphml[\\s>/]");

  /** A few keys such as {@code Creator} may come before the graph. */
  private static final Pattern GML =
      Pattern.compile("(\\s*+\\w++\\s++(\"[^\"]*+\"|[\\d.]++)){0,8}\\s*+graph\\s*+\\[");

  private static final Pattern DECLARED =
      Pattern.compile("\\s*+<\\?xml[^>]*?encoding\\s*=\\s*[\"']([\\w.:-]+)");

  /** Opens the elements of a stream, to lay them out in the decoder's record. */
  private interface Opener {
    GraphElements open(InputStream in) throws BadRecord;
  }

  @Override
  public Turn turn() {
    return Turn.TEXT;
  }

  @Override
  public @Nullable RecordReader open(FileStart file, ReadContext context)
      throws IOException, BadRecord {
    TextSample text = file.text();
    String head = text.head();
    boolean xml = GRAPHML.matcher(head).lookingAt();
    if (!xml && !GML.matcher(head).lookingAt()) {
      return null;
    }
    NestedDecoder nested = new NestedDecoder(context, /* wholeFile= */ true);
    FlatRecord record = nested.record();
    Charset charset = xml && file.declaredEncoding() == null ? encodingOf(head) : UTF_8;
    Opener opener =
        in ->
            xml
                ? new GraphmlElements(in, charset, record)
                : new GmlElements(in, text.input().decoder(), record, context);
    GraphElements sample = opener.open(text.headAsStream());
    String layout = NestedReader.learn(() -> skipToEdge(sample), nested, context);
    return new DocumentReader(
        opener.open(text.input().rest()),
        text.unread().line,
        nested,
        context,
        (xml ? "GraphML" : "GML") + layout);
  }

  private static boolean skipToEdge(GraphElements elements) throws IOException, BadRecord {
    GraphElements.Element element;
    do {
      element = elements.next();
    } while (element == GraphElements.Element.NODE);
    return element != GraphElements.Element.END;
  }

  /** A text that really is UTF-16 has been found out, and made UTF-8, by now. */
  private static Charset encodingOf(String head) throws BadRecord {
    Matcher declared = DECLARED.matcher(head);
    if (!declared.lookingAt() || declared.group(1).matches("(?i)utf-?(16|32).*")) {
      return UTF_8;
    }
    try {
      return Charset.forName(declared.group(1));
    } catch (IllegalArgumentException e) {
      throw new BadRecord(
          "its encoding " + Excerpts.quote(declared.group(1)) + " is not known; give --encoding");
    }
  }
}
