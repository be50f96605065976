import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;

/** DuckDB's command line for check-walk: runs the SQL on standard input through the JDBC driver. */
final class DuckDb {
  private DuckDb() {}

  public static void main(String[] words) throws Exception {
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duck.createStatement()) {
      statement.execute(new String(System.in.readAllBytes(), UTF_8));
    }
  }
}
