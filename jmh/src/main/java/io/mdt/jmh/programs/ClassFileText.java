package io.mdt.jmh.programs;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.stream.Stream;

/** Real text that every JDK has: the names, signatures and string constants in the class files of {@code java.base}. */
final class ClassFileText {
    private static final int UTF8 = 1;
    private static final int LONG = 5;
    private static final int DOUBLE = 6;

    /** The bytes that follow each other tag of a constant pool (JVMS 4.4). */
    private static final int[] SIZE_BY_TAG = {0, 0, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2};

    private ClassFileText() {}

    /** Returns that many words, as letters with one space behind each. The files are read in the order of their names. */
    static byte[] read(int words) throws IOException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        int missing = words;
        try (Stream<Path> paths = Files.walk(Path.of(URI.create("jrt:/java.base")))) {
            Iterator<Path> files = paths.filter(path -> path.toString().endsWith(".class"))
                    .sorted()
                    .iterator();
            while (missing > 0 && files.hasNext()) {
                missing = copyWords(Files.readAllBytes(files.next()), missing, text);
            }
        }
        if (missing > 0) {
            throw new IllegalArgumentException("size is " + missing + " more than the words of this JDK's java.base");
        }
        return text.toByteArray();
    }

    /** Copies up to {@code wanted} words from a class file's constant pool, and returns how many are still wanted. */
    private static int copyWords(byte[] bytes, int wanted, ByteArrayOutputStream text) {
        ByteBuffer file = ByteBuffer.wrap(bytes);
        int missing = wanted;
        int entries = file.position(8).getChar();
        for (int entry = 1; entry < entries; entry++) {
            int tag = file.get();
            int size = tag == UTF8 ? file.getChar() : SIZE_BY_TAG[tag];
            int end = file.position() + size;
            int start = file.position();
            for (int index = start; tag == UTF8 && index <= end && missing > 0; index++) {
                if (index == end || !isLetter(bytes[index])) {
                    if (index > start) {
                        text.write(bytes, start, index - start);
                        text.write(' ');
                        missing--;
                    }
                    start = index + 1;
                }
            }
            file.position(end);
            // These take two entries.
            entry += tag == LONG || tag == DOUBLE ? 1 : 0;
        }
        return missing;
    }

    private static boolean isLetter(byte character) {
        return character > 0 && Character.isLetter(character);
    }
}
