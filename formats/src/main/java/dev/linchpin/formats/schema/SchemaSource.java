package dev.linchpin.formats.schema;

import java.io.Serializable;

/** Where the schemas of a topic's records come from. */
public sealed interface SchemaSource extends Serializable permits RegistryAccess, SchemaText {}
