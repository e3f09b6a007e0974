package dev.linchpin.connectors.kafka.sink;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.apache.flink.api.common.operators.MailboxExecutor;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.util.function.ThrowingRunnable;
import org.apache.kafka.clients.producer.RecordMetadata;

/**
 * The connector's writer learns of checkpoints, and reports its sends, only through its context.
 */
final class WriterContexts {
  private WriterContexts() {}

  /**
   * The context, with callbacks for the sends and the failures.
   *
   * @param startsAfter the checkpoint that the job starts from. Flink does not tell a sink that is
   *     new to the saved state, which would then take its first transaction for an old one, and
   *     register a transactional id for every checkpoint that the job ever had.
   * @param explain gives what to throw for a failure that the writer reports through the mailbox
   */
  static WriterInitContext observed(
      WriterInitContext context,
      long startsAfter,
      Consumer<RecordMetadata> sent,
      UnaryOperator<Exception> explain) {
    MailboxExecutor mailbox = new Mailbox(context.getMailboxExecutor(), explain);
    return (WriterInitContext)
        Proxy.newProxyInstance(
            WriterContexts.class.getClassLoader(),
            new Class<?>[] {WriterInitContext.class},
            (proxy, method, arguments) -> {
              try {
                return switch (method.getName()) {
                  case "metadataConsumer" -> Optional.of(sent);
                  case "getMailboxExecutor" -> mailbox;
                  case "getRestoredCheckpointId" ->
                      context.getRestoredCheckpointId().isPresent() || startsAfter == 0
                          ? context.getRestoredCheckpointId()
                          : OptionalLong.of(startsAfter);
                  default -> method.invoke(context, arguments);
                };
              } catch (InvocationTargetException e) {
                throw e.getTargetException();
              }
            });
  }

  private record Mailbox(MailboxExecutor real, UnaryOperator<Exception> explain)
      implements MailboxExecutor {
    @Override
    public void execute(
        MailOptions options,
        ThrowingRunnable<? extends Exception> mail,
        String format,
        Object... arguments) {
      ThrowingRunnable<Exception> explained =
          () -> {
            try {
              mail.run();
            } catch (Exception e) {
              throw explain.apply(e);
            }
          };
      real.execute(options, explained, format, arguments);
    }

    @Override
    public void yield() throws InterruptedException {
      real.yield();
    }

    @Override
    public boolean tryYield() {
      return real.tryYield();
    }

    @Override
    public boolean shouldInterrupt() {
      return real.shouldInterrupt();
    }
  }
}
