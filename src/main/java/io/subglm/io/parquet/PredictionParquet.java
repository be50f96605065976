package io.subglm.io.parquet;

import static java.util.Objects.requireNonNull;

import io.subglm.predict.PredictionFormat;
import io.subglm.table.RowBatch;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** Predictions as Parquet, through its own library. An empty prediction is a null. */
public final class PredictionParquet implements PredictionFormat {
  private static final long serialVersionUID = 1L;

  /** A task holds one row group in memory. */
  private static final long ROW_GROUP_BYTES = 32 << 20;

  private final List<KeptColumn> kept;
  private final List<String> outputs;

  /** See {@link io.subglm.predict.Scoring#labels}. */
  private final List<String> labels;

  public PredictionParquet(List<KeptColumn> kept, List<String> outputs, List<String> labels) {
    this.labels = new ArrayList<>(labels);
    this.kept = new ArrayList<>(kept);
    this.outputs = new ArrayList<>(outputs);
  }

  @Override
  public String suffix() {
    return ".parquet";
  }

  @Override
  public Part begin(OutputStream out) throws IOException {
    ParquetWriter<Row> writer =
        new Builder(new Target(out), new Rows())
            .withConf(new Configuration(false))
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .withRowGroupSize(ROW_GROUP_BYTES)
            .build();
    return new Part() {
      @Override
      public void write(RowBatch batch, double[][] numbers) throws IOException {
        for (Row row = new Row(batch, numbers); row.index < batch.size(); row.index++) {
          writer.write(row);
        }
      }

      @Override
      public void close() throws IOException {
        writer.close();
      }
    };
  }

  private static final class Row {
    final RowBatch batch;
    final double[][] numbers;
    int index;

    Row(RowBatch batch, double[][] numbers) {
      this.batch = batch;
      this.numbers = numbers;
    }
  }

  private final class Rows extends WriteSupport<Row> {
    private @Nullable RecordConsumer consumer;

    @Override
    public WriteContext init(Configuration unused) {
      List<Type> fields = new ArrayList<>();
      kept.forEach(column -> fields.add(column.field()));
      outputs.forEach(name -> fields.add(Types.optional(PrimitiveTypeName.DOUBLE).named(name)));
      if (!labels.isEmpty()) {
        fields.set(
            kept.size(),
            Types.optional(PrimitiveTypeName.BINARY)
                .as(LogicalTypeAnnotation.stringType())
                .named(outputs.get(0)));
      }
      return new WriteContext(new MessageType("predictions", fields), Map.of());
    }

    @Override
    public void prepareForWrite(RecordConsumer next) {
      consumer = next;
    }

    @Override
    public void write(Row row) {
      RecordConsumer record = requireNonNull(consumer);
      record.startMessage();
      for (int j = 0; j < kept.size(); j++) {
        kept.get(j).write(row.batch, row.index, j, record);
      }
      for (int k = 0; k < outputs.size(); k++) {
        if (!Double.isNaN(row.numbers[k][row.index])) {
          record.startField(outputs.get(k), kept.size() + k);
          if (k == 0 && !labels.isEmpty()) {
            record.addBinary(Binary.fromString(labels.get((int) row.numbers[k][row.index])));
          } else {
            record.addDouble(row.numbers[k][row.index]);
          }
          record.endField(outputs.get(k), kept.size() + k);
        }
      }
      record.endMessage();
    }
  }

  private static final class Builder extends ParquetWriter.Builder<Row, Builder> {
    private final WriteSupport<Row> rows;

    Builder(OutputFile file, WriteSupport<Row> rows) {
      super(file);
      this.rows = rows;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    protected WriteSupport<Row> getWriteSupport(Configuration unused) {
      return rows;
    }
  }

  /** The task's stream as the library's file. */
  private static final class Target extends PositionOutputStream implements OutputFile {
    private final OutputStream out;
    private long position;

    Target(OutputStream out) {
      this.out = out;
    }

    @Override
    public void write(int value) throws IOException {
      out.write(value);
      position++;
    }

    @Override
    public void write(byte[] bytes, int at, int length) throws IOException {
      out.write(bytes, at, length);
      position += length;
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public PositionOutputStream create(long blockSize) {
      return this;
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) {
      return this;
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
