package dev.linchpin.formats.reading;

import java.util.Locale;

/** The flags that say how to read an input. {@link ReadOptions} checks and parses their values. */
public enum ReadFlag {
  COLUMNS(
      "ROLE",
      Arity.LIST,
      "The columns by position: op, source, target, time, until, weight, graph, edge, a name for --where or --fields, or _ to skip one."),
  FIELDS(
      "ROLE=NAME",
      Arity.LIST,
      "Header names or JSON paths, such as source=user_id,target=friend.id. links.*.from reads each element of a list. dataset+id makes one id of two fields. edge=NAME gives edges ids; edge=@key takes the Kafka key."),
  WHERE(
      "CONDITION",
      Arity.REPEATED,
      "Keep the rows that pass, such as 'score>=0.9' or 'deleted_at='. Repeat it for \"and\"."),
  ID_SPACES(
      "NAME",
      Arity.LIST,
      "Prefixes for sources and targets whose ids can collide: with crm,shop the ids become crm:7 and shop:7."),
  IGNORE_IDS(
      "ID[,ID...]",
      Arity.REPEATED,
      "Ids that make no edge, such as undefined,0; or @FILE, with one on each line."),
  KEEP_IDS(
      "ID",
      Arity.LIST,
      "Ids that are real, though they look like placeholders; '*' stands for all."),
  IGNORE_COLUMNS("NAME", Arity.LIST, "Columns to ignore, even if they look meaningful."),
  OPS("WORD=OP", Arity.LIST, "Further op words, such as linked=add,unlinked=remove."),
  ASSUME(
      "WORD",
      Arity.LIST,
      "State what the records cannot show, such as fixed-ends. A run that stops names the word."),
  SEPARATOR(
      "CHAR", Arity.ONE, "A table's separator: one character, tab or space. Default: detected."),
  ENCODING(
      "NAME", Arity.ONE, "The text's encoding. Default: UTF-8, or what a byte-order mark says."),
  TIME_UNIT(
      "UNIT", Arity.ONE, "The unit of numeric times: d, s, ms, us or ns. Default: by their size."),
  TIME_FORMAT("PATTERN", Arity.ONE, "The pattern of written times, such as 'dd/MM/yyyy HH:mm'.");

  /** A flag has one value, or one for each of its uses, or a list with commas. */
  public enum Arity {
    ONE,
    REPEATED,
    LIST
  }

  public final String flag = "--" + name().toLowerCase(Locale.ROOT).replace('_', '-');
  public final String label;
  public final Arity arity;
  public final String help;

  ReadFlag(String label, Arity arity, String help) {
    this.label = label;
    this.arity = arity;
    this.help = help;
  }
}
