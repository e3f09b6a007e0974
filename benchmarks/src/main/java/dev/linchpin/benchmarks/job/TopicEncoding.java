package dev.linchpin.benchmarks.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.CodedOutputStream;
import com.sun.net.httpserver.HttpServer;
import dev.linchpin.benchmarks.workload.Ids;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;

/** The ways to write a change as a topic's record. The binary ones have Confluent's framing. */
enum TopicEncoding {
  JSON,
  AVRO,
  PROTOBUF;

  /** Dense ids are numbers, and any other is text. */
  byte[] encode(ChangeStream stream, int row, Ids ids) throws IOException {
    boolean numbers = ids == Ids.DENSE;
    String[] ends = stream.ends(row, ids);
    if (this == JSON) {
      String quote = numbers ? "" : "\"";
      return ("{\"op\":\""
              + stream.op(row)
              + "\",\"source\":"
              + quote
              + ends[0]
              + quote
              + ",\"target\":"
              + quote
              + ends[1]
              + quote
              + "}")
          .getBytes(UTF_8);
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write(new byte[] {0, 0, 0, 0, (byte) schemaId(numbers)});
    if (this == AVRO) {
      BinaryEncoder out = EncoderFactory.get().directBinaryEncoder(bytes, null);
      out.writeString(stream.op(row));
      for (String end : ends) {
        if (numbers) {
          out.writeLong(Long.parseLong(end));
        } else {
          out.writeString(end);
        }
      }
    } else {
      bytes.write(0);
      CodedOutputStream out = CodedOutputStream.newInstance(bytes, 128);
      out.writeString(1, stream.op(row));
      for (int i = 0; i < ends.length; i++) {
        if (numbers) {
          out.writeInt64(2 + i, Long.parseLong(ends[i]));
        } else {
          out.writeString(2 + i, ends[i]);
        }
      }
      out.flush();
    }
    return bytes.toByteArray();
  }

  /** Serves the schemas on loopback, as a registry does. */
  static HttpServer startRegistry() throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    for (TopicEncoding encoding : List.of(AVRO, PROTOBUF)) {
      for (boolean numbers : List.of(true, false)) {
        byte[] answer =
            "{\"schemaType\":\"%s\",\"schema\":\"%s\"}"
                .formatted(encoding, encoding.schema(numbers).replace("'", "\\\""))
                .getBytes(UTF_8);
        server.createContext(
            "/schemas/ids/" + encoding.schemaId(numbers),
            exchange -> {
              exchange.sendResponseHeaders(200, answer.length);
              exchange.getResponseBody().write(answer);
              exchange.close();
            });
      }
    }
    server.start();
    return server;
  }

  private int schemaId(boolean numbers) {
    return (this == AVRO ? 1 : 3) + (numbers ? 0 : 1);
  }

  private String schema(boolean numbers) {
    return this == AVRO
        ? "{'type':'record','name':'Change','fields':[{'name':'op','type':'string'},{'name':'source','type':'%1$s'},{'name':'target','type':'%1$s'}]}"
            .formatted(numbers ? "long" : "string")
        : "syntax = 'proto3'; message Change { string op = 1; %1$s source = 2; %1$s target = 3; }"
            .formatted(numbers ? "int64" : "string");
  }
}
