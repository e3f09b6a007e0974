package dev.linchpin.connectors.file;

import java.io.Serializable;

/**
 * A folder in which files keep arriving.
 *
 * @param interval between two looks at it, in milliseconds
 * @param idleTimeout how long with no new file until the wall clock closes event-time windows
 */
public record WatchedFolder(String folder, long interval, long idleTimeout)
    implements Serializable {}
