package dev.linchpin.job.rules;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import dev.linchpin.core.internal.Internal;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which package may use which, and what the public API may show. */
class ModuleRulesTest {
  /** The public classes that put a module's internals together, and are not used by them. */
  private static final Set<String> FACADES =
      Set.of("DynamicGraph", "ConcurrentGraph", "ChangeBatch", "Linchpin", "LinchpinTables");

  /** All the packages of other modules that each module uses. */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          core       | ''
          formats    | core core.internal.change
          report     | formats formats.container formats.reading
          flink      | core core.internal core.internal.analysis core.internal.assembly \
                       core.internal.change core.internal.cold core.internal.field \
                       core.internal.graph \
                       core.internal.option core.internal.shape core.internal.shard core.internal.table \
                       core.internal.util
          connectors | core core.internal.analysis core.internal.assembly \
                       core.internal.change core.internal.field core.internal.table \
                       core.internal.util formats formats.container \
                       formats.reading formats.schema flink flink.internal \
                       flink.internal.config flink.internal.failure flink.internal.input \
                       flink.internal.json flink.internal.output flink.internal.state \
                       flink.internal.wire
          sql        | core core.internal.analysis core.internal.assembly core.internal.change \
                       core.internal.cold core.internal.graph core.internal.option \
                       core.internal.table \
                       core.internal.util flink flink.internal.config flink.internal.failure \
                       flink.internal.operator flink.internal.output flink.internal.state \
                       flink.internal.stream flink.internal.wire
          savedstate | core core.internal.assembly core.internal.change core.internal.cold \
                       core.internal.util flink \
                       flink.internal.config flink.internal.failure flink.internal.operator \
                       flink.internal.order flink.internal.output flink.internal.routing \
                       flink.internal.state
          job        | core core.internal.analysis core.internal.assembly core.internal.change \
                       core.internal.cold core.internal.graph core.internal.table core.internal.util \
                       core.internal.option formats formats.reading formats.schema \
                       report savedstate flink \
                       flink.internal flink.internal.config flink.internal.failure \
                       flink.internal.json flink.internal.operator flink.internal.output \
                       flink.internal.wire connectors.console connectors.file \
                       connectors.file.applied connectors.json \
                       connectors.kafka connectors.kafka.sink connectors.kafka.source \
                       connectors.kafka.time connectors.sink connectors.source connectors.store
          """)
  void aModuleUsesOnlyThesePackagesOfItsSiblings(String module, String allowed) {
    Set<String> used = new TreeSet<>();
    for (JavaClass type : Shipped.CLASSES) {
      for (Dependency dependency : type.getDirectDependenciesFromSelf()) {
        JavaClass target = dependency.getTargetClass().getBaseComponentType();
        if (moduleOf(type).equals(module)
            && target.getName().startsWith("dev.linchpin.")
            && !moduleOf(target).equals(module)) {
          used.add(Shipped.shortPackage(target));
        }
      }
    }
    assertThat(used)
        .containsExactlyInAnyOrder(allowed.isEmpty() ? new String[0] : allowed.split("\\s+", -1));
  }

  /**
   * A public package holds both a facade, above the internals, and value types, below them; so each
   * facade counts as a package. A value type names its serializer only for Flink to find it.
   */
  @Test
  void noPackagesFormACycle() {
    SliceAssignment packages =
        new SliceAssignment() {
          @Override
          public SliceIdentifier getIdentifierOf(JavaClass type) {
            String name = Shipped.outermost(type).getSimpleName();
            if (!type.getName().startsWith("dev.linchpin.")) {
              return SliceIdentifier.ignore();
            }
            // Serialized questions name its class, so it cannot move next to Question.
            return SliceIdentifier.of(
                FACADES.contains(name)
                    ? name
                    : name.equals("QuestionKind") ? "flink" : Shipped.shortPackage(type));
          }

          @Override
          public String getDescription() {
            return "packages";
          }
        };
    slices()
        .assignedFrom(packages)
        .should()
        .beFreeOfCycles()
        .ignoreDependency(
            DescribedPredicate.alwaysTrue(),
            JavaClass.Predicates.assignableTo(
                    org.apache.flink.api.common.typeinfo.TypeInfoFactory.class)
                .or(JavaClass.Predicates.simpleName("AddedFieldKryoSerializer")))
        .check(Shipped.CLASSES);
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(
            Shipped.CLASSES.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates()
        .noneMatch(name -> name.matches(".*Tests?"));
  }

  @Test
  void theLibraryNeedsOnlyFastutil() {
    classes()
        .that()
        .resideInAPackage("dev.linchpin.core..")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "dev.linchpin.core..", "java..", "it.unimi.dsi.fastutil..", "org.jspecify..")
        .check(Shipped.CLASSES);
  }

  @Test
  void theReadersAndTheReportKnowNothingOfFlink() {
    noClasses()
        .that()
        .resideInAnyPackage("dev.linchpin.formats..", "dev.linchpin.report..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.flink..", "dev.linchpin.flink..")
        .check(Shipped.CLASSES);
  }

  @ParameterizedTest
  @CsvSource({
    "avro, org.apache.avro..",
    "protobuf, com.google.protobuf..",
    "protobuf, com.squareup..",
    "parquet, ..org.apache.parquet.."
  })
  void aFormatsLibraryStaysInItsPackage(String format, String library) {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.linchpin.formats." + format)
        .and()
        .haveNameNotMatching("dev\\.linchpin\\.job\\.export\\.(ParquetTable|SnappyPages).*")
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(Shipped.CLASSES);
  }

  @Test
  void onlyTheKafkaConnectorKnowsKafka() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.linchpin.connectors.kafka..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "org.apache.flink.connector.kafka..")
        .check(Shipped.CLASSES);
  }

  @Test
  void thePublicApiShowsNoInternalType() {
    Stream<JavaCodeUnit> api =
        Shipped.CLASSES.stream()
            .filter(type -> type.getPackageName().matches("dev\\.linchpin\\.(core|flink|sql)"))
            .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
            .flatMap(type -> type.getCodeUnits().stream())
            .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
            .filter(member -> !member.isAnnotatedWith(Internal.class));
    assertThat(api)
        .isNotEmpty()
        .noneMatch(
            member ->
                member.getAllInvolvedRawTypes().stream()
                    .anyMatch(type -> type.getPackageName().contains(".internal")));
  }

  @Test
  void everyPackageIsCheckedForNulls() {
    assertThat(Shipped.CLASSES.stream().map(JavaClass::getPackage).distinct())
        .allMatch(each -> each.isAnnotatedWith(NullMarked.class));
  }

  private static String moduleOf(JavaClass type) {
    return Shipped.shortPackage(type).split("\\.", -1)[0];
  }
}
