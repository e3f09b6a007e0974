/**
 * One description of a value's fields, for every form that it is written in.
 *
 * <pre>{@code
 * Shape.of(Part.class, Part::new,
 *     new Field<>("id", FieldType.LONG, Part::id),
 *     new Field<>("size", FieldType.INT, Part::size))
 * }</pre>
 *
 * <p>With that, a part is {@code {"id":3,"size":6}} in JSON, two cells of a row, and twelve bytes
 * in a savepoint, from which it is read back. Each form is a {@link
 * dev.linchpin.core.internal.spi.schema.FieldWriter} that knows no particular value.
 */
@NullMarked
package dev.linchpin.core.internal.spi.schema;

import org.jspecify.annotations.NullMarked;
