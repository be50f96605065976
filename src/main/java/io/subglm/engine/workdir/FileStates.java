package io.subglm.engine.workdir;

import io.subglm.io.InputFile;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/** Each input file's path, length and time. They are compressed, since there may be millions. */
final class FileStates implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int count;
  private final byte[] packed;

  /** The files are in order of their paths. */
  FileStates(List<InputFile> files) {
    count = files.size();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(new DeflaterOutputStream(bytes, deflater)))) {
      for (InputFile file : files) {
        out.writeUTF(file.path());
        out.writeUTF(stateOf(file));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      deflater.end();
    }
    packed = bytes.toByteArray();
  }

  /** The first difference, in words. */
  Optional<String> changeIn(List<InputFile> now) {
    try (DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(new InflaterInputStream(new ByteArrayInputStream(packed))))) {
      for (int i = 0; i < count; i++) {
        String path = in.readUTF();
        int order = i < now.size() ? path.compareTo(now.get(i).path()) : -1;
        if (order != 0) {
          return Optional.of(order < 0 ? path + " is gone" : now.get(i).path() + " is new");
        } else if (!in.readUTF().equals(stateOf(now.get(i)))) {
          return Optional.of(path + " has changed");
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return now.size() > count ? Optional.of(now.get(count).path() + " is new") : Optional.empty();
  }

  /** The relative name counts too, since it keys the draws. It is the end of the path. */
  private static String stateOf(InputFile file) {
    return file.length() + " " + file.modificationTime() + " " + file.relativeName().length();
  }
}
