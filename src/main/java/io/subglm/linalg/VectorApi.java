package io.subglm.linalg;

/**
 * Finds the kernels of src/main/java17, and the incubating module that they need.
 *
 * <p>The usual way to that module, --add-modules, stops Java 11 from starting and makes later ones
 * print a warning. So it is loaded when first needed, by a method that {@link #JVM_OPTION} or the
 * jar's manifest opens to us. Where any of this fails, the scalar kernels serve.
 */
public final class VectorApi {
  /** Every Java from 9 on accepts it. */
  public static final String JVM_OPTION = "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED";

  private static final String MODULE = "jdk.incubator.vector";

  /** The Java for which the kernels are compiled. */
  private static final int LEAST_JAVA = 17;

  static final DenseKernels KERNELS = load();

  private VectorApi() {}

  /** Whether {@link DenseKernels#of} can give kernels on vectors. */
  public static boolean isAvailable() {
    return !(KERNELS instanceof ScalarKernels);
  }

  private static DenseKernels load() {
    // Without the optimising compiler the API is interpreted, a hundred times more slowly.
    String mode = System.getProperty("java.vm.info", "");
    if (Runtime.version().feature() < LEAST_JAVA
        || !Boolean.parseBoolean(System.getProperty("subglm.vectors", "true"))
        || !mode.contains("mixed mode")
        || mode.contains("emulated-client")) {
      return new ScalarKernels();
    }
    try {
      if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, MODULE);
      }
      return Class.forName("io.subglm.linalg.VectorKernels")
          .asSubclass(DenseKernels.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | LinkageError e) {
      return new ScalarKernels();
    }
  }
}
