package dev.linchpin.formats.container;

import java.util.Arrays;
import java.util.Set;
import java.util.regex.Pattern;

/** The kinds of file that their first bytes give away. */
enum Signature {
  GZIP("gzip", "1f8b"),
  BZIP2("bzip2", "425a683.314159265359", "425a683.177245385090"),
  XZ("xz", "fd377a585a00"),
  ZSTD("zstd", "28b52ffd", "5.2a4d18"),
  ZIP("zip", "504b0304", "504b0506", "504b0708"),
  TAR("tar", ".{514}7573746172(00|202000)"),
  WORKBOOK("an Excel workbook or another Office file; save the sheet as CSV", "d0cf11e0"),
  PARQUET("a Parquet file", "5041523115"),
  AVRO("an Avro file", "4f626a01"),
  SQLITE("an SQLite database; export the table as CSV", "53514c69746520666f726d6174203300"),
  PDF("a PDF document, not a list of edges", "255044462d3.2e"),
  IMAGE("an image, not a list of edges", "89504e47", "ffd8ff"),
  OTHER_ARCHIVE("a 7z, RAR or LZ4 archive; unpack it first", "377abcaf", "526172211a", "04224d18"),
  PLAIN("plain");

  static final int LENGTH = 265;
  static final Set<Signature> CONTAINERS = Set.of(GZIP, BZIP2, XZ, ZSTD, ZIP, TAR);

  private final String description;
  private final Pattern hex;

  Signature(String description, String... starts) {
    this.description = description;
    this.hex = Pattern.compile(String.join("|", starts));
  }

  static Signature of(String digits) {
    return Arrays.stream(values())
        .filter(signature -> signature.hex.matcher(digits).lookingAt())
        .findFirst()
        .orElse(PLAIN);
  }

  String description() {
    return description;
  }
}
