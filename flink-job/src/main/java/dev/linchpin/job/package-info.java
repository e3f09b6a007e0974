/** The command line. Its flags and its output are public; its classes are not. */
@NullMarked
package dev.linchpin.job;

import org.jspecify.annotations.NullMarked;
