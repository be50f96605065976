package io.subglm.io.file;

import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.mapreduce.MRConfig;

/** Questions about a Hadoop configuration. */
public final class HadoopKeys {
  private HadoopKeys() {}

  /** Whether the key has a value that is not one of Hadoop's defaults. */
  public static boolean isChosen(Configuration conf, String key) {
    String[] sources = conf.getPropertySources(key);
    return sources != null && !sources[sources.length - 1].endsWith("-default.xml");
  }

  /** Whether jobs run in this process, and not on a cluster. */
  public static boolean runsLocally(Configuration conf) {
    return MRConfig.LOCAL_FRAMEWORK_NAME.equals(
        conf.get(MRConfig.FRAMEWORK_NAME, MRConfig.LOCAL_FRAMEWORK_NAME));
  }
}
