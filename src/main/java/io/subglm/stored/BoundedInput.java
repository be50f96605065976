package io.subglm.stored;

import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.util.Map;

/**
 * Reads only {@link StoredClasses}, and lets no length ask for more than the frame's bytes can
 * fill.
 */
final class BoundedInput extends ObjectInputStream {
  /**
   * A formula's tree takes up to three levels for each of its 100, and a fit's steps a few dozen.
   */
  static final int DEPTH = 500;

  /**
   * The least that an array's element takes in the stream. One of any other type may take one byte.
   */
  private static final Map<Class<?>, Integer> ELEMENT_BYTES =
      Map.of(
          double.class,
          8,
          long.class,
          8,
          int.class,
          4,
          float.class,
          4,
          short.class,
          2,
          char.class,
          2);

  private final long length;

  /**
   * The bytes that no array has yet claimed. Arrays that lie in one another cannot each claim them
   * all.
   */
  private long unclaimed;

  /** Why the filter has refused, since Java's own message does not say. */
  String refusal = "";

  BoundedInput(Frame frame) throws IOException {
    super(frame.content);
    length = frame.length;
    unclaimed = length;
    setObjectInputFilter(
        info -> {
          refusal = refusal.isEmpty() ? faultOf(info) : refusal;
          return refusal.isEmpty()
              ? ObjectInputFilter.Status.ALLOWED
              : ObjectInputFilter.Status.REJECTED;
        });
  }

  /** The JDK's collections also ask here before they make their arrays. */
  private String faultOf(ObjectInputFilter.FilterInfo info) {
    Class<?> type = info.serialClass();
    if (info.depth() > DEPTH) {
      return "its objects are nested more than " + DEPTH + " deep";
    } else if (info.references() > length) {
      return "it has more objects than bytes";
    } else if (type != null && !StoredClasses.admits(type)) {
      return "it holds a " + type.getName();
    } else if (type != null && info.arrayLength() > 0) {
      unclaimed -= info.arrayLength() * ELEMENT_BYTES.getOrDefault(type.getComponentType(), 1);
    }
    return unclaimed < 0 ? "it states more elements than it has bytes for" : "";
  }

  /** For an array that is read by our own code. The filter counts it once it is whole. */
  void checkRoomFor(long bytes) throws InvalidObjectException {
    if (bytes < 0 || bytes > unclaimed) {
      throw new InvalidObjectException("it states more elements than it has bytes for");
    }
  }
}
