package io.subglm.io.parquet;

import io.subglm.io.columnar.CellType;
import io.subglm.io.columnar.CellType.Kind;
import io.subglm.table.convert.TimeUnit;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;

/** Reads a column's meaning from its physical type and its annotation, old or new. */
final class ParquetTypes {
  private ParquetTypes() {}

  static CellType of(SchemaElement column) {
    if (!column.isSetType()
        || column.num_children > 0
        || column.repetition_type == FieldRepetitionType.REPEATED) {
      return CellType.NESTED;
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
    if (logical.isSetFLOAT16()) {
      return CellType.unusable(
          "is stored as FLOAT16, which is not read; write it as FLOAT or DOUBLE");
    }
    if (logical.isSetUUID() && column.type_length == 16) {
      return CellType.of(Kind.UUID);
    }
    if (logical.isSetTIME()) {
      return CellType.time(unitOf(logical.getTIME().unit));
    }
    if (converted == ConvertedType.TIME_MILLIS || converted == ConvertedType.TIME_MICROS) {
      return CellType.time(
          converted == ConvertedType.TIME_MILLIS ? TimeUnit.MILLIS : TimeUnit.MICROS);
    }
    if (logical.isSetTIMESTAMP()) {
      return new CellType(Kind.TIMESTAMP, unitOf(logical.getTIMESTAMP().unit).places);
    }
    if (converted == ConvertedType.TIMESTAMP_MILLIS) {
      return new CellType(Kind.TIMESTAMP, 3);
    }
    if (converted == ConvertedType.TIMESTAMP_MICROS) {
      return new CellType(Kind.TIMESTAMP, 6);
    }
    if ((logical.isSetINTEGER() && !logical.getINTEGER().isSigned)
        || converted == ConvertedType.UINT_32
        || converted == ConvertedType.UINT_64) {
      return new CellType(Kind.UNSIGNED, column.type == Type.INT32 ? 32 : 64);
    }
    Kind kind = physical(column.type);
    return kind == Kind.UNUSABLE ? CellType.NESTED : CellType.of(kind);
  }

  private static TimeUnit unitOf(org.apache.parquet.format.TimeUnit unit) {
    if (unit.isSetMILLIS()) {
      return TimeUnit.MILLIS;
    }
    return unit.isSetMICROS() ? TimeUnit.MICROS : TimeUnit.NANOS;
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
      case INT96:
        return Kind.TIMESTAMP;
      default:
        return Kind.UNUSABLE;
    }
  }
}
