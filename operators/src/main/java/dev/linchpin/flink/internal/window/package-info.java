/**
 * From changes to windows. In a keyed {@code WindowOperator}, the {@code ChangeFilter} rejects
 * those that are too late, and the {@code WindowScheduler} gives each other one a window, and says
 * when that is due.
 */
@NullMarked
package dev.linchpin.flink.internal.window;

import org.jspecify.annotations.NullMarked;
