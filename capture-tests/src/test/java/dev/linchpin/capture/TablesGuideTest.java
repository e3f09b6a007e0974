package dev.linchpin.capture;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.debezium.engine.ChangeEvent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the SQL of the manual as its pages have it, with only ports and paths changed. */
class TablesGuideTest {
  private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  private static final String GUIDE = "docs/guides/tables.md";
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  /** Each user, and the least user that PostgreSQL itself finds a chain of friends to. */
  private static final String TRUE_GROUPS =
      """
      with recursive links (a, b) as (
          select user_id, friend_id from friendships where status = 'accepted'
          union select friend_id, user_id from friendships where status = 'accepted'),
        reach (a, b) as (select a, a from links union select r.a, l.b from reach r join links l on r.b = l.a)
      select a || ' ' || min(b) from reach group by a order by a
      """;

  private static final String KEPT_GROUPS =
      "select user_id || ' ' || min(user_id) over (partition by group_id) from friend_groups order by user_id";

  @TempDir static Path folder;
  private static DemoBroker broker;

  @BeforeAll
  static void startTheBroker() throws Exception {
    Files.createDirectory(folder.resolve("bin"));
    for (String name : List.of("bin/linchpin", "examples")) {
      Files.createSymbolicLink(folder.resolve(name), ROOT.resolve(name));
    }
    broker = new DemoBroker(folder.resolve("broker.log"));
  }

  @AfterAll
  static void stopTheBroker() {
    if (broker != null) {
      broker.close();
    }
  }

  @Test
  void postgresHoldsTheGroupsOfItsOwnFriendships(@TempDir Path server) throws Exception {
    List<String> blocks = blocks(GUIDE, "From Debezium");
    Random random = new Random(1);
    try (Postgres database = new Postgres(server)) {
      database.execute(blocks.get(0));
      change(database, random, 60);
      database.execute("insert into friendships values (0, 1, 2, 'first')");
      Map<String, String> settings = Map.of("table.include.list", "public.friendships");
      try (Connector debezium = new Connector(database, "app", settings, this::publish);
          SqlSession sql = new SqlSession()) {
        debezium.recordsUpTo("first");
        broker.flush();
        sql.run(blocks.get(1).replace(":5432", ":" + database.port));
        for (int round = 0; round < 6; round++) {
          List<String> groups = database.query(TRUE_GROUPS);
          assertThat(groups).hasSizeGreaterThan(10);
          await(sql, () -> database.query(KEPT_GROUPS), groups);
          change(database, random, 80);
        }
        database.execute("delete from friendships");
        await(sql, () -> database.query(KEPT_GROUPS), List.of());
      }
    }
  }

  @Test
  void paymentsAreSummedByThePresentGroups() throws Exception {
    List<String> blocks = blocks(GUIDE, "A keyed topic");
    shell(blocks.get(0));
    try (SqlSession sql = new SqlSession()) {
      runAndAwaitTheRowsShown(sql, blocks.get(1));
      Callable<List<String>> sums =
          () -> sql.selected.stream().map(row -> row.replaceAll(".* |]", "")).sorted().toList();
      shell(blocks.get(2));
      await(sql, sums, List.of("75"));
    }
  }

  @Test
  void theReferenceShowsWhatItsQueryGives() throws Exception {
    try (SqlSession sql = new SqlSession()) {
      runAndAwaitTheRowsShown(sql, blocks("docs/tables.md", "Results as tables").get(0));
    }
  }

  /** The comments at the end of a script are the rows of its query. */
  private static void runAndAwaitTheRowsShown(SqlSession sql, String script) throws Exception {
    String[] parts = script.split("(?m)^-- ");
    sql.run(parts[0]);
    List<String> shown = Stream.of(parts).skip(1).map(row -> "[" + row.strip() + "]").toList();
    assertThat(shown).isNotEmpty();
    await(sql, () -> sql.selected.stream().sorted().toList(), shown);
  }

  /** Some inserts come twice, as they do when Debezium restarts. */
  private void publish(ChangeEvent<String, String> record) {
    boolean repeats =
        String.valueOf(record.value()).matches(".*\"user_id\":\\d*7,.*\"op\":\"c\".*");
    for (int times = repeats ? 2 : 1; times > 0; times--) {
      broker.send(record.destination(), record.key(), record.value());
    }
  }

  private static void change(Postgres database, Random random, int statements) throws Exception {
    for (int i = 0; i < statements; i++) {
      int user = random.nextInt(80);
      int friend = random.nextInt(80);
      String status = random.nextInt(4) == 0 ? "'pending'" : "'accepted'";
      database.execute(
          switch (random.nextInt(8)) {
            case 0, 1, 2 ->
                "insert into friendships (user_id, friend_id, status) values (%d, %d, %s)"
                    .formatted(user, friend, status);
            case 3, 4, 5 -> "delete from friendships where user_id = " + user;
            case 6 -> "update friendships set status = " + status + " where user_id = " + user;
            default -> "update friendships set friend_id = " + friend + " where user_id = " + user;
          });
    }
  }

  private static void await(SqlSession sql, Callable<List<String>> actual, List<String> expected)
      throws Exception {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    List<String> seen = actual.call();
    for (; !seen.equals(expected) && System.nanoTime() < deadline; seen = actual.call()) {
      sql.requireRunning();
      Thread.sleep(100);
    }
    assertThat(seen).isEqualTo(expected);
  }

  private static void shell(String command) throws Exception {
    Process process =
        new ProcessBuilder("bash", "-c", command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String said = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(said).isZero();
  }

  private static List<String> blocks(String page, String heading) throws Exception {
    String text = Files.readString(ROOT.resolve(page));
    String section = text.substring(text.indexOf("# " + heading)).split("\n## ", 2)[0];
    return Pattern.compile("(?s)```.+?\n(.*?)```")
        .matcher(section)
        .results()
        .map(block -> block.group(1))
        .map(code -> code.replace("127.0.0.1:9092", broker.address).replace("'sql/", "'../sql/"))
        .toList();
  }
}
