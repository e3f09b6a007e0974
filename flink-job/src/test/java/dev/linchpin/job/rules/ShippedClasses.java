package dev.linchpin.job.rules;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;

/** The classes of all modules that go into the jars. */
final class ShippedClasses {
  static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(location -> !location.contains("-tests.jar"))
          .importPackages("dev.linchpin");

  private ShippedClasses() {}

  static String shortPackage(JavaClass type) {
    return type.getPackageName().replace("dev.linchpin.", "");
  }

  static JavaClass outermost(JavaClass type) {
    return type.getBaseComponentType()
        .getEnclosingClass()
        .map(ShippedClasses::outermost)
        .orElse(type.getBaseComponentType());
  }
}
