package io.subglm.api;

import io.subglm.error.InputException;
import io.subglm.model.Model;
import io.subglm.model.Product;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;

/**
 * A frequency times a severity. It needs no Hadoop class, and any number of threads may share it.
 */
public final class ProductModel {
  private final Product product;
  private final FittedModel frequency;
  private final FittedModel severity;

  ProductModel(Product product) {
    this.product = product;
    frequency = new FittedModel(product.frequency);
    severity = new FittedModel(product.severity);
  }

  /**
   * Reads a product's model.json and closes the stream.
   *
   * @throws InputException if it is damaged, is not that of a product, or comes from a newer
   *     release
   */
  public static ProductModel read(InputStream json) throws IOException {
    return new ProductModel(
        Product.read(json, Model.FILE_NAME)
            .orElseThrow(() -> new InputException(Model.FILE_NAME + " is not that of a product")));
  }

  public FittedModel frequency() {
    return frequency;
  }

  public FittedModel severity() {
    return severity;
  }

  /** Whether both models did. */
  public boolean converged() {
    return product.converged();
  }

  public List<String> warnings() {
    return List.copyOf(product.warnings());
  }

  /** As {@link FittedModel#predict}. The linear predictor is the logarithm of the mean. */
  public Prediction predict(Map<String, ?> row) {
    Prediction one = frequency.predict(row);
    Prediction other = severity.predict(row);
    double mean = product.scale * one.mean() * other.mean();
    return new Prediction(
        Math.log(mean),
        mean,
        Product.standardError(
            product.scale, one.mean(), one.standardError(), other.mean(), other.standardError()));
  }
}
