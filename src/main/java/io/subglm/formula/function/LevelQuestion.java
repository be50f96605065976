package io.subglm.formula.function;

import io.subglm.formula.column.CodedTexts;
import io.subglm.formula.column.LevelOrder;
import io.subglm.formula.column.PerLabel;
import io.subglm.formula.column.TextExpression;
import io.subglm.formula.learn.Findings;
import io.subglm.formula.learn.Learnt;
import io.subglm.formula.syntax.Syntax;
import io.subglm.table.RowBatch;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** A question for the levels that an expression has in all rows. */
final class LevelQuestion implements Question {
  private final Syntax subject;
  private final String key;
  private final TextExpression texts;
  private final LevelOrder order;
  private final Set<String> fresh = new HashSet<>();
  private final PerLabel noted = new PerLabel(label -> fresh.add(label) ? 1 : 0, 0);

  LevelQuestion(Syntax subject, Value value) {
    this.subject = subject;
    key = subject.toString();
    texts = value.texts();
    order = value.order();
  }

  @Override
  public String key() {
    return key;
  }

  @Override
  public Syntax subject() {
    return subject;
  }

  @Override
  public void gather(RowBatch batch, Findings findings) {
    CodedTexts values = texts.evaluate(batch);
    noted.use(values.labels);
    for (int i = 0; i < batch.size(); i++) {
      if (!batch.hasFaults() || batch.fault(i) == null) {
        noted.get(values.codes[i]);
      }
    }
    fresh.forEach(label -> findings.addLabel(key, label));
    fresh.clear();
  }

  @Override
  public Learnt conclude(Findings findings, Learnt before) {
    List<String> levels = order.sort(findings.labels(key));
    Optional<String> absent = order.unconfirmedReference(levels);
    if (levels.isEmpty()) {
      throw subject.error("no row has a value of " + subject);
    } else if (absent.isPresent()) {
      throw subject.error("no row has the level " + LevelOrder.withNearest(absent.get(), levels));
    }
    return before.withLevels(key, levels);
  }
}
