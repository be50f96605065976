package io.subglm.fit.many;

import static java.util.Objects.requireNonNull;

import io.subglm.error.InputException;
import io.subglm.fit.ColumnSurveyStep;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.shared.Parts;
import io.subglm.fit.shared.SharedRows;
import io.subglm.fit.shared.SharedScan;
import io.subglm.step.Gatherer;
import io.subglm.step.Outcome;
import io.subglm.step.Scan;
import io.subglm.step.Step;
import io.subglm.step.TwoCores;
import io.subglm.table.RowFilter;
import io.subglm.table.RowTally;
import io.subglm.table.Texts;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The next step of many fits, in one scan. A fit that has ended takes no part in later ones. */
final class SharedStep implements Step<ManyResult> {
  private static final long serialVersionUID = 1L;

  private final List<Member> members;

  private final SharedRows rows;

  /** From the scan that read the most rows. */
  private RowTally unrouted;

  SharedStep(List<Member> members, SharedRows rows) {
    this.members = members;
    this.rows = rows;
    unrouted = new RowTally(rows.maxBadRows);
  }

  /**
   * By their place, the scans that are taken now. Surveys go first, then scans of the same chunks,
   * and then other pilots and warm-ups, while the other fits wait, so that all meet again in one
   * round.
   */
  private Map<Integer, Scan> due() {
    Map<Integer, Scan> scans = new TreeMap<>();
    for (int m = 0; m < members.size(); m++) {
      Step<FitResult> step = members.get(m).step;
      if (step != null) {
        scans.put(m, step.scan());
      }
    }
    Optional<RowFilter> chunks =
        scans.values().stream()
            .flatMap(scan -> Stream.ofNullable(scan.filter()))
            .filter(RowFilter::isSparse)
            .findFirst();
    List<Predicate<Scan>> priorities =
        List.of(
            scan -> scan instanceof ColumnSurveyStep,
            scan -> chunks.isPresent() && chunks.get().equals(scan.filter()),
            Scan::precedesRounds);
    priorities.stream()
        .filter(first -> scans.values().stream().anyMatch(first))
        .findFirst()
        .ifPresent(first -> scans.values().removeIf(first.negate()));
    return scans;
  }

  @Override
  public SharedScan scan() {

    long sampleBytes = members.stream().mapToLong(member -> member.sampleBytes).sum();
    return new SharedScan(due(), rows, sampleBytes);
  }

  @Override
  public Gatherer<Outcome<ManyResult>> conclusion() {
    return scan().gatherer().map(this::conclude);
  }

  private Outcome<ManyResult> conclude(Parts parts) {
    unrouted = parts.unrouted().read() >= unrouted.read() ? parts.unrouted() : unrouted;
    Queue<Runnable> conclusions = new ConcurrentLinkedQueue<>();
    due().keySet().forEach(m -> conclusions.add(() -> conclude(members.get(m), parts)));
    TwoCores.run(conclusions);
    ManyLimits.check(members.stream().mapToDouble(Member::coefficients).toArray());
    if (members.stream().anyMatch(member -> member.step != null)) {
      return Outcome.goOn(this);
    } else if (members.stream().allMatch(member -> member.result == null)) {
      Member first =
          members.stream()
              .filter(member -> !member.isOutsideSubset())
              .findFirst()
              .orElse(members.get(0));
      throw new InputException(
          "no model could be fitted; for "
              + Texts.show((first.model + " " + first.group).strip())
              + ", "
              + first.failure);
    }
    List<Member> wanted =
        members.stream()
            .filter(member -> rows.by == null || !member.isOutsideSubset())
            .collect(Collectors.toList());
    return Outcome.done(new ManyResult(wanted, rows, unrouted));
  }

  /** What one model's rows do not allow spoils no other. */
  private static void conclude(Member member, Parts parts) {
    try {
      member.advance(parts.conclude(member.number, requireNonNull(member.step)));
    } catch (InputException e) {
      member.fail(e);
    }
  }
}
