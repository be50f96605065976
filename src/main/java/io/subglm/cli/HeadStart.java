package io.subglm.cli;

import io.subglm.engine.runtime.LocalRunner;
import io.subglm.settings.Option;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.security.SecureRandom;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.statistics.IOStatisticsContext;
import org.jspecify.annotations.Nullable;

/**
 * Sets up Hadoop's static state on an idle core, while the flags are parsed. Five of its classes
 * would each parse the files of defaults, only to find what their own constants say. So where
 * nothing configures Hadoop, as on a laptop, they are not shown those files.
 */
final class HeadStart {
  private static final String OF_YARN = "yarn-default.xml";

  private HeadStart() {}

  /** The work must not use Hadoop, since two threads that set up its classes may deadlock. */
  static <T> T beside(Arguments arguments, Supplier<T> work) {
    ClassLoader usual = Thread.currentThread().getContextClassLoader();
    if (!Invocation.ownsProcess || isConfigured(arguments, usual)) {
      return work.get();
    }
    Thread.currentThread().setContextClassLoader(new Hiding(usual, Set.of(OF_YARN)));
    CompletableFuture<Void> hadoop =
        CompletableFuture.runAsync(
            HeadStart::setUp,
            task -> {
              Thread thread = new Thread(task, "subglm head start");
              thread.setContextClassLoader(new Hiding(usual, Set.of(OF_YARN, "core-default.xml")));
              thread.start();
            });
    try {
      T result = work.get();
      // For the names of locks and scratch folders.
      new SecureRandom().nextLong();
      return result;
    } finally {
      // The command meets the same fault, and reports it.
      hadoop.exceptionally(fault -> null).join();
    }
  }

  private static boolean isConfigured(Arguments arguments, ClassLoader loader) {
    return !arguments.generic.isEmpty()
        || arguments.own.contains(Option.VERBOSE.flag())
        || Stream.of("hadoop", "core", "hdfs", "mapred", "yarn")
            .anyMatch(part -> loader.getResource(part + "-site.xml") != null);
  }

  private static void setUp() {
    HadoopLog.show(false);
    LocalRunner.skipMetrics();
    try {
      FileSystem.getFileSystemClass("file", new Configuration());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    IOStatisticsContext.enabled();
  }

  private static final class Hiding extends ClassLoader {
    private final Set<String> hidden;

    Hiding(ClassLoader parent, Set<String> hidden) {
      super(parent);
      this.hidden = hidden;
    }

    @Override
    public @Nullable URL getResource(String name) {
      return hidden.contains(name) ? null : super.getResource(name);
    }
  }
}
