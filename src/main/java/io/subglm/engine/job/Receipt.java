package io.subglm.engine.job;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.hadoop.mapreduce.TaskAttemptID;

/** The files that one attempt of a task has written. Each is stored under a label, as this is. */
final class Receipt implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Finds a label in whatever a committer has made of it: task, attempt, and the file's number. */
  static final Pattern LABEL = Pattern.compile("subglm-\\d+-\\d+-(receipt|\\d+-file)");

  final int task;
  final List<String> names = new ArrayList<>();
  final List<Long> lengths = new ArrayList<>();
  private final int attempt;

  Receipt(TaskAttemptID id) {
    task = id.getTaskID().getId();
    attempt = id.getId();
  }

  static boolean isReceipt(String label) {
    return label.endsWith("receipt");
  }

  String label() {
    return "subglm-" + task + "-" + attempt + "-receipt";
  }

  String labelOf(int file) {
    return "subglm-" + task + "-" + attempt + "-" + file + "-file";
  }

  String nextLabel() {
    return labelOf(names.size());
  }

  void add(String name, long length) {
    names.add(name);
    lengths.add(length);
  }
}
