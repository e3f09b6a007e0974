package dev.linchpin.formats.container;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;

/** A file that can be read at any place, as one with its directory at the end must be. */
@FunctionalInterface
public interface Seekable {
  /** A new channel, at the file's start. */
  SeekableByteChannel open() throws IOException;
}
