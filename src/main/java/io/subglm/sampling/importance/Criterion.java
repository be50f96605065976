package io.subglm.sampling.importance;

/** How a row's importance, and so its chance of being kept, is worked out. */
public enum Criterion {
  /** c x' H⁻¹ x. */
  LEVERAGE,
  /** |u| ‖H⁻¹ x‖, the paper's A-optimal choice. */
  MV,
  /** |u| ‖x‖, the paper's L-optimal choice. */
  MVC,
  UNIFORM
}
