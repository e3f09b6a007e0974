package dev.linchpin.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.linchpin.formats.testkit.Flags;
import dev.linchpin.formats.testkit.ReadResult;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/**
 * A random table's history is written in each way that loaders and databases write one. After each
 * statement, the reader's changes must have made the links of the table's rows.
 */
class ChangeLogModelTest {
  /** How a row that comes, one that goes, and the two halves of an update are written. */
  private record Form(String header, String insert, String delete, String before, String after) {
    Form(String header, String insert, String delete) {
      this(header, insert, delete, delete, insert);
    }
  }

  private static final List<Form> FORMS =
      List.of(
          new Form("op,id,src,dst", "+I,#,<,>", "-D,#,<,>", "-U,#,<,>", "+U,#,<,>"),
          new Form(
              "id,src,dst,_change_type",
              "#,<,>,insert",
              "#,<,>,delete",
              "#,<,>,update_preimage",
              "#,<,>,update_postimage"),
          new Form("__$operation,id,src,dst", "2,#,<,>", "1,#,<,>", "3,#,<,>", "4,#,<,>"),
          new Form("id;src;dst;_fivetran_deleted", "#;<;>;FALSE", "#;<;>;TRUE"),
          new Form("id\tsrc\tdst\tdeleted_at", "#\t<\t>\t", "#\t<\t>\t2024-03-15 10:00"),
          new Form("", "I,<,>", "D,<,>"),
          new Form(
              "",
              "{'id':#,'src':'<','dst':'>','x_op':'i'}",
              "{'id':#,'src':'<','dst':'>','x_op':'d'}"),
          new Form(
              "",
              "{'data':{'id':#,'src':'<','dst':'>'},'meta':{'operation':'load'}}",
              "{'data':{'id':#,'src':'<','dst':'>'},'meta':{'operation':'delete'}}"),
          new Form(
              "",
              "{'before':null,'after':{'id':#,'src':'<','dst':'>'}}",
              "{'before':{'id':#,'src':'<','dst':'>'}}"));

  @Property(tries = 75)
  void theLinksAreThoseOfTheRows(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Form form = FORMS.get(random.nextInt(FORMS.size()));
    boolean ids = form.insert().contains("#") && random.nextBoolean();
    boolean topic = form.header().isEmpty() && random.nextBoolean();
    String folder = !topic && random.nextBoolean() ? "graph=north/" : "";
    String flags =
        "directed"
            + (ids ? "; fields edge=" + (form.insert().contains("data") ? "data.id" : "id") : "")
            + (random.nextBoolean() ? "; parallel-edges" : "");

    Map<Integer, String> table = new HashMap<>();
    List<String> lines = new ArrayList<>();
    Map<Integer, Set<String>> expected = new HashMap<>();
    for (int statements = 1 + random.nextInt(random.nextInt(10) == 0 ? 1500 : 40);
        statements > 0;
        statements--) {
      int id = 1 + random.nextInt(12);
      String link = "v" + random.nextInt(6) + ">w" + random.nextInt(6);
      String old = table.remove(id);
      boolean stays = !table.containsValue(link) && (old == null || random.nextBoolean());
      if (old != null) {
        lines.add(line(stays ? form.before() : form.delete(), id, old));
      }
      if (stays) {
        lines.add(line(old != null ? form.after() : form.insert(), id, link));
        table.put(id, link);
      }
      expected.put(lines.size(), Set.copyOf(table.values()));
    }

    String text = (form.header().isEmpty() ? "" : form.header() + "\n") + String.join("\n", lines);
    ReadResult read =
        topic
            ? ReadResult.values(Flags.of(flags), 0, lines)
            : ReadResult.of(
                Inputs.open(
                    folder + "in",
                    new ByteArrayInputStream(text.getBytes(UTF_8)),
                    null,
                    Flags.of(flags)));
    assertThat(read.rejections).isEmpty();
    assertThat(read.columns).containsOnlyKeys(folder.isEmpty() ? "default" : "north");
    assertThat(read.changes).hasSameSizeAs(lines);
    Map<String, String> links = new HashMap<>();
    for (int i = 0; i < lines.size(); i++) {
      String[] change = read.changes.get(i).replace("/north", "").split("#", -1);
      String key = ids ? change[1] : change[0].substring(1);
      links.compute(
          key, (unused, was) -> change[0].startsWith("+") ? change[0].substring(1) : null);
      if (expected.containsKey(i + 1)) {
        assertThat(links.values())
            .as("seed %d, line %d", seed, i + 1)
            .containsExactlyInAnyOrderElementsOf(expected.get(i + 1));
      }
    }
  }

  private static String line(String form, int id, String link) {
    return form.replace("#", "" + id)
        .replace("<", link.substring(0, 2))
        .replace(">", link.substring(3))
        .replace('\'', '"');
  }
}
