package io.subglm;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The layering that docs/architecture.md describes. */
class ArchitectureTest {
  private static final List<String> LAYERS =
      List.of(
          "error",
          "settings",
          "linalg",
          "family",
          "table",
          "step",
          "stored",
          "formula",
          "design",
          "sampling",
          "fit",
          "model",
          "predict",
          "report",
          "evaluate",
          "margins",
          "describe",
          "export",
          "engine.memory",
          "io",
          "engine.runtime",
          "engine.workdir",
          "engine.job",
          "engine.mapreduce",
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
  void noPackagesFormACycle() {
    slices().matching("io.subglm.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  /**
   * Only the plan chooses an estimator. Further fits and updates belong to the anchored one, and a
   * study shares the scans of the paper's.
   */
  @Test
  void theSharedCodeKnowsNoEstimator() {
    for (String estimator : List.of("io.subglm.fit.paper", "io.subglm.fit.anchored")) {
      noClasses()
          .that()
          .resideOutsideOfPackages(
              estimator, estimator.endsWith("paper") ? "io.subglm.study" : "io.subglm.fit.select")
          .and()
          .doNotHaveSimpleName("FitPlan")
          .and()
          .resideOutsideOfPackage(estimator.endsWith("paper") ? estimator : "io.subglm.fit.update")
          .should()
          .dependOnClassesThat()
          .resideInAPackage(estimator)
          .check(CLASSES);
    }
    noClasses()
        .that()
        .resideInAnyPackage("io.subglm.fit.*..", "io.subglm.sampling..", "io.subglm.engine..")
        .and()
        .resideOutsideOfPackage("io.subglm.fit.problem")
        .should()
        .dependOnClassesThat()
        .haveFullyQualifiedName("io.subglm.fit.problem.Method")
        .check(CLASSES);
  }

  @Test
  void theEnginesKnowNoStatistics() {
    noClasses()
        .that()
        .resideInAnyPackage("io.subglm.engine.memory", "io.subglm.engine.job")
        .or()
        .haveNameMatching(
            ".*\\.(PilotJob|SubsampleJob|CombineJob|ConcludingReducer|Stages)(\\$.*)?")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.subglm.fit..", "io.subglm.sampling..", "io.subglm.design..")
        .check(CLASSES);
  }

  @Test
  void everyPackageSaysWhatItIsFor() {
    assertThat(CLASSES.stream().map(type -> type.getPackageName()).distinct())
        .allSatisfy(
            name ->
                assertThat(Path.of("src/main/java", name.replace('.', '/'), "package-info.java"))
                    .exists());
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
