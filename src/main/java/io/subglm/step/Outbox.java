package io.subglm.step;

import java.io.Serializable;

/** Where a task puts what is meant for one of the {@link Blocks}. */
public interface Outbox {
  /** The parcel is the receiver's to keep. */
  void send(int block, Serializable parcel);

  /** How many collectors share the task's memory for what they hold back. */
  default int senders() {
    return 1;
  }
}
