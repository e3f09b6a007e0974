package dev.linchpin.job.run;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.runtime.io.network.netty.InboundChannelHandlerFactory;
import org.apache.flink.runtime.rest.handler.util.HandlerUtils;
import org.apache.flink.runtime.rest.messages.ErrorResponseBody;
import org.apache.flink.shaded.netty4.io.netty.buffer.ByteBuf;
import org.apache.flink.shaded.netty4.io.netty.buffer.ByteBufUtil;
import org.apache.flink.shaded.netty4.io.netty.buffer.Unpooled;
import org.apache.flink.shaded.netty4.io.netty.channel.ChannelDuplexHandler;
import org.apache.flink.shaded.netty4.io.netty.channel.ChannelHandler;
import org.apache.flink.shaded.netty4.io.netty.channel.ChannelHandlerContext;
import org.apache.flink.shaded.netty4.io.netty.channel.ChannelPromise;
import org.apache.flink.shaded.netty4.io.netty.handler.codec.http.FullHttpResponse;
import org.apache.flink.shaded.netty4.io.netty.handler.codec.http.HttpMethod;
import org.apache.flink.shaded.netty4.io.netty.handler.codec.http.HttpRequest;
import org.apache.flink.shaded.netty4.io.netty.handler.codec.http.HttpResponse;
import org.apache.flink.shaded.netty4.io.netty.handler.codec.http.HttpResponseStatus;
import org.apache.flink.shaded.netty4.io.netty.handler.codec.http.HttpUtil;
import org.apache.flink.shaded.netty4.io.netty.util.ReferenceCountUtil;
import org.jspecify.annotations.Nullable;

/**
 * Guards one connection to the {@link Dashboard}. It lets in only a GET with the token, for a
 * loopback name and from no other origin. It hides secrets in the answers, since an exception can
 * quote a setting.
 */
public final class DashboardGuard extends ChannelDuplexHandler {
  private static final Pattern LOOPBACK = Pattern.compile("(127\\.0\\.0\\.1|localhost)(:\\d+)?");
  private static final JsonFactory JSON = new JsonFactory();

  /** Flink finds it as a service. It leaves a real cluster's endpoint as it is. */
  public static final class Factory implements InboundChannelHandlerFactory {
    /** For the service loader. */
    public Factory() {}

    @Override
    public int priority() {
      return Integer.MAX_VALUE;
    }

    @Override
    public Optional<ChannelHandler> createHandler(
        Configuration settings, Map<String, String> responseHeaders) {
      return settings instanceof Dashboard.EndpointSettings own && own.dashboard != null
          ? Optional.of(new DashboardGuard(own.dashboard))
          : Optional.empty();
    }
  }

  /** Flink writes an answer's head, and then its JSON in one buffer, whose length may change. */
  private record Head(HttpResponse response, ChannelPromise promise) {}

  private final Dashboard dashboard;
  private @Nullable Head waiting;

  private DashboardGuard(Dashboard dashboard) {
    this.dashboard = dashboard;
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object message) {
    if (!(message instanceof HttpRequest request)) {
      ReferenceCountUtil.release(message);
      return;
    }
    String refusal = refusal(request);
    if (refusal == null) {
      context.fireChannelRead(request.setUri(request.uri().substring(start().length() - 1)));
      return;
    }
    ReferenceCountUtil.release(request);
    var unused =
        HandlerUtils.sendErrorResponse(
            context,
            /* keepAlive= */ false,
            new ErrorResponseBody(refusal),
            HttpResponseStatus.FORBIDDEN,
            Map.of());
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Each is the promise that was passed in.
  public void write(ChannelHandlerContext context, Object message, ChannelPromise promise)
      throws IOException {
    if (message instanceof HttpResponse response) {
      response.headers().remove("Access-Control-Allow-Origin");
      response.headers().set("Referrer-Policy", "no-referrer");
      if (!(response instanceof FullHttpResponse)) {
        waiting = new Head(response, promise);
        return;
      }
    }
    Object passed = message;
    Head head = waiting;
    if (head != null) {
      waiting = null;
      if (message instanceof ByteBuf json) {
        byte[] bytes = ByteBufUtil.getBytes(json);
        json.release();
        byte[] shown = hideSecrets(bytes);
        HttpUtil.setContentLength(head.response(), shown.length);
        passed = Unpooled.wrappedBuffer(shown);
      }
      context.write(head.response(), head.promise());
    }
    context.write(passed, promise);
  }

  private @Nullable String refusal(HttpRequest request) {
    String host = request.headers().get("Host", "");
    String origin = request.headers().get("Origin");
    if (!LOOPBACK.matcher(host).matches()
        || (origin != null && !origin.replaceFirst("^https?://", "").equals(host))) {
      return "The dashboard answers only its own pages, at 127.0.0.1 or localhost.";
    }
    String given = request.uri().substring(0, Math.min(start().length(), request.uri().length()));
    if (!MessageDigest.isEqual(
        start().getBytes(StandardCharsets.UTF_8), given.getBytes(StandardCharsets.UTF_8))) {
      return "Open the whole address that the run printed.";
    }
    return request.method().equals(HttpMethod.GET)
        ? null
        : "The dashboard changes nothing. Stop the run with Ctrl-C or SIGTERM.";
  }

  private String start() {
    return "/" + dashboard.token() + "/";
  }

  private byte[] hideSecrets(byte[] json) throws IOException {
    ByteArrayOutputStream shown = new ByteArrayOutputStream();
    try (JsonParser in = JSON.createParser(json);
        JsonGenerator out = JSON.createGenerator(shown)) {
      for (JsonToken token = in.nextToken(); token != null; token = in.nextToken()) {
        if (token == JsonToken.VALUE_STRING) {
          out.writeString(dashboard.secrets().hideIn(in.getText()));
        } else {
          out.copyCurrentEventExact(in);
        }
      }
    }
    return shown.toByteArray();
  }
}
