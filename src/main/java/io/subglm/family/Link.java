package io.subglm.family;

import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.InverseErfc;

/** The link functions. Far tails are cut off just before they would underflow to zero. */
public enum Link {
  IDENTITY {
    @Override
    public double apply(double mu) {
      return mu;
    }

    @Override
    public void invert(double eta, Mean mean) {
      mean.set(eta, 1 - eta, 1, 0);
    }

    @Override
    double integral(double eta) {
      return eta * eta / 2;
    }
  },
  LOG {
    @Override
    public double apply(double mu) {
      return Math.log(mu);
    }

    @Override
    public void invert(double eta, Mean mean) {
      double mu = Math.exp(eta < -200 ? -200 : eta);
      mean.set(mu, 1 - mu, mu, 1);
    }

    @Override
    double integral(double eta) {
      return Math.exp(eta);
    }
  },
  LOGIT {
    @Override
    public double apply(double mu) {
      return Math.log(mu / (1 - mu));
    }

    @Override
    public void invert(double eta, Mean mean) {
      double odds = Math.exp(clamp(eta, -700, 700));
      double complement = 1 / (1 + odds);
      double mu = odds * complement;
      mean.set(mu, complement, mu * complement, complement - mu);
    }

    @Override
    double integral(double eta) {
      return Math.max(eta, 0) + Math.log1p(Math.exp(-Math.abs(eta)));
    }
  },
  PROBIT {
    @Override
    public double apply(double mu) {
      return -Math.sqrt(2) * InverseErfc.value(2 * mu);
    }

    @Override
    public void invert(double eta, Mean mean) {
      double z = clamp(eta, -37, 37);
      double tail = Erfc.value(Math.abs(z) / Math.sqrt(2)) / 2;
      mean.set(z < 0 ? tail : 1 - tail, z < 0 ? 1 - tail : tail, normalDensity(z), -z);
    }

    @Override
    double integral(double eta) {
      return eta * meanAt(eta) + normalDensity(eta);
    }
  },
  CLOGLOG {
    @Override
    public double apply(double mu) {
      return Math.log(-Math.log1p(-mu));
    }

    @Override
    public void invert(double eta, Mean mean) {
      double hazard = Math.exp(clamp(eta, -700, 6.5));
      double survival = Math.exp(-hazard);
      mean.set(-Math.expm1(-hazard), survival, hazard * survival, 1 - hazard);
    }

    /** Ein(e^η), by its series of positive terms Ein(x) = e^−x Σ H_k x^k / k!, H_k harmonic. */
    @Override
    double integral(double eta) {
      double hazard = Math.exp(eta);
      if (hazard > 40) {
        return eta + EULER_GAMMA;
      }
      double sum = 0;
      double harmonic = 0;
      double term = Math.exp(-hazard);
      for (int k = 1; k <= hazard + 1 || term > 1e-18 * sum; k++) {
        harmonic += 1.0 / k;
        term *= hazard / k;
        sum += harmonic * term;
      }
      return sum;
    }
  },
  CAUCHIT {
    @Override
    public double apply(double mu) {
      if (mu == 0 || mu == 1) {
        return (mu - 0.5) * Double.POSITIVE_INFINITY;
      }
      return mu > 0 && mu < 1 ? Math.tan(Math.PI * (mu - 0.5)) : Double.NaN;
    }

    @Override
    public void invert(double eta, Mean mean) {
      double spread = 1 + eta * eta;
      mean.set(
          Math.atan2(1, -eta) / Math.PI,
          Math.atan2(1, eta) / Math.PI,
          1 / (Math.PI * spread),
          -2 * eta / spread);
    }

    @Override
    double integral(double eta) {
      return eta * meanAt(eta) - Math.log1p(eta * eta) / (2 * Math.PI);
    }
  },
  INVERSE {
    @Override
    public double apply(double mu) {
      return 1 / mu;
    }

    @Override
    public void invert(double eta, Mean mean) {
      double mu = eta == 0 ? Double.NaN : 1 / eta;
      mean.set(mu, 1 - mu, -mu * mu, -2 * mu);
    }

    @Override
    double integral(double eta) {
      return Math.log(eta);
    }
  },
  INVERSE_SQUARED {
    @Override
    public double apply(double mu) {
      return mu < 0 ? Double.NaN : 1 / (mu * mu);
    }

    @Override
    public void invert(double eta, Mean mean) {
      double mu = eta > 0 ? 1 / Math.sqrt(eta) : Double.NaN;
      mean.set(mu, 1 - mu, -mu * mu * mu / 2, -1.5 / eta);
    }

    @Override
    double integral(double eta) {
      return 2 * Math.sqrt(eta);
    }
  },
  SQRT {
    @Override
    public double apply(double mu) {
      return Math.sqrt(mu);
    }

    @Override
    public void invert(double eta, Mean mean) {
      double mu = eta > 0 ? eta * eta : Double.NaN;
      mean.set(mu, 1 - mu, 2 * eta, 1 / eta);
    }

    @Override
    double integral(double eta) {
      return eta * eta * eta / 3;
    }
  };

  private static final double EULER_GAMMA = 0.5772156649015329;

  /** η for a mean: infinite at an edge that the link only approaches, NaN beyond it. */
  public abstract double apply(double mu);

  /** Fills {@code mean} with ψ(η) and its derivatives. */
  public abstract void invert(double eta, Mean mean);

  /** An antiderivative of ψ, which gives the family mean-only something to minimise. */
  abstract double integral(double eta);

  /** ψ(η). */
  public double meanAt(double eta) {
    Mean mean = new Mean();
    invert(eta, mean);
    return mean.value;
  }

  /** Whether the mean lies between 0 and 1. */
  public boolean isProbability() {
    return this == LOGIT || this == PROBIT || this == CLOGLOG || this == CAUCHIT;
  }

  private static double clamp(double value, double least, double most) {
    return value < least ? least : value > most ? most : value;
  }

  private static double normalDensity(double z) {
    return Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
  }
}
