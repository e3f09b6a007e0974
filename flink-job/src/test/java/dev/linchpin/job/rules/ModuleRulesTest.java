package dev.linchpin.job.rules;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import dev.linchpin.core.internal.Internal;
import java.util.Set;
import java.util.stream.Collectors;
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

  private static final int MOST_FILES = 24;

  @Test
  void otherModulesUseTheCoreOnlyThroughItsPublicPackageAndSpi() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.linchpin.core..")
        .should()
        .dependOnClassesThat(
            resideInAPackage("dev.linchpin.core.internal.*..")
                .and(resideOutsideOfPackage("dev.linchpin.core.internal.spi..")))
        .check(ShippedClasses.CLASSES);
  }

  /** Each line names a package, and those that it must not use; all with their subpackages. */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          core.internal.algorithm | core.internal.storage core.internal.filter \
                                    core.internal.runtime core.internal.spi.sharding
          core.internal.adjacency | core.internal.algorithm core.internal.storage \
                                    core.internal.runtime core.internal.spi.sharding
          core.internal.runtime   | core.internal.storage.spill core.internal.storage.snapshot \
                                    core.internal.spi.sharding
          core.internal.storage   | core.internal.spi.sharding
          formats                 | core.internal.spi.sharding core.internal.spi.registry
          connectors              | core.internal.spi.sharding flink.internal.graph \
                                    flink.internal.window flink.internal.order \
                                    flink.internal.sharding
          flink.internal.graph    | core.internal.spi.sharding flink.internal.sharding
          flink.internal.window   | core.internal.spi.sharding flink.internal.sharding
          flink.internal.order    | core.internal.spi.sharding flink.internal.sharding
          flink.internal.state    | core.internal.spi.sharding flink.internal.sharding
          flink.internal.output   | core.internal.spi.sharding flink.internal.sharding
          sql                     | core.internal.spi.sharding flink.internal.sharding
          job                     | core.internal.spi.sharding flink.internal.state \
                                    flink.internal.order flink.internal.sharding
          """)
  void aPackageDoesNotUseThese(String from, String forbidden) {
    noClasses()
        .that()
        .resideInAPackage("dev.linchpin." + from + "..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            Stream.of(forbidden.split("\\s+", -1))
                .map(name -> "dev.linchpin." + name + "..")
                .toArray(String[]::new))
        .check(ShippedClasses.CLASSES);
  }

  @Test
  void noPackageHasTooManyFiles() {
    assertThat(
            ShippedClasses.CLASSES.stream()
                .filter(type -> type.isTopLevelClass() && !type.getName().endsWith("package-info"))
                .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting())))
        .allSatisfy((name, files) -> assertThat(files).as(name).isLessThanOrEqualTo(MOST_FILES));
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
            String name = ShippedClasses.outermost(type).getSimpleName();
            if (!type.getName().startsWith("dev.linchpin.")) {
              return SliceIdentifier.ignore();
            }
            // Serialized questions name its class, so it cannot move next to Question.
            return SliceIdentifier.of(
                FACADES.contains(name)
                    ? name
                    : name.equals("QuestionKind") ? "flink" : ShippedClasses.shortPackage(type));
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
                .or(JavaClass.Predicates.simpleNameEndingWith("KryoSerializer")))
        .check(ShippedClasses.CLASSES);
  }

  @Test
  void theLibraryNeedsOnlyFastutil() {
    classes()
        .that()
        .resideInAPackage("dev.linchpin.core..")
        .and()
        .resideOutsideOfPackage("dev.linchpin.core.internal.kryo")
        // It names its Kryo serializer in an annotation, which a JVM without Kryo ignores.
        .and()
        .doNotHaveSimpleName("Summary")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "dev.linchpin.core..", "java..", "it.unimi.dsi.fastutil..", "org.jspecify..")
        .check(ShippedClasses.CLASSES);
  }

  @Test
  void theReadersAndTheReportKnowNothingOfFlink() {
    noClasses()
        .that()
        .resideInAnyPackage("dev.linchpin.formats..", "dev.linchpin.report..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.flink..", "dev.linchpin.flink..")
        .check(ShippedClasses.CLASSES);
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
        .check(ShippedClasses.CLASSES);
  }

  @Test
  void onlyTheKafkaConnectorKnowsKafka() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.linchpin.connectors.kafka..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "org.apache.flink.connector.kafka..")
        .check(ShippedClasses.CLASSES);
  }

  @Test
  void thePublicApiShowsNoInternalType() {
    Stream<JavaCodeUnit> api =
        ShippedClasses.CLASSES.stream()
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
    assertThat(ShippedClasses.CLASSES.stream().map(JavaClass::getPackage).distinct())
        .allMatch(each -> each.isAnnotatedWith(NullMarked.class));
  }
}
