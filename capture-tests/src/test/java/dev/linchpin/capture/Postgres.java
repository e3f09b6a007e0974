package dev.linchpin.capture;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A new PostgreSQL server on loopback, with logical decoding. */
final class Postgres implements AutoCloseable {
  static final String USER = "linchpin";

  private static final Path DEBIAN = Path.of("/usr/lib/postgresql");
  private static final boolean AS_ROOT = System.getProperty("user.name").equals("root");

  final int port;

  private final Path folder;
  private final Connection connection;

  Postgres(Path folder) throws Exception {
    this.folder = folder;
    if (AS_ROOT) {
      Files.setOwner(
          folder,
          folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("postgres"));
    }
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    run(
        "initdb",
        "--pgdata=data",
        "--auth=trust",
        "--encoding=UTF8",
        "--no-locale",
        "--no-sync",
        "--username=" + USER);
    String settings =
        "-c listen_addresses=127.0.0.1 -c port=%d -c unix_socket_directories= -c wal_level=logical -c fsync=off"
            .formatted(port);
    run("pg_ctl", "start", "--pgdata=data", "--log=server.log", "--options=" + settings);
    connection =
        DriverManager.getConnection(
            "jdbc:postgresql://127.0.0.1:%d/postgres".formatted(port), USER, "");
  }

  void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /** The first column of each row. */
  List<String> query(String sql) throws SQLException {
    List<String> values = new ArrayList<>();
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      while (rows.next()) {
        values.add(rows.getString(1));
      }
    }
    return values;
  }

  @Override
  public void close() throws IOException, SQLException {
    try (connection) {
      run("pg_ctl", "stop", "--pgdata=data", "--mode=immediate");
    }
  }

  private void run(String program, String... arguments) throws IOException {
    // The server refuses to run as root.
    List<String> command =
        new ArrayList<>(AS_ROOT ? List.of("runuser", "-u", "postgres", "--") : List.of());
    command.add(find(program));
    command.addAll(List.of(arguments));
    Process process =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    String said = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.onExit().join().exitValue()).as(said).isZero();
  }

  /** Debian keeps the server's programs off the path. */
  private static String find(String program) throws IOException {
    if (!Files.isDirectory(DEBIAN)) {
      return program;
    }
    try (Stream<Path> versions = Files.list(DEBIAN)) {
      return versions
          .map(version -> version.resolve("bin/" + program))
          .filter(Files::exists)
          .map(Path::toString)
          .max(Comparator.naturalOrder())
          .orElse(program);
    }
  }
}
