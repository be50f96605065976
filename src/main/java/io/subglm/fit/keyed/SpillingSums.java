package io.subglm.fit.keyed;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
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
    private final FileChannel file;
    private final ObjectOutputStream out;
    private long parcels;

    Spill() {
      try {
        file =
            FileChannel.open(
                Files.createTempFile("subglm-sums", null),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        out = new ObjectOutputStream(new BufferedOutputStream(Channels.newOutputStream(file)));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    void write(SumsParcel parcel) {
      try {
        out.writeObject(parcel);
        out.reset();
        parcels++;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    void readInto(SpillingSums sums) {
      try (file) {
        out.flush();
        InputStream bytes = new BufferedInputStream(Channels.newInputStream(file.position(0)));
        ObjectInputStream in = new ObjectInputStream(bytes);
        for (long p = 0; p < parcels; p++) {
          sums.add((SumsParcel) in.readObject());
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      } catch (ClassNotFoundException e) {
        throw new IllegalStateException(e);
      }
    }
  }
}
