package io.subglm.family;

import java.io.Serializable;
import java.util.stream.DoubleStream;

/**
 * What the pilot has seen of the response. It sets scales and starting values, and no estimate
 * depends on it. Immutable.
 */
public final class ResponseProfile implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Before there is a pilot. */
  static final ResponseProfile UNKNOWN = ofClasses(2);

  /** Of each class; or of the zeros, and of the other responses. None is zero. */
  final double[] shares;

  public final double mean;

  /** The mean of w (y − mean)² / mean². */
  public final double spread;

  public ResponseProfile(double[] shares, double mean, double spread) {
    this.shares = shares;
    this.mean = mean;
    this.spread = spread;
  }

  /** For so many classes whose shares are not known. */
  public static ResponseProfile ofClasses(int count) {
    return new ResponseProfile(
        DoubleStream.generate(() -> 1.0 / count).limit(count).toArray(), 1, 1);
  }
}
