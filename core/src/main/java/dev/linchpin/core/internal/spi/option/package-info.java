/**
 * One path for options. An {@link dev.linchpin.core.internal.spi.option.Option} is declared once,
 * with its default, its check, its words and its help. The library's builder, the Flink API's
 * builder and the command line all fill {@link dev.linchpin.core.internal.spi.option.Options}, and
 * differ only in their {@link dev.linchpin.core.internal.spi.option.Wording}.
 */
@NullMarked
package dev.linchpin.core.internal.spi.option;

import org.jspecify.annotations.NullMarked;
