package io.subglm;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The layering that docs/architecture.md describes. */
class ArchitectureTest {
  private static final List<String> LAYERS =
      List.of(
          "error",
          "settings",
          "linalg",
          "step",
          "family",
          "table",
          "formula",
          "design",
          "sampling",
          "estimate",
          "model",
          "predict",
          "report",
          "io",
          "job",
          "api",
          "study",
          "cli");
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("io.subglm");

  private static String[] packages(int from, int to) {
    return LAYERS.subList(from, to).stream()
        .map(layer -> "io.subglm." + layer + "..")
        .toArray(String[]::new);
  }

  @Test
  void eachPackageUsesOnlyThoseBeforeIt() {
    for (int layer = 1; layer < LAYERS.size(); layer++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(layer - 1, layer))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(layer, LAYERS.size()))
          .check(CLASSES);
    }
  }

  @Test
  void theStatisticsKnowNoHadoop() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(0, LAYERS.indexOf("io")))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.hadoop..")
        .check(CLASSES);
  }
}
