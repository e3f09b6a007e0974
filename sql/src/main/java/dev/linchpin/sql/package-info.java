/**
 * Linchpin's results as changing tables: functions for Flink SQL, and {@link
 * dev.linchpin.sql.LinchpinTables} for the Table API. Each takes a table of edges, in which a
 * vertex exists while a row names it, and a link while a row holds it.
 *
 * <pre>{@code
 * CREATE FUNCTION components AS 'dev.linchpin.sql.Components';
 * SELECT component, COUNT(*) FROM components(edges => TABLE friends) GROUP BY component;
 * }</pre>
 */
@NullMarked
package dev.linchpin.sql;

import org.jspecify.annotations.NullMarked;
