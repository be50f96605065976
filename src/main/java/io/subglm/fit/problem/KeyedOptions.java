package io.subglm.fit.problem;

import io.subglm.error.InputException;
import io.subglm.formula.syntax.KeyedFactor;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.io.Serializable;
import java.util.List;

/** The options on clusters, absorbed effects and separated rows, and what they cannot go with. */
public final class KeyedOptions implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The values of --separation. */
  private enum Separation {
    STOP,
    DROP
  }

  /** The options of a sample, which a fit with absorbed effects does not draw. */
  private static final List<Option> SAMPLING =
      List.of(Option.CRITERION, Option.SHRINKAGE, Option.CAP, Option.KEEP_SAMPLE);

  private final Settings settings;
  private final Method method;
  private final boolean crossValidates;
  public final boolean clusters;
  public final boolean dropsSeparated;

  KeyedOptions(Settings settings, Method method, boolean crossValidates) {
    this.crossValidates = crossValidates;
    this.settings = settings;
    this.method = method;
    clusters = !waysOf(settings).isEmpty();
    dropsSeparated = settings.choice(Option.SEPARATION, Separation.STOP) == Separation.DROP;
    if (clusters) {
      refuse(Option.SE, "--cluster, which chooses the standard errors itself");
      checkFoldsByCluster();
    }
    if (dropsSeparated) {
      requireAnchored("--separation drop");
    }
  }

  /** The ways of --cluster. */
  public static List<KeyedFactor> waysOf(Settings settings) {
    return KeyedFactor.parseClusters(settings.text(Option.CLUSTER, ""));
  }

  /** Refuses what a formula with a bar cannot go with. */
  void checkForAbsorbing() {
    String what = "absorbed effects (the factors after '|')";
    requireAnchored("a fit with " + what);
    if (crossValidates) {
      throw new InputException(
          "--lambda cv does not go with "
              + what
              + ": a held-out row's level may have no finite effect in the other folds, and then no prediction. Give --lambda a number");
    }
    if (settings.text(Option.CHUNKS, "").equalsIgnoreCase("always")) {
      refuse(Option.CHUNKS, what + ", whose levels are found in all rows");
    }
    SAMPLING.forEach(option -> refuse(option, what + ", which are fitted to all rows"));
  }

  /** Penalised coefficients have no standard errors, so there clusters serve only as folds. */
  private void checkFoldsByCluster() {
    refuse(Option.FOLD_COLUMN, "--cluster, which deals whole clusters to the folds");
    if (!crossValidates) {
      refuse(Option.LAMBDA, "--cluster unless it is cv: penalised coefficients have no errors");
    } else if (waysOf(settings).size() > 1) {
      refuse(Option.LAMBDA, "a two-way --cluster: folds can keep only one way's clusters whole");
    }
  }

  private void requireAnchored(String what) {
    if (!method.takesTolerance) {
      throw new InputException(what + " needs --method anchored, whose sums cover all rows");
    }
  }

  private void refuse(Option option, String what) {
    if (option.isSwitch() ? settings.isOn(option) : settings.has(option)) {
      throw new InputException(option.flag() + " does not go with " + what);
    }
  }
}
