package dev.linchpin.sql.internal.rows;

import dev.linchpin.flink.internal.failure.FatalException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.logical.DecimalType;
import org.apache.flink.table.types.logical.LogicalType;
import org.jspecify.annotations.Nullable;

/**
 * The SQL type of a column of ids. Results have the type of the edges, so that they join.
 *
 * @param digits how many a decimal has, or the most that another kind of number can have
 */
public record IdType(Kind kind, int digits) implements Serializable {
  /** Each holds every value of those before it. */
  public enum Kind {
    TINYINT,
    SMALLINT,
    INT,
    BIGINT,
    DECIMAL,
    STRING
  }

  /** Null unless it is a string or a whole number. */
  static @Nullable IdType of(LogicalType type) {
    return switch (type.getTypeRoot()) {
      case TINYINT -> new IdType(Kind.TINYINT, 3);
      case SMALLINT -> new IdType(Kind.SMALLINT, 5);
      case INTEGER -> new IdType(Kind.INT, 10);
      case BIGINT -> new IdType(Kind.BIGINT, 19);
      case DECIMAL ->
          ((DecimalType) type).getScale() == 0
              ? new IdType(Kind.DECIMAL, ((DecimalType) type).getPrecision())
              : null;
      case CHAR, VARCHAR -> new IdType(Kind.STRING, 0);
      default -> null;
    };
  }

  /** The id of a value of any of these types. */
  static String text(Object value) {
    return value instanceof BigDecimal decimal ? decimal.toPlainString() : value.toString();
  }

  /** The type that holds the values of both. */
  IdType or(IdType other) {
    return new IdType(
        kind.compareTo(other.kind) < 0 ? other.kind : kind, Math.max(digits, other.digits));
  }

  DataType dataType() {
    return switch (kind) {
      case TINYINT -> DataTypes.TINYINT();
      case SMALLINT -> DataTypes.SMALLINT();
      case INT -> DataTypes.INT();
      case BIGINT -> DataTypes.BIGINT();
      case DECIMAL -> DataTypes.DECIMAL(digits, 0);
      case STRING -> DataTypes.STRING();
    };
  }

  /** The value of an id. Only state from a query with a wider type has one that does not fit. */
  Object value(String id) {
    try {
      return switch (kind) {
        case TINYINT -> Byte.valueOf(id);
        case SMALLINT -> Short.valueOf(id);
        case INT -> Integer.valueOf(id);
        case BIGINT -> Long.valueOf(id);
        case DECIMAL -> decimal(id);
        case STRING -> id;
      };
    } catch (NumberFormatException e) {
      throw new FatalException(
          "the saved state has the id '%s', which is no %s; give its column the type that it had"
              .formatted(id, dataType()),
          e);
    }
  }

  private BigDecimal decimal(String id) {
    BigDecimal decimal = new BigDecimal(new BigInteger(id));
    if (decimal.precision() > digits) {
      throw new NumberFormatException(id);
    }
    return decimal;
  }
}
