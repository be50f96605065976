package io.subglm.fit.keyed;

import io.subglm.stored.Frame;
import io.subglm.stored.Records;
import io.subglm.stored.StoredObjects;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;

/**
 * Joins parcels by key in bounded memory, whatever the number of keys. What outgrows the memory is
 * dealt by key to temporary files, and each of those is then joined in the same way.
 */
public final class SpillingSums {
  /** With 64 MB of memory, one dealing is enough for 4 GB of sums. */
  private static final int FILES = 64;

  private final long budget;
  private final int depth;
  private KeyedSums held;
  private final List<Spill> spills = new ArrayList<>();

  /** {@code budget} is the bytes that may be held. */
  public SpillingSums(int width, long budget) {
    this(width, budget, 1);
  }

  private SpillingSums(int width, long budget, int depth) {
    this.budget = budget;
    this.depth = depth;
    held = new KeyedSums(width);
  }

  public void add(SumsParcel parcel) {
    held.add(parcel);
    if (held.bytes() > budget && held.size() > 1) {
      spill();
    }
  }

  private void spill() {
    while (spills.size() < FILES) {
      spills.add(new Spill());
    }
    held.deal(0, FILES, depth, (parcel, file) -> spills.get(file).write(parcel));
    held = new KeyedSums(held.width);
  }

  /** Shows each key once, with its total. Call it once, at the end. */
  public void forEach(SumsParcel.Visitor visitor) {
    if (spills.isEmpty()) {
      held.deal(0, 1, depth, (parcel, only) -> parcel.forEach(visitor));
      return;
    }
    spill();
    for (Spill spill : spills) {
      SpillingSums part = new SpillingSums(held.width, budget, depth + 1);
      spill.readInto(part);
      part.forEach(visitor);
    }
  }

  /** A file of parcels. It goes when it is closed or the process ends. */
  private static final class Spill {
    private static final String NAME = "a task's temporary file of sums";

    private final FileChannel file;
    private final Records.Writer out;

    Spill() {
      try {
        file =
            FileChannel.open(
                Files.createTempFile("subglm-sums", null),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        out =
            new Records.Writer(
                new BufferedOutputStream(Channels.newOutputStream(file)) {
                  /** The file would go with its stream. */
                  @Override
                  public void close() throws IOException {
                    flush();
                  }
                });
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    void write(SumsParcel parcel) {
      try {
        byte[] bytes = StoredObjects.toBytes(parcel);
        out.add(0, bytes, bytes.length);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    void readInto(SpillingSums sums) {
      try (file) {
        out.close();
        Records records =
            new Records(
                Frame.of(NAME, Channels.newInputStream(file.position(0)), () -> file.position(0)));
        while (records.next()) {
          sums.add(
              StoredObjects.read(
                  Frame.of(NAME, records.bytes(), records.bytes().length), SumsParcel.class));
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
