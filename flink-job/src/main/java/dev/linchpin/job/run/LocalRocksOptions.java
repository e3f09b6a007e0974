package dev.linchpin.job.run;

import java.util.Collection;
import org.apache.flink.state.rocksdb.RocksDBOptionsFactory;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.DBOptions;
import org.rocksdb.DataBlockIndexType;

/** What Flink's own options cannot say of RocksDB, for the look-ups of spilled components. */
public final class LocalRocksOptions implements RocksDBOptionsFactory {
  private static final long serialVersionUID = 1;
  private static final int LEVEL_RATIO = 5;

  /** For Flink, which makes it by its name. */
  public LocalRocksOptions() {}

  @Override
  public DBOptions createDBOptions(DBOptions options, Collection<AutoCloseable> toClose) {
    return options;
  }

  @Override
  public ColumnFamilyOptions createColumnOptions(
      ColumnFamilyOptions options, Collection<AutoCloseable> toClose) {
    if (options.tableFormatConfig() instanceof BlockBasedTableConfig tables) {
      options.setTableFormatConfig(
          tables.setDataBlockIndexType(DataBlockIndexType.kDataBlockBinaryAndHash));
    }
    // The graph has a filter of its own, so most keys are found. The last level, with most
    // of them, then needs none. Levels that are closer in size are rewritten less often.
    return options.setOptimizeFiltersForHits(true).setMaxBytesForLevelMultiplier(LEVEL_RATIO);
  }
}
