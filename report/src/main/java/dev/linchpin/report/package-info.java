/**
 * Draws a run from its events, as one HTML file.
 *
 * <p>The events are read twice. {@code EventStatistics} counts each graph's windows, so that the
 * summary can be spread evenly over the run. {@code GraphTimeline} then replays a graph's events
 * and, at the chosen windows, takes a {@code Frame}: the heaviest part of the block-cut forest,
 * with the rest folded into it. {@code Page} writes the timelines as JSON beside the script that
 * draws them.
 */
@NullMarked
package dev.linchpin.report;

import org.jspecify.annotations.NullMarked;
