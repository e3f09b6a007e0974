"""Writes the files beside it, each with the 300 rows that WrittenFilesTest expects.

Needs pandas, pyarrow, fastparquet, fastavro and pyspark. Run it in this folder.
"""

import glob
import shutil
import tempfile

import fastavro
import pandas
from pyspark.sql import SparkSession

rows = range(300)
table = pandas.DataFrame(
    {
        "op": ["remove" if i % 7 == 0 else "add" for i in rows],
        "source": [i * i for i in rows],
        "target": [f"p\u00e9{i % 50}" for i in rows],
        "weight": [None if i % 5 == 0 else i / 8 for i in rows],
        "time": pandas.to_datetime([1_700_000_000_000 + 1001 * i for i in rows], unit="ms"),
    }
)

table.to_parquet("pandas.parquet", row_group_size=200)
table.astype({"time": "datetime64[ns]", "source": "float64", "op": "category"}).to_parquet(
    "pandas-nanos-brotli.parquet", compression="brotli", data_page_size=64, write_batch_size=64
)
table.to_parquet(
    "pandas-v2-deltas.parquet",
    compression="zstd",
    data_page_version="2.0",
    use_dictionary=False,
    write_page_checksum=True,
    column_encoding={
        "op": "DELTA_LENGTH_BYTE_ARRAY",
        "source": "DELTA_BINARY_PACKED",
        "target": "DELTA_BYTE_ARRAY",
        "weight": "BYTE_STREAM_SPLIT",
    },
)
table.astype({"op": object, "target": object}).to_parquet(
    "fastparquet.parquet", engine="fastparquet", compression="gzip"
)

records = table.astype(object).where(table.notna(), None).to_dict("records")
for record in records:
    record["time"] = record["time"].tz_localize("UTC").to_pydatetime()
types = ["string", "long", "string", ["null", "double"], {"type": "long", "logicalType": "timestamp-micros"}]
schema = {"type": "record", "name": "Edge", "fields": [{"name": n, "type": t} for n, t in zip(table, types)]}
with open("fastavro.avro", "wb") as out:
    fastavro.writer(out, schema, records, codec="deflate", sync_interval=2000)

spark = (
    SparkSession.builder.master("local[1]")
    .config("spark.driver.host", "127.0.0.1")
    .config("spark.ui.enabled", "false")
    .getOrCreate()
)
frame = spark.createDataFrame(records, "op string, source long, target string, weight double, time timestamp")
for name, options in {
    "spark-int96": {},
    "spark-v2-lz4": {"compression": "lz4", "parquet.writer.version": "v2"},
}.items():
    with tempfile.TemporaryDirectory() as folder:
        frame.write.options(**options).parquet(folder, mode="overwrite")
        shutil.copy(glob.glob(folder + "/part-*")[0], name + ".parquet")
