package dev.linchpin.job;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.linchpin.core.internal.Internal;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

/** Which module may use which, and what the public API may show. */
class ModuleRulesTest {
  private static final JavaClasses SHIPPED =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.linchpin");

  @Test
  void eachModuleUsesOnlyThoseBelowIt() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .ensureAllClassesAreContainedInArchitecture()
        .layer("core")
        .definedBy("dev.linchpin.core..")
        .layer("operators")
        .definedBy("dev.linchpin.flink..")
        .layer("connectors")
        .definedBy("dev.linchpin.connectors..")
        .layer("job")
        .definedBy("dev.linchpin.job..", "dev.linchpin.report..")
        .whereLayer("core")
        .mayNotAccessAnyLayer()
        .whereLayer("operators")
        .mayOnlyAccessLayers("core")
        .whereLayer("connectors")
        .mayOnlyAccessLayers("core", "operators")
        .check(SHIPPED);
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
        .check(SHIPPED);
  }

  @Test
  void theParsersKnowNothingOfFlink() {
    noClasses()
        .that()
        .resideInAPackage("dev.linchpin.connectors.format..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.flink..", "dev.linchpin.flink..")
        .check(SHIPPED);
  }

  @Test
  void onlyTheKafkaConnectorKnowsKafka() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.linchpin.connectors.kafka..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "org.apache.flink.connector.kafka..")
        .check(SHIPPED);
  }

  @Test
  void thePublicApiShowsNoInternalType() {
    Stream<JavaCodeUnit> api =
        SHIPPED.stream()
            .filter(type -> type.getPackageName().matches("dev\\.linchpin\\.(core|flink)"))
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
    assertThat(SHIPPED.stream().map(JavaClass::getPackage).distinct())
        .allMatch(each -> each.isAnnotatedWith(NullMarked.class));
  }
}
