/**
 * What an analysis is made of. {@link dev.linchpin.core.internal.analysis.AnalysisDefinition} says
 * all that the rest of Linchpin knows about one.
 */
@NullMarked
package dev.linchpin.core.internal.analysis;

import org.jspecify.annotations.NullMarked;
