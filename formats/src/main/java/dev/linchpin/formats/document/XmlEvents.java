package dev.linchpin.formats.document;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.linchpin.formats.reading.BadRecord;
import dev.linchpin.formats.reading.Excerpts;
import dev.linchpin.formats.reading.InputException;
import dev.linchpin.formats.reading.Limits;
import java.io.ByteArrayInputStream;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.SequenceInputStream;
import java.nio.charset.CharacterCodingException;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * The events of an XML text, in bounded memory. No DTD is read, so no entity is ever defined, and
 * nothing outside the text is loaded.
 */
final class XmlEvents {
  private static final String QUOTED = "\\s++(?:\"[^\"]*+\"|'[^']*+')";
  private static final Pattern OUTSIDE_DTD =
      Pattern.compile(
          "(<!DOCTYPE\\s++[\\w:]++\\s++)((?:SYSTEM|PUBLIC" + QUOTED + ")" + QUOTED + ")");

  private final XMLStreamReader xml;
  private final Set<String> names = new HashSet<>();
  // The parser holds a tag or a comment whole, so it is given only so much for one event.
  private long charsSinceEvent;
  // The number of open elements, the current one included.
  int depth;

  XmlEvents(InputStream in) throws IOException, BadRecord {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    // Newer JDKs would count every &amp; of a large file against these.
    factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
    factory.setProperty("jdk.xml.cdataChunkSize", Limits.SAMPLE_BYTES);
    try {
      xml =
          factory.createXMLStreamReader(
              bounded(new InputStreamReader(withoutOutsideDtd(in), UTF_8.newDecoder())));
    } catch (XMLStreamException e) {
      throw invalid(e);
    }
  }

  /** Moves to the next event, and returns its kind of {@link XMLStreamConstants}. */
  int next() throws IOException, BadRecord {
    charsSinceEvent = 0;
    int event;
    try {
      event = xml.next();
    } catch (XMLStreamException | RuntimeException e) {
      throw invalid(e);
    }
    if (event == XMLStreamConstants.START_ELEMENT) {
      enter();
    } else if (event == XMLStreamConstants.END_ELEMENT) {
      depth--;
    } else if (event == XMLStreamConstants.ENTITY_REFERENCE) {
      throw BadRecord.ofFile("the XML uses an entity of its own, and those are never loaded");
    } else if (event == XMLStreamConstants.PROCESSING_INSTRUCTION) {
      note(xml.getPITarget());
    }
    return event;
  }

  /** Moves to the next child of the element at this depth; false at that element's end. */
  boolean nextChild(int parentDepth) throws IOException, BadRecord {
    while (depth >= parentDepth) {
      if (next() == XMLStreamConstants.START_ELEMENT && depth == parentDepth + 1) {
        return true;
      }
    }
    return false;
  }

  /** Reads to the current element's end, and returns the start of its own text. */
  String readText(int mostChars) throws IOException, BadRecord {
    StringBuilder text = new StringBuilder();
    for (int own = depth; depth >= own; ) {
      int event = next();
      if (depth == own
          && (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA)) {
        int length = Math.min(xml.getTextLength(), mostChars - text.length());
        text.append(xml.getTextCharacters(), xml.getTextStart(), length);
      }
    }
    return text.toString();
  }

  String name() {
    return xml.getLocalName();
  }

  /** Empty if the current element has none. */
  String attribute(String name) {
    return Objects.toString(xml.getAttributeValue("", name), "");
  }

  long line() {
    return Math.max(1, xml.getLocation().getLineNumber());
  }

  private void enter() throws BadRecord {
    BadRecord.failFileIf(
        ++depth > Limits.DEPTH, "the XML is nested past " + Limits.DEPTH + " levels");
    note(xml.getLocalName());
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      note(xml.getAttributeLocalName(i));
    }
    for (int i = 0; i < xml.getNamespaceCount(); i++) {
      note(xml.getNamespacePrefix(i));
      note(xml.getNamespaceURI(i));
    }
  }

  /** The parser keeps every name that it has seen. */
  private void note(@Nullable String name) throws BadRecord {
    if (name != null && names.add(name) && names.size() > Limits.FIELDS) {
      throw BadRecord.ofFile("the XML has more than " + Limits.FIELDS + " different names");
    }
  }

  /** While a DTD is named, the parser drops an unknown entity from an attribute in silence. */
  private static InputStream withoutOutsideDtd(InputStream in) throws IOException {
    String head = new String(in.readNBytes(Limits.SAMPLE_BYTES), ISO_8859_1);
    String blanked =
        OUTSIDE_DTD.matcher(head).replaceFirst(dtd -> "$1" + dtd.group(2).replaceAll("\\S", " "));
    return new SequenceInputStream(new ByteArrayInputStream(blanked.getBytes(ISO_8859_1)), in);
  }

  private Reader bounded(Reader text) {
    return new FilterReader(text) {
      @Override
      public int read(char[] chars, int offset, int length) throws IOException {
        if (isOverlong()) {
          throw new IOException();
        }
        int count = super.read(chars, offset, length);
        charsSinceEvent += count;
        if (count < 0 && depth == 0 && names.isEmpty()) {
          // At an end inside a DOCTYPE, the JDK 17 parser would print a stack trace.
          throw new IOException("it ends before its first element");
        }
        return count;
      }
    };
  }

  private boolean isOverlong() {
    return charsSinceEvent > Limits.RECORD_BYTES + Limits.SAMPLE_BYTES;
  }

  private BadRecord invalid(Exception e) throws IOException {
    Throwable cause = e instanceof XMLStreamException own ? own.getNestedException() : null;
    InputException.rethrowIfOfStore(cause);
    if (isOverlong()) {
      return BadRecord.ofFile("an XML tag or comment is longer than 1 MiB");
    }
    if (cause instanceof CharacterCodingException) {
      return BadRecord.ofFile("the XML is not UTF-8; name its encoding with --encoding");
    }
    String detail = String.valueOf(e.getMessage()).replaceFirst("(?s).*?Message: ", "");
    // What follows a stray ampersand is a part of a value.
    detail = detail.replaceAll("(?i)(entity|reference) \"[^\"]*\"", "$1");
    return BadRecord.ofFile("not valid XML: %s", Excerpts.cut(detail, 200));
  }
}
