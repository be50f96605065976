package io.subglm.io.parquet;

import io.subglm.io.columnar.CellType;
import io.subglm.io.columnar.CellType.Kind;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;

/** Reads a column's meaning from its physical type and its annotation, old or new. */
final class ParquetTypes {
  private ParquetTypes() {}

  static CellType of(SchemaElement column) {
    if (!column.isSetType()
        || column.num_children > 0
        || column.repetition_type == FieldRepetitionType.REPEATED) {
      return CellType.of(Kind.UNSUPPORTED);
    }
    LogicalType logical = column.isSetLogicalType() ? column.logicalType : new LogicalType();
    ConvertedType converted = column.converted_type;
    if (logical.isSetDECIMAL() || converted == ConvertedType.DECIMAL) {
      return new CellType(
          Kind.DECIMAL, logical.isSetDECIMAL() ? logical.getDECIMAL().scale : column.scale);
    }
    if (logical.isSetDATE() || converted == ConvertedType.DATE) {
      return CellType.of(Kind.DATE);
    }
    if (logical.isSetTIMESTAMP()) {
      TimeUnit unit = logical.getTIMESTAMP().unit;
      return new CellType(Kind.TIMESTAMP, unit.isSetMILLIS() ? 3 : unit.isSetMICROS() ? 6 : 9);
    }
    if (converted == ConvertedType.TIMESTAMP_MILLIS) {
      return new CellType(Kind.TIMESTAMP, 3);
    }
    if (converted == ConvertedType.TIMESTAMP_MICROS || column.type == Type.INT96) {
      return new CellType(Kind.TIMESTAMP, 6);
    }
    if ((logical.isSetINTEGER() && !logical.getINTEGER().isSigned)
        || converted == ConvertedType.UINT_32
        || converted == ConvertedType.UINT_64) {
      return new CellType(Kind.UNSIGNED, column.type == Type.INT32 ? 32 : 64);
    }
    return CellType.of(physical(column.type));
  }

  private static Kind physical(Type type) {
    switch (type) {
      case BOOLEAN:
        return Kind.BOOLEAN;
      case INT32:
      case INT64:
        return Kind.INTEGER;
      case FLOAT:
        return Kind.FLOAT;
      case DOUBLE:
        return Kind.DOUBLE;
      case BYTE_ARRAY:
        return Kind.STRING;
      default:
        return Kind.UNSUPPORTED;
    }
  }
}
