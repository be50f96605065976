package io.subglm.engine.runtime;

import java.net.URL;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Hides Hadoop's files of defaults from a local job. Its own configuration holds them all, yet the
 * local runner would parse them again four times a job, which is a fifth of a short fit.
 */
final class SparedDefaults extends ClassLoader {
  private static final Set<String> OF_JOBS = Set.of("mapred-default.xml", "yarn-default.xml");

  /** The job's threads keep this one, since they also make configurations from nothing. */
  private static final String OF_FILE_SYSTEMS = "core-default.xml";

  private final Thread submitter = Thread.currentThread();

  /** For the thread that submits the job. The job's threads inherit it. */
  SparedDefaults(ClassLoader parent) {
    super(parent);
  }

  @Override
  public @Nullable URL getResource(String name) {
    Thread asking = Thread.currentThread();
    // A configuration that was made during the submission may outlive it.
    if (!equals(asking.getContextClassLoader())) {
      return super.getResource(name);
    } else if (asking.equals(submitter) && name.equals(OF_FILE_SYSTEMS)) {
      return SparedDefaults.class.getResource("submission-default.xml");
    }
    return OF_JOBS.contains(name) ? null : super.getResource(name);
  }
}
