package io.subglm.stored;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.subglm.fit.keyed.KeyIndex;
import io.subglm.formula.syntax.Formula;
import io.subglm.formula.syntax.Limits;
import io.subglm.settings.Option;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is stored comes back, and nothing else is believed. */
class StoredObjectsTest {
  /** A length that no other four bytes of a test's stream spell. */
  private static final int MARKED = 0x0123;

  private static Object read(byte[] bytes) throws IOException {
    ByteArrayInputStream in = new ByteArrayInputStream(bytes);
    return StoredObjects.read(Frame.of("the file", in, in::reset), Object.class);
  }

  private static void assertDamaged(byte[] bytes, String reason) {
    assertThatThrownBy(() -> read(bytes))
        .isInstanceOf(DamagedException.class)
        .hasMessageStartingWith("the file is damaged")
        .hasMessageContaining(reason);
  }

  /** With the right length and checksum, so that only the content can be at fault. */
  private static byte[] framed(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new Frame.Output(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }

  private static byte[] contentOf(Object value) {
    byte[] stored = StoredObjects.toBytes((Serializable) value);
    return Arrays.copyOfRange(stored, 8, stored.length - 12);
  }

  private static byte[] byJava(Object value) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return bytes.toByteArray();
  }

  private static byte[] withInt(byte[] content, int old, int wanted) {
    ByteBuffer bytes = ByteBuffer.wrap(content.clone());
    IntStream.rangeClosed(0, content.length - 4)
        .filter(at -> bytes.getInt(at) == old)
        .boxed()
        .collect(Collectors.toList())
        .forEach(at -> bytes.putInt(at, wanted));
    assertThat(bytes.array()).isNotEqualTo(content);
    return bytes.array();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 13, 5000})
  void theCollectionsInUseComeBack(int size) throws IOException {
    List<Integer> list = IntStream.range(0, size).boxed().collect(Collectors.toList());
    Map<Integer, Boolean> map = list.stream().collect(Collectors.toMap(i -> i, i -> true));
    for (Object value :
        List.of(
            list,
            map,
            List.copyOf(list),
            Set.copyOf(list),
            Map.copyOf(map),
            new HashSet<>(list),
            new LinkedHashSet<>(list),
            new TreeSet<>(list),
            new LinkedHashMap<>(map),
            new TreeMap<>(map),
            Collections.synchronizedList(list),
            Collections.synchronizedMap(map),
            Collections.unmodifiableList(list),
            Collections.unmodifiableMap(map),
            Collections.unmodifiableSet(new HashSet<>(list)),
            new ArrayList<>(Collections.nCopies(size, null)),
            EnumSet.allOf(Option.class),
            EnumSet.noneOf(io.subglm.table.ColumnType.class),
            new EnumMap<>(Map.of(Option.BY, 1.5)),
            BitSet.valueOf(new long[] {size}),
            BigInteger.TEN.pow(size),
            new double[2][size])) {
      assertThat(read(StoredObjects.toBytes((Serializable) value))).isEqualTo(value);
    }
  }

  @Test
  void theDeepestFormulaComesBack() throws IOException {
    int calls = Limits.NESTING - 2;
    Formula formula = Formula.parse("y ~ " + "abs(".repeat(calls) + "x" + ")".repeat(calls));
    assertThat(read(StoredObjects.toBytes(formula))).hasToString(formula.toString());
  }

  @Test
  void everyCutAndEveryChangedByteIsFound() {
    byte[] stored = StoredObjects.toBytes(new ArrayList<>(List.of("text", new double[70], 3L)));
    for (int at = 0; at < stored.length; at++) {
      byte[] changed = stored.clone();
      changed[at] ^= 0x40;
      assertDamaged(changed, at < 4 ? "does not begin" : at < 8 ? "version" : "");
      assertDamaged(Arrays.copyOf(stored, at), at < 20 ? "only " + at + " bytes" : "length");
    }
    assertDamaged(Arrays.copyOf(stored, stored.length + 1), "length");
  }

  /** Round the size from which a file is read twice, and the ends of the buffers that follow. */
  @ParameterizedTest
  @ValueSource(ints = {1 << 18, (2 << 18) - 12, 1_000_000})
  void aLargeFileIsCheckedWholeBeforeItIsRead(int about) throws IOException {
    int overhead = StoredObjects.toBytes(new byte[0]).length;
    for (int size = about - 14; size < about + 14; size++) {
      byte[] value = new byte[size - overhead];
      Arrays.fill(value, (byte) size);
      byte[] stored = StoredObjects.toBytes(value);
      assertThat(Arrays.equals((byte[]) read(stored), value)).isTrue();
      assertDamaged(Arrays.copyOf(stored, size - 1), "length");
      stored[size - 13] ^= 1;
      assertDamaged(stored, "checksum");
    }
  }

  static Stream<Object> withStatedLengths() {
    List<Integer> items = IntStream.range(1000, 1000 + MARKED).boxed().collect(Collectors.toList());
    return Stream.of(
        new double[MARKED],
        new int[MARKED],
        new long[MARKED],
        new byte[MARKED],
        List.of(new String[][] {new String[MARKED]}),
        items,
        List.copyOf(items),
        new HashSet<>(items),
        new HashMap<>(items.stream().collect(Collectors.toMap(i -> i, i -> i))));
  }

  @ParameterizedTest
  @MethodSource("withStatedLengths")
  void aLengthBeyondTheBytesAllocatesNothing(Object value) throws IOException {
    assertDamaged(
        framed(withInt(contentOf(value), MARKED, Integer.MAX_VALUE - 9)),
        "more elements than it has bytes");
    assertDamaged(framed(withInt(contentOf(value), MARKED, -5)), "");
  }

  @Test
  void nestedArraysCannotEachClaimTheSameBytes() throws IOException {
    Object[] nested = new Object[MARKED];
    for (int level = 0; level < 20; level++) {
      nested = Arrays.copyOf(new Object[] {nested}, MARKED);
    }
    assertDamaged(
        framed(withInt(contentOf(nested), MARKED, 4 * MARKED)), "more elements than it has bytes");
  }

  @Test
  void depthIsLimited() throws IOException {
    Object[] nested = {};
    for (int level = 0; level < BoundedInput.DEPTH; level++) {
      nested = new Object[] {nested};
    }
    assertDamaged(framed(byJava(nested)), "nested more than");
  }

  @Test
  void otherClassesAreNeitherWrittenNorRead() throws IOException {
    for (Serializable foreign :
        List.of(new java.io.File("x"), new PriorityQueue<String>(), new StringBuilder())) {
      String name = foreign.getClass().getName();
      assertThatThrownBy(() -> StoredObjects.toBytes(foreign)).hasMessageContaining(name);
      assertDamaged(framed(byJava(List.of(foreign))), "it holds a " + name);
    }
    assertDamaged(byJava("as the earlier releases wrote it"), "does not begin");
    assertDamaged(framed(new byte[30]), "cannot be decoded");
  }

  @Test
  void anIndexThatCouldNotBeSearchedIsRefused() throws IOException {
    KeyIndex index = new KeyIndex();
    IntStream.range(0, MARKED).forEach(key -> index.add(-1L - key));
    assertDamaged(framed(withInt(contentOf(index), MARKED, 512)), "wrong size");
  }

  @Test
  void aRecordCannotStateMoreThanIsLeft() throws IOException {
    byte[] stored =
        framed(
            ByteBuffer.allocate(27)
                .putLong(7)
                .putInt(1)
                .put((byte) 9)
                .putLong(8)
                .putInt(Integer.MAX_VALUE - 9)
                .array());
    Records records = new Records(Frame.of("the file", stored, stored.length));
    assertThat(records.next()).isTrue();
    assertThat(records.key()).isEqualTo(7);
    assertThat(records.bytes()).containsExactly(9);
    assertThatThrownBy(records::next)
        .isInstanceOf(DamagedException.class)
        .hasMessageContaining("more bytes than are left");
  }
}
